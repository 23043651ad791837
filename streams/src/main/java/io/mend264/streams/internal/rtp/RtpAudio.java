package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.audio.OpusPackets;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The audio beside an RTP video stream, one track for each payload type. It is put on the video's
 * clock by the senders' reports, or else by when it arrived, and waits until the video that arrived
 * with it has been written.
 */
final class RtpAudio {
  private static final int MAX_TRACKS = 4;
  private static final int REORDER_PACKETS = 8;
  private static final int MAX_WAITING = 1 << 14;
  private static final int MAX_WAITING_BYTES = 16 << 20;

  /** So many packets whose lengths match their timestamps show Opus, where nothing names it. */
  private static final int OPUS_PACKETS = 5;

  /** How many packets a new source must send, with none of the old between, to take its place. */
  private static final int TAKEOVER_PACKETS = 4;

  /** Running audio is moved only if it is off by more, since each move makes it skip. */
  private static final long DRIFT_US = 120_000;

  /** Reports that differ by more from the times of arrival are wrong. */
  private static final long MAX_CORRECTION_US = 10_000_000;

  private final SampleSink sink;
  private final VideoOutput video;
  private final SenderReports reports;
  private final Map<Integer, RtpFormat> formats = new HashMap<>();
  private final Map<Integer, Track> tracks = new LinkedHashMap<>();
  private final Map<Integer, List<RtpPacket>> unknown = new HashMap<>();
  private final Queue<RtpPacket> waiting = new ArrayDeque<>();
  private long waitingBytes;

  RtpAudio(SampleSink sink, VideoOutput video, SenderReports reports) {
    this.sink = sink;
    this.video = video;
    this.reports = reports;
  }

  void describe(MediaSection section) {
    for (RtpFormat format : section.formats()) {
      // These are signals and redundancy beside the audio.
      if (!List.of("TELEPHONE-EVENT", "CN", "RED", "RTX").contains(format.encoding())) {
        formats.put(format.payloadType(), format);
      }
    }
  }

  /** Takes a packet and returns true if it is known to be audio. */
  boolean offer(RtpPacket packet) {
    if (packet.payload.length == 0) {
      return false;
    }
    if (formatOf(packet.payloadType) != null) {
      hold(packet);
      return true;
    }
    List<RtpPacket> run = unknown.computeIfAbsent(packet.payloadType, type -> new ArrayList<>());
    RtpPacket before = run.isEmpty() ? packet : run.get(run.size() - 1);
    long ticks = packet.ticksAfter(before.timestamp);
    if (ticks <= 0
        || ticks * 1_000_000 != (long) OpusPackets.RATE * OpusPackets.durationUs(before.payload)) {
      run.clear();
    }
    run.add(packet);
    if (run.size() == OPUS_PACKETS && packet.payloadType >= RtpFormat.FIRST_FREE_TYPE) {
      formats.put(
          packet.payloadType,
          new RtpFormat(packet.payloadType, "OPUS", OpusPackets.RATE, 2, Map.of()));
      run.forEach(this::hold);
    }
    if (run.size() == OPUS_PACKETS) {
      run.clear();
    }
    return false;
  }

  private @Nullable RtpFormat formatOf(int type) {
    RtpFormat format = formats.containsKey(type) ? formats.get(type) : RtpFormat.assigned(type);
    return format == null || format.mayHoldH264() ? null : format;
  }

  private void hold(RtpPacket packet) {
    waiting.add(packet);
    waitingBytes += packet.payload.length;
    while (waiting.size() > MAX_WAITING || waitingBytes > MAX_WAITING_BYTES) {
      releaseFirst();
    }
  }

  /** Writes the audio that arrived no later than the packet with this serial number. */
  void releaseUpTo(long serial) {
    while (!waiting.isEmpty() && waiting.element().serial <= serial) {
      releaseFirst();
    }
  }

  private void releaseFirst() {
    RtpPacket packet = waiting.remove();
    waitingBytes -= packet.payload.length;
    RtpFormat format = formatOf(packet.payloadType);
    Track track = tracks.get(packet.payloadType);
    if (track == null && format != null && tracks.size() < MAX_TRACKS && video.last() != null) {
      track = new Track(format, tracks.size() + 1, packet);
      tracks.put(packet.payloadType, track);
    }
    if (track != null) {
      track.add(packet);
    }
  }

  /** Writes all that is held. Audio that follows is placed anew. */
  void flush() {
    releaseUpTo(Long.MAX_VALUE);
    tracks.values().forEach(Track::flush);
  }

  private final class Track {
    private final int clockHz;
    private final AudioUnpacker unpacker;
    private final List<RtpPacket> rival = new ArrayList<>();
    private ReorderBuffer buffer = new ReorderBuffer(REORDER_PACKETS, this::unpack);
    private @Nullable SenderClock clock;
    private @Nullable SenderClock videoClock;
    private long source;
    private long correctedUs;

    Track(RtpFormat format, int id, RtpPacket first) {
      clockHz = format.clockHz();
      unpacker = new AudioUnpacker(format, id, first.payload, sink);
      source = first.source;
    }

    void add(RtpPacket packet) {
      if (packet.source == source) {
        rival.clear();
        buffer.add(packet);
        buffer.releaseReady();
        return;
      }
      rival.add(packet);
      if (rival.size() == TAKEOVER_PACKETS) {
        flush();
        source = packet.source;
        rival.stream().filter(held -> held.source == source).forEach(buffer::add);
        rival.clear();
      }
    }

    private void unpack(RtpPacket packet, int missing, @Nullable RtpPacket following) {
      long arrivedUs = video.timeOfArrival(packet.arrivalUs());
      SenderClock current = clock;
      boolean jumped = missing == ReorderBuffer.RENUMBERED;
      if (current != null
          && jumped
          && Math.abs(current.timeUs(packet.timestamp) - arrivedUs) > MAX_CORRECTION_US / 5) {
        current = null;
      }
      if (missing > 0 || packet.cut) {
        sink.facts()
            .note(
                InputNote.Kind.LOST,
                Math.max(1, missing),
                InputNote.Measure.PACKETS,
                "the audio's sequence numbers skip");
      }
      if (missing != 0 || packet.cut) {
        unpacker.signalLoss();
      }
      boolean fresh = current == null;
      if (current == null) {
        current = new SenderClock(clockHz, packet.timestamp, arrivedUs);
        correctedUs = 0;
        clock = current;
      }
      synchronise(packet, current, fresh);
      if (!packet.cut) {
        unpacker.accept(packet, current.advanceTo(packet.timestamp));
      }
    }

    @SuppressWarnings("ReferenceEquality") // Each sender of video has a clock of its own.
    private void synchronise(RtpPacket packet, SenderClock own, boolean fresh) {
      RtpPacket picture = video.last();
      SenderClock other = video.clock();
      if (picture == null || other == null) {
        return;
      }
      correctedUs = other == videoClock ? correctedUs : 0;
      videoClock = other;
      long shiftUs = reports.shiftUs(packet, own, picture, other).orElse(0);
      if ((fresh || Math.abs(shiftUs) > DRIFT_US)
          && Math.abs(correctedUs + shiftUs) < MAX_CORRECTION_US) {
        own.shift(shiftUs);
        correctedUs += shiftUs;
      }
    }

    void flush() {
      buffer.drain();
      unpacker.finish();
      buffer = new ReorderBuffer(REORDER_PACKETS, this::unpack);
      clock = null;
    }
  }
}
