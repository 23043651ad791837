package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.sample.InputFacts;
import java.util.function.Consumer;

/** Turns packets in order into units: single ones, STAP-A and FU-A. */
final class Depacketiser {
  private final AnnexBSplitter splitter;
  private final InputFacts facts;

  /** Whether a fragmented unit has begun and nothing of it is missing so far. */
  private boolean inFragments;

  Depacketiser(Consumer<NalUnit> sink, InputFacts facts) {
    this.facts = facts;
    splitter = new AnnexBSplitter(sink);
  }

  /** Says that packets are missing. A fragmented unit keeps its beginning and loses its rest. */
  void signalLoss() {
    splitter.signalLoss();
    inFragments = false;
  }

  /** Ends the stream, perhaps within a fragmented unit. */
  void flush() {
    if (inFragments) {
      signalLoss();
    }
  }

  /** Takes a packet that has a payload. */
  void accept(RtpPacket packet, long timestampUs, boolean endsPicture) {
    byte[] data = packet.payload;
    int type = data[0] & 0x1f;
    boolean continues = type == Payloads.FU_A && data.length > 1 && data[1] >= 0;
    if (!continues) {
      flush();
    }
    splitter.setTimestampUs(timestampUs);
    boolean intact;
    if (type == Payloads.FU_A) {
      intact = readFragment(data);
    } else if (type == Payloads.STAP_A) {
      intact = readAggregate(data);
    } else if (type < Payloads.STAP_A) {
      splitter.beginUnit();
      splitter.push(data, 0, data.length);
      intact = true;
    } else {
      // Types 30 and 31 are to be ignored; the others belong to the interleaved mode.
      intact = type >= 30;
      facts.skipped(
          intact ? 0 : data.length, "they are in RTP's interleaved mode, which is not supported");
    }
    if (!intact || packet.cut) {
      signalLoss();
    } else if (!inFragments && endsPicture) {
      splitter.endPicture();
    } else if (!inFragments) {
      splitter.flush();
    }
  }

  private boolean readFragment(byte[] data) {
    if (data.length < 2) {
      return false;
    }
    if ((data[1] & Payloads.FU_START) != 0) {
      byte[] header = {(byte) ((data[0] & 0xe0) | (data[1] & 0x1f))};
      splitter.beginUnit();
      splitter.push(header, 0, 1);
    } else if (!inFragments) {
      facts.skipped(
          data.length - 2, "they are the rest of a unit whose earlier packets are missing");
      return false;
    }
    splitter.push(data, 2, data.length);
    inFragments = (data[1] & Payloads.FU_END) == 0;
    return true;
  }

  private boolean readAggregate(byte[] data) {
    int at = 1;
    while (at + 2 < data.length) {
      int end = at + 2 + u16(data, at);
      splitter.beginUnit();
      splitter.push(data, at + 2, Math.min(end, data.length));
      at = end;
    }
    return at <= data.length;
  }
}
