package io.mend264.streams.internal.repair;

import io.mend264.codec.FieldOrder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes the SEI of re-encoded pictures. A picture keeps the messages of the one it replaces that
 * say how to show it, such as captions, and gets the timing messages that its sequence demands.
 * Their buffer delays are the source's: no span is made to fit a hypothetical decoder's buffer.
 */
final class SpanMessages {
  private static final int BUFFERING_PERIOD = 0;
  private static final int PICTURE_TIMING = 1;
  private static final int RECOVERY_POINT = 6;

  /**
   * Pan-scan, registered and unregistered user data, film grain, stereo, frame packing,
   * orientation, mastering display, light level and transfer (D.1.1).
   */
  private static final Set<Integer> KEPT = Set.of(2, 4, 5, 19, 21, 45, 47, 137, 144, 147);

  /** Values of {@code pic_struct}; those of bottom fields are one higher. */
  private static final int FRAME = 0;

  private static final int TOP_FIELD = 1;
  private static final int TOP_FIRST = 3;

  /** NumClockTS by {@code pic_struct} (table D-1). */
  private static final int[] CLOCKS = {1, 1, 1, 2, 2, 3, 3, 2, 3};

  private static final int STRUCTURE_BITS = 4;

  private @Nullable SeiMessage buffering;
  private @Nullable SeiMessage timing;
  private @Nullable Sps sequence;
  private boolean delimited;

  /** Takes note of the timing messages of a picture of the source. */
  void observe(List<NalUnit> units, Sps sps) {
    if (sequence != null && !sequence.isSameAs(sps)) {
      buffering = null;
      timing = null;
    }
    sequence = sps;
    delimited |= !units.isEmpty() && units.get(0).type() == UnitShapes.DELIMITER;
    for (SeiMessage message : messages(units)) {
      buffering = message.type() == BUFFERING_PERIOD ? message : buffering;
      timing = message.type() == PICTURE_TIMING ? message : timing;
    }
  }

  /** Returns whether the source has access unit delimiters, on which a player may then rely. */
  boolean isDelimited() {
    return delimited;
  }

  /** Returns the SEI unit, if any, for a frame that replaces some units. */
  List<NalUnit> forFrame(List<NalUnit> replaced, Sps sps, boolean idr, FieldOrder order) {
    int offset = sps.vui.pictureStructureOffset();
    SeiMessage own = null;
    for (SeiMessage message : messages(replaced)) {
      own = message.type() == PICTURE_TIMING && isOfFrame(message, offset) ? message : own;
    }
    int structure =
        order == FieldOrder.PROGRESSIVE
            ? FRAME
            : TOP_FIRST + (order == FieldOrder.TOP_FIRST ? 0 : 1);
    return unit(idr, own != null ? own : timing(offset, structure), replaced);
  }

  /** Returns the SEI unit, if any, for a field; the first of a pair is given the frame's units. */
  List<NalUnit> forField(List<NalUnit> replaced, Sps sps, boolean idr, boolean bottom) {
    int structure = TOP_FIELD + (bottom ? 1 : 0);
    return unit(idr, timing(sps.vui.pictureStructureOffset(), structure), replaced);
  }

  /** Returns the SEI unit, if any, that makes a picture a place to start playing. */
  static List<NalUnit> ofRecovery(List<NalUnit> replaced) {
    List<SeiMessage> messages = messages(replaced);
    messages.removeIf(each -> each.type() != BUFFERING_PERIOD && each.type() != RECOVERY_POINT);
    return messages.isEmpty() ? List.of() : List.of(SeiMessage.join(messages));
  }

  private List<NalUnit> unit(boolean idr, @Nullable SeiMessage time, List<NalUnit> replaced) {
    List<SeiMessage> messages = new ArrayList<>();
    if (idr && buffering != null) {
      messages.add(buffering);
    }
    if (time != null) {
      messages.add(time);
    }
    messages(replaced).stream().filter(each -> KEPT.contains(each.type())).forEach(messages::add);
    return messages.isEmpty() ? List.of() : List.of(SeiMessage.join(messages));
  }

  /** Returns a message with the last delays seen, another structure, and no clock timestamps. */
  private @Nullable SeiMessage timing(int offset, int structure) {
    if (offset < 0) {
      return timing;
    }
    int stop = offset + STRUCTURE_BITS + CLOCKS[structure];
    byte[] bytes = new byte[(stop + 7) / 8];
    for (int bit = 0; bit < 8 * bytes.length; bit++) {
      int value = bit == stop ? 1 : 0;
      if (bit < offset) {
        value = timing == null ? 0 : bit(timing, bit);
      } else if (bit < offset + STRUCTURE_BITS) {
        value = structure >> (offset + STRUCTURE_BITS - 1 - bit) & 1;
      }
      bytes[bit / 8] |= (byte) (value << (7 - bit % 8));
    }
    return new SeiMessage(PICTURE_TIMING, ByteBuffer.wrap(bytes));
  }

  private static boolean isOfFrame(SeiMessage message, int offset) {
    int structure = 0;
    for (int bit = offset; offset >= 0 && bit < offset + STRUCTURE_BITS; bit++) {
      structure = 2 * structure + bit(message, bit);
    }
    return structure == FRAME || (structure >= TOP_FIRST && structure < CLOCKS.length);
  }

  private static int bit(SeiMessage message, int bit) {
    ByteBuffer payload = message.payload();
    return bit / 8 < payload.limit() ? payload.get(bit / 8) >> (7 - bit % 8) & 1 : 0;
  }

  private static List<SeiMessage> messages(List<NalUnit> units) {
    List<SeiMessage> messages = new ArrayList<>();
    for (NalUnit unit : units) {
      if (unit.type() == UnitShapes.SEI) {
        messages.addAll(SeiMessage.split(unit));
      }
    }
    return messages;
  }
}
