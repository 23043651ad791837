package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Sorts the packets of a program stream into its first video and its other tracks. */
final class ProgramStreamTracks {
  private static final int MAP_ID = 0xbc;
  private static final int PRIVATE_ID = 0xbd;
  private static final int MAX_EARLY = 64;

  private final SampleSink sink;
  private final MediaClock clock = PesReader.newClock();
  private final VideoPayload payload;
  private final PesReader video;
  private final Map<Integer, StreamListing> listings = new HashMap<>();
  private final Map<Integer, PesReader> others = new TreeMap<>();

  /** Packets before the first picture wait for it, so that time begins with the video. */
  private final List<byte[]> early = new ArrayList<>();

  private int videoId = -1;

  ProgramStreamTracks(SampleSink sink) {
    this.sink = sink;
    payload = new VideoPayload(sink);
    video = new PesReader(payload, clock, sink.facts());
  }

  boolean hasVideo() {
    return videoId >= 0;
  }

  /** Takes a packet from its start code on, which lies at a position in the input. */
  void read(byte[] data, int from, int to, long position, boolean whole) {
    int id = u8(data, from + 3);
    if (id >> 4 == 0xe && videoId < 0) {
      videoId = id;
      sink.declareVideo(
          MediaTrack.of(id, MediaTrack.Kind.VIDEO, TrackCodec.H264)
              .withTimescale(MediaClock.VIDEO_HZ));
    }
    if (id == MAP_ID) {
      readMap(data, from, to);
    } else if (id == videoId) {
      pass(video, data, from, to, position, 0);
      if (!whole) {
        video.signalLoss();
      }
      early.forEach(packet -> readOther(packet, 0, packet.length, true));
      early.clear();
    } else if (id == PRIVATE_ID || (id >= 0xc0 && id <= 0xef)) {
      if (videoId >= 0 || !whole || early.size() == MAX_EARLY) {
        readOther(data, from, to, whole);
      } else {
        early.add(Arrays.copyOfRange(data, from, to));
      }
    }
  }

  private static void pass(
      PesReader reader, byte[] data, int from, int to, long position, int subHeader) {
    int at = Math.min(to, reader.readHeader(data, from, to) + subHeader);
    reader.push(data, at, to, position + at - from);
  }

  private void readOther(byte[] data, int from, int to, boolean whole) {
    int id = u8(data, from + 3);
    int at = PesReader.payloadStart(data, from, to);
    int subHeader = 0;
    if (id == PRIVATE_ID
        && at < to
        && (u8(data, at) >> 3 == 0x10 || (u8(data, at) & ~0xf) == SidePayload.DVD_PCM)) {
      // DVDs number their AC-3 and PCM streams within the private one.
      id = u8(data, at);
      subHeader = 4;
    } else if (id == PRIVATE_ID
        && !others.containsKey(id)
        && Framing.at(data, at, to) != Framing.DOLBY) {
      // Recorders keep their own notes here, which are no track.
      return;
    }
    PesReader reader = others.computeIfAbsent(id, this::open);
    pass(reader, data, from, to, 0, subHeader);
    if (!whole) {
      reader.signalLoss();
    }
  }

  private PesReader open(int id) {
    int type = id >> 3 == 0x10 ? 0x81 : StreamListing.UNLISTED;
    StreamListing listing = listings.getOrDefault(id, new StreamListing(id, type, ""));
    return new PesReader(new SidePayload(sink, listing, id, true), clock, sink.facts());
  }

  /** Cameras leave the map's CRC out or get it wrong, so it is not checked. */
  private void readMap(byte[] data, int from, int to) {
    int at = to - from < 12 ? to : from + 12 + u16(data, from + 8);
    for (; at + 8 <= to; at += 4 + u16(data, at + 2)) {
      int id = u8(data, at + 1);
      int length = Math.min(u16(data, at + 2), to - at - 4);
      listings.put(id, new StreamListing(id, u8(data, at), Bytes.text(data, at + 4, length)));
    }
  }

  /** Says that packets are missing. The other tracks' own timestamps show what they lost. */
  void signalLoss() {
    video.signalLoss();
  }

  void end() {
    video.end();
    others.values().forEach(PesReader::end);
  }

  void restartAt(long position) {
    others.values().forEach(PesReader::end);
    video.forget();
    payload.restartAt(position);
  }
}
