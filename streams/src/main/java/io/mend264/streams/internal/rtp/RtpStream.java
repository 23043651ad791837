package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.MediaClock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One sender's H.264: its packets and their retransmissions in, units out. */
final class RtpStream {
  /** A retransmission carries its original's timestamp, which is never this many ticks away. */
  private static final int RETRANSMISSION_REACH = 5 * MediaClock.VIDEO_HZ;

  /** The pause put between a sender that stopped and its successor. */
  private static final long RESTART_PAUSE_US = 40_000;

  final ReorderBuffer buffer;
  long lastArrivalMs;

  private final long source;
  private final int flow;
  private final int payloadType;
  private final Depacketiser depacketiser;
  private final MediaClock clock;
  private final long startUs;
  private long latestUs;
  private long newestTimestamp;
  private long markedTimestamp = -1;

  /** Some senders set the marker bit on every packet, not only on a picture's last. */
  private boolean markerMisleads;

  RtpStream(
      RtpPacket first,
      Consumer<NalUnit> sink,
      int reorderPackets,
      int clockHz,
      @Nullable RtpStream predecessor) {
    source = first.source;
    flow = first.flow;
    payloadType = first.payloadType;
    newestTimestamp = first.timestamp;
    depacketiser = new Depacketiser(sink);
    clock = new MediaClock(Integer.SIZE, clockHz);
    startUs = predecessor == null ? 0 : predecessor.latestUs + RESTART_PAUSE_US;
    buffer = new ReorderBuffer(reorderPackets, this::unpack);
  }

  /** Takes a packet and returns true if it belongs to this stream. */
  boolean offer(RtpPacket packet) {
    if (packet.source == source) {
      // Some cameras send audio under the same source on another port, and a call may change ports.
      if (packet.flow != flow && !(isVideo(packet) && buffer.isNear(packet.sequence))) {
        return false;
      }
      newestTimestamp = packet.timestamp;
      lastArrivalMs = packet.arrivalMs;
      buffer.add(packet);
      return true;
    }
    if (packet.payloadType == payloadType
        || Math.abs((long) (int) (packet.timestamp - newestTimestamp)) > RETRANSMISSION_REACH) {
      return false;
    }
    RtpPacket original = packet.original(payloadType);
    if (original == null || !buffer.isNear(original.sequence) || !Payloads.isH264(original)) {
      return false;
    }
    buffer.add(original);
    return true;
  }

  private void unpack(RtpPacket packet, boolean afterGap, @Nullable RtpPacket following) {
    if (afterGap) {
      depacketiser.signalLoss();
    }
    // Padding and error-correction packets use up sequence numbers but carry no video.
    if (!isVideo(packet)) {
      return;
    }
    markerMisleads |= packet.timestamp == markedTimestamp;
    markedTimestamp = packet.marker ? packet.timestamp : -1;
    boolean goesOn =
        following != null && isVideo(following) && following.timestamp == packet.timestamp;
    long timestampUs = startUs + clock.microseconds(packet.timestamp);
    latestUs = Math.max(latestUs, timestampUs);
    depacketiser.accept(packet, timestampUs, packet.marker && !markerMisleads && !goesOn);
  }

  private boolean isVideo(RtpPacket packet) {
    return packet.payloadType == payloadType && packet.payload.length > 0;
  }

  void finish() {
    buffer.drain();
    depacketiser.flush();
  }
}
