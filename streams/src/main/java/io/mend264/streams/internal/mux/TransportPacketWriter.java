package io.mend264.streams.internal.mux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Cuts sections and PES packets into the 188-byte packets of ISO/IEC 13818-1. */
final class TransportPacketWriter {
  /** Stands for no program clock reference. */
  static final long NO_CLOCK = Long.MIN_VALUE;

  private static final int PACKET_BYTES = 188;
  private static final int PAYLOAD_BYTES = 184;
  private static final long CLOCK_MASK = (1L << 33) - 1;
  private static final int CRC_POLYNOMIAL = 0x04c11db7;

  private final OutputFile file;
  private final byte[] counters = new byte[1 << 13];
  private final ByteBuffer packet = ByteBuffer.allocate(PACKET_BYTES);

  TransportPacketWriter(OutputFile file) {
    this.file = file;
  }

  /** Writes a table of one section, which has the id 1. */
  void writeSection(int pid, int table, int version, ByteWriter body) throws IOException {
    ByteWriter out = new ByteWriter().u8(0).u8(table).u16(0xb000 | 5 + body.size() + 4);
    out.u16(1).u8(0xc1 | version % 32 << 1).u16(0).bytes(body.view());
    int crc = -1;
    for (ByteBuffer bytes = out.view().position(1); bytes.hasRemaining(); ) {
      crc ^= bytes.get() << 24;
      for (int bit = 0; bit < 8; bit++) {
        crc = crc << 1 ^ (crc < 0 ? CRC_POLYNOMIAL : 0);
      }
    }
    out.u32(crc);
    while (out.size() % PAYLOAD_BYTES != 0) {
      out.u8(0xff);
    }
    writePayload(pid, out.view(), NO_CLOCK, false);
  }

  /** Starts a PES packet in {@code out}; times count 90 kHz. */
  static void startPes(ByteWriter out, int streamId, long pts, long dts, int payloadBytes) {
    int times = pts == dts ? 5 : 10;
    int length = 3 + times + payloadBytes;
    out.clear();
    out.u32(0x100 | streamId).u16(length > 0xffff ? 0 : length).u8(0x84); // aligned
    out.u8(pts == dts ? 0x80 : 0xc0).u8(times);
    writeTime(out, pts == dts ? 2 : 3, pts);
    if (pts != dts) {
      writeTime(out, 1, dts);
    }
  }

  private static void writeTime(ByteWriter out, int prefix, long ticks) {
    out.u8(prefix << 4 | (int) (ticks >> 30 & 7) << 1 | 1);
    out.u16((int) (ticks >> 15) << 1 | 1).u16((int) ticks << 1 | 1);
  }

  /** Writes a payload, or only the clock if it is empty. */
  void writePayload(int pid, ByteBuffer payload, long clock, boolean randomAccess)
      throws IOException {
    boolean first = true;
    do {
      boolean timed = first && clock != NO_CLOCK;
      boolean marked = first && randomAccess;
      int size = Math.min(payload.remaining(), PAYLOAD_BYTES - (timed ? 8 : marked ? 2 : 0));
      int adaptation = PAYLOAD_BYTES - size;
      int counter = (size > 0 ? counters[pid]++ : counters[pid] - 1) & 15;
      packet.clear();
      packet.put((byte) 0x47).putShort((short) ((first && size > 0 ? 0x4000 : 0) | pid));
      packet.put((byte) ((adaptation > 0 ? 0x20 : 0) | (size > 0 ? 0x10 : 0) | counter));
      if (adaptation > 0) {
        packet.put((byte) (adaptation - 1));
      }
      if (adaptation > 1) {
        packet.put((byte) ((marked ? 0x40 : 0) | (timed ? 0x10 : 0)));
      }
      if (timed) {
        long base = clock & CLOCK_MASK;
        packet.putInt((int) (base >> 1)).putShort((short) (base << 15 | 0x7e00));
      }
      Arrays.fill(packet.array(), packet.position(), PACKET_BYTES - size, (byte) 0xff);
      payload.get(packet.array(), PACKET_BYTES - size, size);
      file.write(packet.array());
      first = false;
    } while (payload.hasRemaining());
  }
}
