package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows one H.264 stream among all the RTP packets that arrive. When its sender falls silent and
 * a new one begins, as after a restart, the new one is followed.
 */
public final class RtpSession {
  private static final int MAX_BYSTANDERS = 1024;
  private static final int FREE_CHANGES = 64;
  private static final int PACKETS_PER_CHANGE = 256;

  private final Consumer<NalUnit> sink;
  private final int reorderPackets;
  private final int clockHz;
  private final Candidates candidates = new Candidates();

  /** Sources that sent while the followed one did, and so are not its successors. */
  private final Set<Long> bystanders = new HashSet<>();

  private List<NalUnit> outOfBandSets = List.of();
  private @Nullable RtpStream stream;
  private boolean sawH265;
  private long received;
  private long changes;

  /** Creates a session that waits for a missing packet until so many later ones have arrived. */
  public RtpSession(Consumer<NalUnit> sink, int reorderPackets, int clockHz) {
    this.sink = sink;
    this.reorderPackets = reorderPackets;
    this.clockHz = clockHz;
  }

  /** Creates a session with the clock that RFC 6184 prescribes. */
  public RtpSession(Consumer<NalUnit> sink, int reorderPackets) {
    this(sink, reorderPackets, MediaClock.VIDEO_HZ);
  }

  /** Gives parameter sets from the signalling, for a stream that brings none itself. */
  public void offerParameterSets(List<NalUnit> sets) {
    outOfBandSets = sets;
  }

  /** Takes a packet of any stream. */
  public void add(RtpPacket packet) {
    received++;
    route(packet);
  }

  private void route(RtpPacket packet) {
    if (stream != null && stream.offer(packet)) {
      for (RtpPacket other : candidates.takeAll()) {
        if (bystanders.size() < MAX_BYSTANDERS) {
          bystanders.add(other.source);
        }
      }
    } else if (!bystanders.contains(packet.source)) {
      candidates.add(packet);
      if (candidates.isFull() && !choose()) {
        sawH265 |= candidates.hasH265();
        candidates.takeAll();
      }
    }
  }

  /** Follows the best stream among the packets set aside, and returns false if there is none. */
  boolean choose() {
    Candidates.Tally best = candidates.best();
    // Each change goes through all the packets set aside, so changes are rationed.
    if (best == null || changes > FREE_CHANGES + received / PACKETS_PER_CHANGE) {
      return false;
    }
    changes++;
    if (!best.hasSps) {
      outOfBandSets.forEach(sink);
    }
    RtpStream previous = stream;
    if (previous != null) {
      previous.finish();
    }
    stream = new RtpStream(best.first, sink, reorderPackets, clockHz, previous);
    candidates.takeAll().forEach(this::route);
    return true;
  }

  @Nullable RtpStream stream() {
    return stream;
  }

  /** Hands on everything that is still held. */
  public void finish() {
    boolean chosen = true;
    while (chosen) {
      chosen = choose();
    }
    if (stream != null) {
      stream.finish();
    }
  }

  /** Throws unless a stream was found; {@code where} completes "there is no H.264 in". */
  public void requireStream(String where) {
    if (stream == null && (sawH265 || candidates.hasH265())) {
      throw Refusals.otherCodec(Refusals.H265);
    }
    if (stream == null) {
      throw new UnusableStreamException(
          "there is no H.264 in "
              + where
              + "; it must be RTP as in RFC 6184, and not encrypted (SRTP)");
    }
  }
}
