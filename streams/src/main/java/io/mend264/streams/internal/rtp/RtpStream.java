package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.track.InputNote;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One sender's video: its packets and their retransmissions in, the video's packets in order out.
 */
final class RtpStream {
  /** A retransmission carries its original's timestamp, which is never this many ticks away. */
  private static final int RETRANSMISSION_REACH = 5 * MediaClock.VIDEO_HZ;

  /** So many packets in a row that look like H.264 show that its payload type has changed. */
  private static final int CONVINCING_PACKETS = 4;

  /** Error correction never runs so long without video in between. */
  private static final int FOREIGN_RUN = 64;

  /** Senders that probe the bandwidth put up to so many packets of padding between pictures. */
  private static final int MAX_PADDING_RUN = 8;

  final ReorderBuffer buffer;
  long lastArrivalUs;

  private final RtpPacket first;
  private final boolean wrapped;
  private final VideoOutput output;
  private final InputFacts facts;
  private final LongConsumer progress;
  private final List<RtpPacket> foreign = new ArrayList<>();
  private int videoType;
  private long foreignRun;
  private long newestTimestamp;
  private long markedTimestamp = -1;

  /** Some senders set the marker bit on every packet, not only on a picture's last. */
  private boolean markerMisleads;

  private boolean sawSlice;
  private boolean pads;
  private boolean afterPadding;
  private boolean hasDisposablePictures;
  private boolean renumbered;

  /** Creates a stream that tells {@code progress} the serial number of each packet it writes. */
  RtpStream(
      Candidates.Tally tally,
      VideoOutput output,
      InputFacts facts,
      int reorderPackets,
      LongConsumer progress) {
    this.first = tally.first;
    this.wrapped = tally.kind() == Candidates.Kind.RED;
    this.videoType = tally.videoType();
    this.output = output;
    this.facts = facts;
    this.progress = progress;
    newestTimestamp = first.timestamp;
    buffer = new ReorderBuffer(reorderPackets, this::unpack);
  }

  /** Returns whether a packet went between the same hosts as this stream. */
  boolean sharesHosts(RtpPacket packet) {
    return packet.route.hosts() == first.route.hosts();
  }

  /** Returns whether a packet of another source may be this stream's successor. */
  boolean resembles(RtpPacket packet) {
    return packet.payloadType == videoType && Payloads.isH264(packet);
  }

  /** Takes a packet and returns true if it belongs to this stream. */
  boolean offer(RtpPacket packet) {
    if (packet.source == first.source) {
      // Some cameras send audio under the same source on another port, and a call may change ports.
      boolean video = packet.payloadType == first.payloadType || packet.payloadType == videoType;
      if (packet.route.flow() != first.route.flow() && !(video && buffer.isNear(packet.sequence))) {
        return false;
      }
      newestTimestamp = packet.timestamp;
      lastArrivalUs = packet.arrivalUs();
      buffer.add(unwrapped(packet));
      return true;
    }
    if (packet.payloadType == first.payloadType
        || packet.payloadType < RtpFormat.FIRST_FREE_TYPE
        || Math.abs((long) packet.ticksAfter(newestTimestamp)) > RETRANSMISSION_REACH) {
      return false;
    }
    RtpPacket original = packet.original(wrapped ? first.payloadType : videoType);
    if (original == null
        || !buffer.isNear(original.sequence)
        || !Payloads.isH264(unwrapped(original))) {
      return false;
    }
    buffer.addRetransmitted(unwrapped(original));
    return true;
  }

  private RtpPacket unwrapped(RtpPacket packet) {
    RtpPacket inner = wrapped && packet.payloadType == first.payloadType ? packet.primary() : null;
    return inner != null ? inner : packet;
  }

  private void unpack(RtpPacket packet, int missing, @Nullable RtpPacket following) {
    boolean padding = packet.payload.length == 0;
    renumbered |= missing == ReorderBuffer.RENUMBERED;
    if (missing > 0 && isPadding(missing, padding)) {
      facts.note(
          InputNote.Kind.LOST,
          missing,
          InputNote.Measure.PACKETS,
          "the gaps lie between whole pictures, where the sender puts padding");
    } else if (missing > 0) {
      output.signalLoss(missing);
    }
    pads |= padding;
    afterPadding = padding;
    if (padding) {
      return;
    }
    if (packet.payloadType == videoType) {
      foreign.clear();
      foreignRun = 0;
      write(packet, following);
    } else {
      addForeign(packet);
    }
  }

  /** Were a reference picture among such packets after all, its number would show it missing. */
  private boolean isPadding(int missing, boolean beforePadding) {
    boolean betweenPictures = markedTimestamp >= 0 && !markerMisleads;
    return betweenPictures
        && missing <= MAX_PADDING_RUN
        && (afterPadding || beforePadding || (pads && !hasDisposablePictures));
  }

  /** Another payload type is error correction, or the video under a new number, or a new codec. */
  private void addForeign(RtpPacket packet) {
    boolean h264 = !output.isMultiplex() && Payloads.isH264(packet);
    if (!h264 || (!foreign.isEmpty() && foreign.get(0).payloadType != packet.payloadType)) {
      foreign.clear();
    }
    if (h264) {
      foreign.add(packet);
    }
    if (h264 && (Payloads.hasSps(packet) || foreign.size() == CONVINCING_PACKETS)) {
      videoType = packet.payloadType;
      foreign.forEach(held -> write(held, null));
      foreign.clear();
    } else if (++foreignRun >= FOREIGN_RUN) {
      facts.note(
          InputNote.Kind.SKIPPED,
          foreignRun == FOREIGN_RUN ? FOREIGN_RUN : 1,
          InputNote.Measure.PACKETS,
          "the sender went on in another format than H.264");
    }
  }

  private void write(RtpPacket packet, @Nullable RtpPacket following) {
    if (renumbered) {
      renumbered = false;
      markedTimestamp = -1;
      output.renumber(packet);
    }
    int type = packet.payload[0] & 0x1f;
    hasDisposablePictures |=
        (packet.payload[0] & 0x60) == 0 && (type == UnitShapes.SLICE || type == Payloads.FU_A);
    // Whole pictures may share a timestamp; then a slice ends with a marker, and the next begins.
    markerMisleads |=
        packet.timestamp == markedTimestamp && !(sawSlice && Payloads.beginsPicture(packet));
    sawSlice |= type == UnitShapes.SLICE || type == UnitShapes.IDR_SLICE || type == Payloads.FU_A;
    markedTimestamp = packet.marker ? packet.timestamp : -1;
    boolean goesOn =
        following != null
            && following.payloadType == videoType
            && following.payload.length > 0
            && following.timestamp == packet.timestamp;
    output.accept(packet, packet.marker && !markerMisleads && !goesOn);
    progress.accept(packet.serial);
  }

  void finish() {
    buffer.drain();
    output.pause();
  }
}
