package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.audio.AudioStream;
import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.audio.PcmFormats;
import io.mend264.streams.internal.audio.TrackOutput;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The payloads of a stream other than the decoded one. What it holds is decided at its first
 * packet, from its listing and its looks, because tables can be missing or wrong.
 */
final class SidePayload implements PesPayload {
  private static final int G711_RATE = 8000;
  private static final int PCM_HEADER = 4;
  private static final int[] DVD_RATES = {48_000, 96_000, 44_100, 32_000};

  /** The {@code stream_id} of DVD's PCM within the first private stream. */
  static final int DVD_PCM = 0xa0;

  private final SampleSink sink;
  private final StreamListing listing;
  private final int trackId;
  private final boolean inProgramStream;
  private final ByteArrayOutputStream packet = new ByteArrayOutputStream();
  private @Nullable AudioStream frames;
  private @Nullable TrackOutput packets;
  private @Nullable Times times;
  private double nextUs = Double.NaN;

  SidePayload(SampleSink sink, StreamListing listing, int trackId, boolean inProgramStream) {
    this.sink = sink;
    this.listing = listing;
    this.trackId = trackId;
    this.inProgramStream = inProgramStream;
  }

  @Override
  public void begin(Times next, byte[] data, int from, int to) {
    if (frames == null && packets == null) {
      recognise(data, from, to);
    }
    if (frames != null) {
      frames.mark(next.flags() & MediaSample.DISCONTINUITY);
      if (next.presentationUs() != MediaSample.NO_TIME) {
        frames.setTimeUs(next.presentationUs());
      }
    } else {
      endPacket();
      times = next;
    }
  }

  private void recognise(byte[] data, int from, int to) {
    Framing framing = listing.framing();
    boolean vague =
        listing.type() == StreamListing.UNLISTED
            || (listing.type() == StreamListing.PRIVATE && listing.descriptors().isEmpty());
    Framing seen = framing != null || (vague && !isDvdPcm()) ? Framing.at(data, from, to) : null;
    framing = seen != null ? seen : framing;
    if (framing != null) {
      frames = new AudioStream(sink, track(MediaTrack.Kind.AUDIO, TrackCodec.OTHER), framing);
    } else {
      MediaTrack audio = packetAudio(data, from, to);
      packets = new TrackOutput(sink, audio != null ? audio : unreadTrack());
    }
  }

  private MediaTrack track(MediaTrack.Kind kind, TrackCodec codec) {
    return MediaTrack.of(trackId, kind, codec)
        .withLanguage(listing.language())
        .withTimescale(MediaClock.VIDEO_HZ);
  }

  /** Returns the track of a stream that is passed on unread. */
  MediaTrack unreadTrack() {
    boolean audioId = inProgramStream && listing.id() >> 5 == 6;
    int number =
        inProgramStream && listing.type() == StreamListing.UNLISTED
            ? listing.id()
            : Math.max(listing.type(), 0);
    return track(audioId ? MediaTrack.Kind.AUDIO : listing.kind(), TrackCodec.OTHER)
        .withTag((inProgramStream ? "ps:" : "ts:") + Integer.toHexString(number), listing.name())
        .withConfiguration(listing.descriptors().getBytes(StandardCharsets.ISO_8859_1));
  }

  private boolean isDvdPcm() {
    return inProgramStream && (listing.id() & ~0xf) == DVD_PCM;
  }

  /** Returns the track of audio whose frames only the packets delimit, or null if it is none. */
  private @Nullable MediaTrack packetAudio(byte[] data, int from, int to) {
    int type = listing.type();
    if (to - from < PCM_HEADER) {
      return null;
    }
    // Blu-ray's subtitles have the types of G.711, and begin with a segment's type and size.
    boolean segment = u8(data, from) >= 0x14 && u8(data, from) <= 0x18 && u8(data, from + 1) < 2;
    if ((type == StreamListing.ALAW || type == StreamListing.MULAW)
        && (inProgramStream || !segment)) {
      return audio(type == StreamListing.ALAW ? TrackCodec.ALAW : TrackCodec.MULAW, G711_RATE, 1);
    }
    String extension = listing.descriptor(0x7f);
    if (listing.isRegisteredAs("Opus")
        && extension != null
        && extension.length() > 1
        && extension.charAt(1) <= 8) {
      int channels = extension.charAt(1) == 0 ? 2 : extension.charAt(1);
      return audio(TrackCodec.OPUS, OpusPackets.RATE, channels)
          .withConfiguration(OpusPackets.head(channels, 0));
    }
    if (type == StreamListing.BLU_RAY_PCM && u8(data, from + 2) >> 4 == 3) {
      int rate =
          (data[from + 2] & 0xf) == 1 ? 48_000 : (data[from + 2] & 0xf) == 4 ? 96_000 : 192_000;
      return audio(
          u8(data, from + 3) >> 6 == 1 ? TrackCodec.PCM_S16BE : TrackCodec.PCM_S24BE, rate, 2);
    }
    if (isDvdPcm() && u8(data, from + 1) >> 6 == 0) {
      return audio(
          TrackCodec.PCM_S16BE, DVD_RATES[(data[from + 1] >> 4) & 3], (data[from + 1] & 7) + 1);
    }
    return null;
  }

  private MediaTrack audio(TrackCodec codec, int rate, int channels) {
    return track(MediaTrack.Kind.AUDIO, codec).withAudio(rate, channels);
  }

  @Override
  public void push(byte[] data, int from, int to, long offset) {
    if (frames != null) {
      frames.push(data, from, to);
    } else if (times != null && packet.size() < TrackOutput.MAX_SAMPLE_SIZE) {
      packet.write(data, from, to - from);
    }
  }

  @Override
  public void signalLoss() {
    if (frames != null) {
      frames.signalLoss();
    } else if (packets != null) {
      // The beginning of a packet of audio is still good; that of anything else is not.
      if (packets.track().codec() == TrackCodec.OTHER) {
        times = null;
      }
      endPacket();
      packets.mark(MediaSample.AFTER_LOSS);
      nextUs = Double.NaN;
    }
  }

  @Override
  public void end() {
    if (frames != null) {
      frames.end();
    }
    endPacket();
  }

  private void endPacket() {
    Times ended = times;
    byte[] data = packet.toByteArray();
    times = null;
    packet.reset();
    if (ended == null || packets == null) {
      return;
    }
    MediaTrack track = packets.track();
    packets.mark(ended.flags() & MediaSample.DISCONTINUITY);
    nextUs =
        ended.presentationUs() != MediaSample.NO_TIME ? (double) ended.presentationUs() : nextUs;
    if (track.codec() == TrackCodec.OTHER) {
      MediaSample sample =
          MediaSample.of(track, data, ended.presentationUs(), 0)
              .withTimes(ended.decodeUs(), ended.presentationUs());
      boolean key = track.kind() != MediaTrack.Kind.VIDEO || (ended.flags() & MediaSample.KEY) != 0;
      packets.write(key ? sample : sample.without(MediaSample.KEY), false);
    } else if (track.codec() == TrackCodec.OPUS) {
      readOpus(packets, data);
    } else {
      int header = track.codec().bytesPerSample() == 1 ? 0 : isDvdPcm() ? 3 : PCM_HEADER;
      int from = Math.min(header, data.length);
      int to = data.length - (data.length - from) % PcmFormats.blockSize(track);
      write(packets, Arrays.copyOfRange(data, from, to));
    }
  }

  /** Each Opus packet stands behind a control header with flags, its size and optional fields. */
  private void readOpus(TrackOutput output, byte[] data) {
    int at = 0;
    while (at + 3 < data.length && u16(data, at) >> 5 == 0x3ff) {
      int flags = data[at + 1];
      int size = 0;
      at += 2;
      for (int part = 255; part == 255 && at < data.length; size += part) {
        part = u8(data, at++);
      }
      at += 2 * Integer.bitCount(flags & 0x18);
      at += (flags & 4) != 0 && at < data.length ? 1 + u8(data, at) : 0;
      if (size > data.length - at) {
        output.drop(1, "they are cut short");
        return;
      }
      write(output, Arrays.copyOfRange(data, at, at + size));
      at += size;
    }
    sink.facts().skipped(data.length - at, "they are audio, but no whole frame of it");
  }

  private void write(TrackOutput output, byte[] data) {
    if (Double.isNaN(nextUs)) {
      output.drop(1, "their time is not known");
    } else {
      output.write(data, Math.round(nextUs), false);
      nextUs += output.durationUs(data);
    }
  }
}
