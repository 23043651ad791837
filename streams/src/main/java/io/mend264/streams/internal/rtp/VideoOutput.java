package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteFeed;
import io.mend264.streams.internal.mpeg.ProgramStreamFeed;
import io.mend264.streams.internal.mpeg.TransportStreamFeed;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the video packets of one sender after another into samples on one clock. It tells an
 * outage, through which a sender's clock ran on, from a restart.
 */
final class VideoOutput {
  /** Arrival times agree with timestamps to within this, and a shorter silence says nothing. */
  private static final long JITTER_US = 1_000_000;

  /** The pause put between a sender and its successor, until the timeline joins them exactly. */
  private static final long RESTART_PAUSE_US = 40_000;

  /** A longer outage is believed only if the times of arrival show it too. */
  private static final long UNCONFIRMED_US = 60_000_000;

  private final SampleSink sink;
  private final int clockHz;
  private final Depacketiser depacketiser;
  private Candidates.Kind kind = Candidates.Kind.H264;
  private @Nullable ByteFeed multiplex;
  private @Nullable SenderClock clock;
  private @Nullable RtpPacket last;
  private long lastUs;
  private long latestUs;
  private long packets;
  private boolean newSender = true;
  private boolean reconnected;
  private int nextFlags;
  private int lostPackets;

  VideoOutput(SampleSink sink, int clockHz) {
    this.sink = sink;
    this.clockHz = clockHz;
    this.depacketiser = new Depacketiser(this::addUnit, sink.facts());
  }

  /** Says that another sender's packets follow, and gives the parameter sets that it lacks. */
  void begin(Candidates.Kind newKind, List<NalUnit> sets) {
    boolean plain = newKind == Candidates.Kind.H264 || newKind == Candidates.Kind.RED;
    if (newKind != kind && multiplex != null) {
      multiplex.end();
      multiplex = null;
    }
    kind = newKind;
    newSender = true;
    if (plain) {
      sink.declareVideo(
          MediaTrack.of(0, MediaTrack.Kind.VIDEO, TrackCodec.H264).withTimescale(clockHz));
      sets.forEach(
          set -> sink.add(MediaSample.of(sink.video(), set).with(MediaSample.CONFIGURATION)));
    } else if (multiplex == null) {
      multiplex =
          kind == Candidates.Kind.PROGRAM_STREAM
              ? new ProgramStreamFeed(sink)
              : new TransportStreamFeed(sink);
    }
  }

  /** Says that the connection broke, so that whatever comes next follows a loss. */
  void interrupt() {
    reconnected = last != null;
  }

  boolean isMultiplex() {
    return multiplex != null;
  }

  /** Returns the last packet that was written, if it carried H.264 itself. */
  @Nullable RtpPacket last() {
    return multiplex == null ? last : null;
  }

  @Nullable SenderClock clock() {
    return clock;
  }

  /** Returns the time of the video that arrived at some moment near the present. */
  long timeOfArrival(long arrivalUs) {
    return last == null ? 0 : lastUs + arrivalUs - last.arrivalUs();
  }

  /** Says that packets are missing before the next. */
  void signalLoss(int count) {
    sink.facts()
        .note(
            InputNote.Kind.LOST,
            count,
            InputNote.Measure.PACKETS,
            "the video's sequence numbers skip");
    lostPackets = (int) Math.min(Short.MAX_VALUE, (long) lostPackets + count);
    breakOff();
  }

  private void breakOff() {
    if (multiplex != null) {
      multiplex.signalLoss();
    } else {
      depacketiser.signalLoss();
    }
  }

  /** Says that the sequence numbers jump before a packet. */
  void renumber(RtpPacket packet) {
    if (last == null || clock == null) {
      return;
    }
    long stepUs = clock.timeUs(packet.timestamp) - lastUs;
    int skipped = (packet.sequence - last.sequence - 1) & 0xffff;
    double usualUs = (double) skipped * latestUs / packets;
    boolean likely =
        skipped < Short.MAX_VALUE
            && stepUs < UNCONFIRMED_US
            && stepUs > usualUs / 4
            && stepUs < usualUs * 4;
    if (skipped > 0 && (likely || (stepUs > JITTER_US && agrees(stepUs, packet, last)))) {
      signalLoss(skipped);
    } else {
      depacketiser.flush();
      newSender = true;
    }
  }

  private static boolean agrees(long stepUs, RtpPacket packet, RtpPacket before) {
    return Math.abs(packet.arrivalUs() - before.arrivalUs() - stepUs) < JITTER_US + stepUs / 100;
  }

  /** Takes the next packet that has a payload. */
  void accept(RtpPacket packet, boolean endsPicture) {
    SenderClock current = clock == null || newSender ? startClock(packet) : clock;
    long timeUs = current.advanceTo(packet.timestamp);
    if (last != null && timeUs - lastUs > JITTER_US && agrees(timeUs - lastUs, packet, last)) {
      nextFlags |= MediaSample.ON_TIME;
    }
    // A stray timestamp must not move the place where a successor begins.
    latestUs = Math.abs(timeUs - latestUs) < JITTER_US ? Math.max(latestUs, timeUs) : timeUs;
    last = packet;
    lastUs = timeUs;
    packets++;
    if (packet.cut) {
      sink.facts()
          .note(
              InputNote.Kind.CUT_OFF,
              1,
              InputNote.Measure.PACKETS,
              "the capture holds only the beginning");
    }
    if (multiplex == null) {
      depacketiser.accept(packet, timeUs, endsPicture);
      return;
    }
    multiplex.push(packet.payload, 0, packet.payload.length);
    if (packet.cut) {
      multiplex.signalLoss();
    }
  }

  /**
   * A new sender's clock means nothing beside the old one's; the silence between them does. But a
   * server whose clock ran on while the connection was down knows the outage better.
   */
  private SenderClock startClock(RtpPacket first) {
    long timeUs = 0;
    if (last != null) {
      long silenceUs = first.arrivalUs() - last.arrivalUs();
      boolean paused = silenceUs > (reconnected ? RESTART_PAUSE_US : JITTER_US / 2);
      timeUs = latestUs + (paused ? silenceUs : RESTART_PAUSE_US);
      long stepUs = clock == null ? 0 : clock.timeUs(first.timestamp) - lastUs;
      if (reconnected && paused && stepUs > 0 && agrees(stepUs, first, last)) {
        timeUs = lastUs + stepUs;
      }
      nextFlags |= paused ? MediaSample.ON_TIME : MediaSample.DISCONTINUITY;
      if (reconnected || multiplex != null) {
        lostPackets = NalUnit.UNCOUNTED;
        breakOff();
      }
      if (reconnected) {
        sink.facts()
            .note(
                InputNote.Kind.LOST,
                1,
                InputNote.Measure.PLACES,
                "the connection broke and was made again");
      } else {
        sink.facts()
            .note(InputNote.Kind.RETIMED, 1, InputNote.Measure.PLACES, "the sender began anew");
      }
    }
    newSender = false;
    reconnected = false;
    clock = new SenderClock(clockHz, first.timestamp, timeUs);
    return clock;
  }

  private void addUnit(NalUnit unit) {
    NalUnit counted = unit;
    if (unit.isAfterLoss()) {
      counted =
          lostPackets == NalUnit.UNCOUNTED ? unit : unit.markAfterLoss(Math.max(1, lostPackets));
      lostPackets = 0;
    }
    sink.add(MediaSample.of(sink.video(), counted).with(nextFlags));
    nextFlags = UnitShapes.isSlice(unit) ? 0 : nextFlags;
  }

  /** Ends a sender's packets, perhaps within a unit. */
  void pause() {
    depacketiser.flush();
  }

  void finish() {
    if (multiplex != null) {
      multiplex.end();
    }
  }
}
