package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.audio.Framing;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The streams of a program besides its decoded video. */
final class SideStreams {
  private static final int MAX_STREAMS = 64;

  private record Stream(StreamListing listing, int trackId, PidReader reader) {}

  private final SampleSink sink;
  private final MediaClock clock;
  private final Map<Integer, Stream> streams = new LinkedHashMap<>();

  /** Tracks that have left the program. A new stream of the same kind continues the first. */
  private final List<Stream> vacant = new ArrayList<>();

  private final BitSet usedIds = new BitSet();
  private final BitSet declaredSections = new BitSet();
  private ProgramTables.@Nullable Program program;

  SideStreams(SampleSink sink, MediaClock clock) {
    this.sink = sink;
    this.clock = clock;
  }

  /** Follows another map, or takes whatever looks like audio if there is none. */
  void follow(ProgramTables.@Nullable Program next) {
    program = next;
    for (Stream stream : List.copyOf(streams.values())) {
      StreamListing listing = next == null ? stream.listing : next.listing(stream.listing.id());
      boolean wasUnlisted = stream.listing.type() == StreamListing.UNLISTED;
      if (listing == null || (listing.type() != stream.listing.type() && !wasUnlisted)) {
        streams.remove(stream.listing.id());
        stream.reader.pes().end();
        vacant.add(stream);
      }
    }
  }

  /** Takes an intact packet, which is ignored unless it belongs to the program. */
  void read(TransportPacket packet) {
    Stream stream = streams.get(packet.pid());
    if (stream == null && packet.beginsUnit() && packet.hasPayload()) {
      stream = open(packet);
    }
    if (stream != null) {
      stream.reader.read(packet);
    }
  }

  private @Nullable Stream open(TransportPacket packet) {
    int pid = packet.pid();
    StreamListing listing =
        program != null
            ? program.listing(pid)
            : looksLikeAudio(packet) ? new StreamListing(pid, StreamListing.UNLISTED, "") : null;
    if (listing == null || streams.size() + vacant.size() >= MAX_STREAMS) {
      return null;
    }
    if (!packet.beginsPes()) {
      // Sections, such as cues and applications, have no times to pass on.
      if (listing.kind() == MediaTrack.Kind.DATA
          && !declaredSections.get(pid)
          && pid != sink.video().id()) {
        declaredSections.set(pid);
        sink.facts().declare(new SidePayload(sink, listing, pid, false).unreadTrack());
      }
      return null;
    }
    int id = trackId(listing);
    PesReader pes = new PesReader(new SidePayload(sink, listing, id, false), clock, sink.facts());
    pes.mark(id != pid ? MediaSample.DISCONTINUITY : 0);
    Stream stream = new Stream(listing, id, new PidReader(pes, sink.facts(), false));
    streams.put(pid, stream);
    return stream;
  }

  private static boolean looksLikeAudio(TransportPacket packet) {
    byte[] data = packet.data();
    return packet.beginsPes()
        && Framing.at(
                data,
                PesReader.payloadStart(data, packet.payloadStart(), packet.end()),
                packet.end())
            != null;
  }

  private int trackId(StreamListing listing) {
    for (int i = 0; i < vacant.size(); i++) {
      if (vacant.get(i).listing.kind() == listing.kind()) {
        return vacant.remove(i).trackId;
      }
    }
    usedIds.set(sink.video().id());
    int id = usedIds.nextClearBit(listing.id());
    usedIds.set(id);
    return id;
  }

  /** Says that the program's clock starts anew. */
  void markDiscontinuity() {
    streams.values().forEach(stream -> stream.reader.pes().mark(MediaSample.DISCONTINUITY));
  }

  /** Hands over all that is held; what follows does not continue it. */
  void end() {
    for (Stream stream : streams.values()) {
      stream.reader.pes().end();
      stream.reader.forget();
    }
  }
}
