package io.mend264.streams.internal.mpeg;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Demuxer;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one H.264 stream of a transport stream. A gap in its continuity counter is a loss. */
public final class TransportStreamDemuxer implements Demuxer {
  /** Plain packets, those with a time code as on Blu-ray and AVCHD, and those with parity. */
  private static final int[] STRIDES = {188, 192, 204, 208};

  private static final int CONVINCING_PACKETS = 6;

  /** Tables recur twice a second or more, which this covers up to 64 Mbit/s. */
  private static final int LOOK_AHEAD = 4 << 20;

  private final ByteInput input;
  private final TransportPacket packet;
  private final PesReader video;
  private final VideoFinder finder = new VideoFinder();
  private final byte[] lastPayload = new byte[TransportPacket.SIZE];
  private int lastPayloadSize;
  private int pid = VideoFinder.NONE;
  private int counter = -1;
  private boolean counterRuns;

  private TransportStreamDemuxer(ByteInput input, int stride, Consumer<NalUnit> sink) {
    this.input = input;
    this.packet = new TransportPacket(input, stride);
    this.video = new PesReader(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a run of packets, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, Consumer<NalUnit> sink) {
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
      if (pid == VideoFinder.NONE) {
        throw finder.refusal();
      }
      video.flush();
      return false;
    }
    if (pid == VideoFinder.NONE) {
      findVideo();
      return true;
    }
    int next = packet.show(0);
    if (packet.isUsable() && packet.pid() == pid && !packet.isScrambled()) {
      readVideo();
    }
    input.skip(next);
    return true;
  }

  /** Looks ahead without moving, so that video which comes before its tables is kept. */
  private void findVideo() throws IOException {
    int at = 0;
    for (int count = 1; pid == VideoFinder.NONE && at < LOOK_AHEAD; count++) {
      if (!input.request(at + 1)) {
        break;
      }
      at = packet.show(at);
      if (packet.isUsable()) {
        finder.add(packet);
      }
      pid = count % 32 == 0 ? finder.certainChoice() : pid;
    }
    pid = pid == VideoFinder.NONE ? finder.bestChoice() : pid;
    if (pid == VideoFinder.NONE) {
      input.skip(at);
    }
  }

  private void readVideo() {
    byte[] data = packet.data();
    int from = packet.payloadStart();
    int to = packet.end();
    int step = (packet.counter() - counter) & 0xf;
    if (counter >= 0 && !packet.isDiscontinuity()) {
      // Some muxers never count, and only a counter that runs can show a repeat or a gap.
      if (step == 0
          && counterRuns
          && Arrays.equals(data, from, to, lastPayload, 0, lastPayloadSize)) {
        return;
      }
      counterRuns |= step != 0;
      if (step != 1 && counterRuns) {
        video.signalLoss();
      }
    }
    counter = packet.counter();
    lastPayloadSize = to - from;
    System.arraycopy(data, from, lastPayload, 0, lastPayloadSize);
    if (packet.beginsUnit()) {
      video.beginPacket();
    }
    video.push(data, from, to);
    if (packet.isCutShort()) {
      video.signalLoss();
    }
  }
}
