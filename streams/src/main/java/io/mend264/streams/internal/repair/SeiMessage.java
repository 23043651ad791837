package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One message of an SEI unit (7.3.2.3.1), unread. */
record SeiMessage(int type, ByteBuffer payload) {
  private static final int MORE = 0xff;
  private static final byte STOP = (byte) 0x80;

  /** Returns a unit's messages, or none if their sizes do not add up to it. */
  static List<SeiMessage> split(NalUnit unit) {
    Rbsp bits = new Rbsp().load(unit);
    ByteBuffer in = ByteBuffer.wrap(bits.payload());
    List<SeiMessage> messages = new ArrayList<>();
    while (in.remaining() > 1) {
      int type = readNumber(in);
      int size = readNumber(in);
      if (size < 0 || size > in.remaining()) {
        return List.of();
      }
      messages.add(new SeiMessage(type, in.slice(in.position(), size)));
      in.position(in.position() + size);
    }
    // Some cameras leave the stop bit out.
    boolean whole = !bits.isCutShort() && (!in.hasRemaining() || in.get() == STOP);
    return whole ? messages : List.of();
  }

  /** Returns a unit of one or more messages. */
  static NalUnit join(List<SeiMessage> messages) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (SeiMessage message : messages) {
      byte[] payload = message.bytes();
      writeNumber(out, message.type);
      writeNumber(out, payload.length);
      out.writeBytes(payload);
    }
    out.write(STOP);
    return Rbsp.toUnit(UnitShapes.SEI, out.toByteArray());
  }

  /** Returns a copy of the payload. */
  byte[] bytes() {
    byte[] bytes = new byte[payload.limit()];
    payload.get(0, bytes);
    return bytes;
  }

  /** Returns -1 if the unit ends first. */
  private static int readNumber(ByteBuffer in) {
    long number = 0;
    while (in.hasRemaining() && number < NalUnit.MAX_SIZE) {
      int part = in.get() & MORE;
      number += part;
      if (part != MORE) {
        return (int) number;
      }
    }
    return -1;
  }

  private static void writeNumber(ByteArrayOutputStream out, int number) {
    for (int whole = 0; whole < number / MORE; whole++) {
      out.write(MORE);
    }
    out.write(number % MORE);
  }
}
