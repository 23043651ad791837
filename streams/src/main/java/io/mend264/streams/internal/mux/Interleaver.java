package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.track.MediaTrack;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Merges the tracks' packets by decoding time, waiting a bounded while for audio that lags. */
final class Interleaver {
  private static final long MOST_BYTES = 32 << 20;
  private static final long LONGEST_WAIT_US = 30 * Ticks.SECOND_US;

  /** The video held back for tracks that have not shown themselves, or have few samples. */
  private static final long LEAST_WAIT_US = 3 * Ticks.SECOND_US;

  /** What a packet takes in memory beside its data. */
  private static final int PACKET_BYTES = 128;

  private final ArrayDeque<TimedPacket> video = new ArrayDeque<>();
  private final List<ArrayDeque<TimedPacket>> queues = new ArrayList<>(List.of(video));
  private final List<ArrayDeque<TimedPacket>> audio = new ArrayList<>();
  private final Map<Integer, ArrayDeque<TimedPacket>> byId = new TreeMap<>();
  private final long grainUs;
  private long bytes;

  /** Within each stretch of {@code grainUs}, a track's packets stay together. */
  Interleaver(long grainUs) {
    this.grainUs = grainUs;
  }

  void add(TimedPacket packet) {
    (packet instanceof SamplePacket sample ? queueOf(sample.track()) : video).add(packet);
    bytes += PACKET_BYTES + packet.size();
  }

  private ArrayDeque<TimedPacket> queueOf(MediaTrack track) {
    ArrayDeque<TimedPacket> queue = byId.get(track.id());
    if (queue == null) {
      queue = new ArrayDeque<>();
      byId.put(track.id(), queue);
      queues.add(queue);
      if (track.kind() == MediaTrack.Kind.AUDIO) {
        audio.add(queue);
      }
    }
    return queue;
  }

  /**
   * Returns the packets that wait: the video's, then the other tracks' in the order of their ids.
   */
  List<TimedPacket> waiting() {
    return Stream.concat(Stream.of(video), byId.values().stream())
        .flatMap(ArrayDeque::stream)
        .toList();
  }

  boolean isEmpty() {
    return bytes == 0;
  }

  boolean isFull() {
    return bytes > MOST_BYTES;
  }

  /** Returns whether the next packet is known, or has been waited for long enough. */
  boolean isReady() {
    long heldUs = video.isEmpty() ? 0 : video.getLast().decodeUs() - video.getFirst().decodeUs();
    return isFull()
        || heldUs > LONGEST_WAIT_US
        || (heldUs > LEAST_WAIT_US && audio.stream().noneMatch(ArrayDeque::isEmpty));
  }

  /** Takes the earliest packet; one must be waiting. */
  TimedPacket poll() {
    ArrayDeque<TimedPacket> first = video;
    for (ArrayDeque<TimedPacket> queue : queues) {
      if (stretch(queue) < stretch(first)) {
        first = queue;
      }
    }
    TimedPacket packet = first.remove();
    bytes -= PACKET_BYTES + packet.size();
    return packet;
  }

  private long stretch(ArrayDeque<TimedPacket> queue) {
    return queue.isEmpty() ? Long.MAX_VALUE : Math.floorDiv(queue.getFirst().decodeUs(), grainUs);
  }
}
