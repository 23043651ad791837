package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the packets of a transport stream, also after junk or missing bytes. */
public final class TransportStreamDemuxer implements RestartableDemuxer {
  /** Plain packets, those with a time code as on Blu-ray and AVCHD, and those with parity. */
  private static final int[] STRIDES = {188, 192, 204, 208};

  private static final int CONVINCING_PACKETS = 6;
  private static final int SEARCH_STEP = 16 << 10;

  /** A restart begins so far back, to meet the header of the PES packet with the picture. */
  private static final int RUN_UP = 128 << 10;

  private final ByteInput input;
  private final int stride;
  private final SampleSink sink;
  private final ProgramReader program;
  private final TransportPacket packet = new TransportPacket();

  /** The zeros since the last packet, or -1 before the first. At either end they are padding. */
  private long zeros = -1;

  TransportStreamDemuxer(ByteInput input, int stride, SampleSink sink) {
    this.input = input;
    this.stride = stride;
    this.sink = sink;
    this.program = new ProgramReader(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a run of packets, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, SampleSink sink) {
    byte[] data = input.array();
    int end = input.start() + probe;
    for (int at = input.start(); at < end; at++) {
      for (int i = 0; i < STRIDES.length && data[at] == TransportPacket.SYNC; i++) {
        // A tiny file must at least begin with its packets.
        int wanted = at - input.start() <= 4 ? (end - at) / STRIDES[i] : CONVINCING_PACKETS;
        if (isRun(data, at, end, STRIDES[i], Math.max(3, Math.min(wanted, CONVINCING_PACKETS)))) {
          return new TransportStreamDemuxer(input, STRIDES[i], sink);
        }
      }
    }
    return null;
  }

  /** The slices of a flat picture repeat too, but then all the would-be headers are the same. */
  private static boolean isRun(byte[] data, int from, int end, int stride, int packets) {
    boolean varies = false;
    for (int at = from; at < from + packets * stride; at += stride) {
      if (at + 4 > end || data[at] != TransportPacket.SYNC || (data[at + 3] & 0x30) == 0) {
        return false;
      }
      varies |= Bytes.u32(data, at) != Bytes.u32(data, from);
    }
    return varies;
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(1)) {
      program.end();
      return false;
    }
    int next = showPacket();
    if (packet.isIntact()) {
      program.read(packet);
    } else if (packet.length() > 0) {
      sink.facts()
          .note(
              InputNote.Kind.SKIPPED,
              1,
              InputNote.Measure.PACKETS,
              "the receiver flagged them as faulty, or their headers are damaged");
    }
    // What a longer stride adds to a packet stands before the first one, or after it.
    int junk = next - packet.length() > stride - TransportPacket.SIZE ? next - packet.length() : 0;
    if (packet.isIntact()) {
      sink.facts().skipped(Math.max(0, zeros), "they are zeros in place of transport packets");
      zeros = 0;
    }
    if (junk > 0 && !input.isZeros(packet.length(), next)) {
      sink.facts().skipped(junk, "they are not transport packets");
    } else if (zeros >= 0) {
      zeros += junk;
    }
    input.skip(next);
    return true;
  }

  /** Shows the packet at the input's position, if there is one, and returns the next's offset. */
  private int showPacket() throws IOException {
    boolean inSync = input.u8(0) == TransportPacket.SYNC;
    int next = 1;
    if (inSync && (isSync(stride) || isSync(2 * stride))) {
      next = Math.min(stride, input.available());
    } else {
      while (next < SEARCH_STEP
          && input.request(next + 1)
          && !(input.u8(next) == TransportPacket.SYNC
              && isSync(next + stride)
              && isSync(next + 2 * stride))) {
        next++;
      }
    }
    packet.show(
        input.array(),
        input.start(),
        inSync ? Math.min(TransportPacket.SIZE, next) : 0,
        input.position());
    return next;
  }

  private boolean isSync(int at) throws IOException {
    return !input.request(at + 1) || input.u8(at) == TransportPacket.SYNC;
  }

  @Override
  public void restartAt(long position) throws IOException {
    long start = Math.max(0, position - RUN_UP);
    int pid = VideoFinder.NONE;
    input.seek(start);
    while (input.position() <= position && input.request(1)) {
      int next = showPacket();
      pid = packet.isIntact() ? packet.pid() : VideoFinder.NONE;
      input.skip(next);
    }
    input.seek(start);
    program.restartAt(position, pid);
  }
}
