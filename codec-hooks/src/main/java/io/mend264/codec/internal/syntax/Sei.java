package io.mend264.codec.internal.syntax;

import io.mend264.codec.FieldOrder;
import org.jspecify.annotations.Nullable;

/**
 * The messages of an SEI unit (7.3.2.3) that the decoder acts on. Damaged messages are left out.
 *
 * @param recoveryPoint the recovery point message, if there is one
 * @param timing the first 96 bits of the picture timing message, whose layout depends on the
 *     sequence parameter set that the following slice activates
 */
public record Sei(@Nullable RecoveryPoint recoveryPoint, @Nullable Timing timing) {
  /** What holds for a picture without messages. */
  public static final Sei NONE = new Sei(null, null);

  private static final int PICTURE_TIMING = 1;
  private static final int RECOVERY_POINT = 6;

  /**
   * A place where decoding can begin (D.2.8).
   *
   * @param frames {@code recovery_frame_cnt}: by how much {@code frame_num} grows until pictures
   *     are right
   * @param exact whether they are then exactly those of a decoder that began earlier
   * @param brokenLink whether pictures before that may show artefacts even without loss
   */
  public record RecoveryPoint(int frames, boolean exact, boolean brokenLink) {}

  /** The start of a picture timing message (D.1.3), as its first 64 bits and the next 32. */
  public record Timing(long first, int next) {
    /** Returns {@code pic_struct} of table D-1, or -1 if the sequence has none. */
    public int pictureStructure(Sps sps) {
      int skipped = sps.vui.pictureStructureOffset();
      if (skipped < 0) {
        return -1;
      }
      long high = skipped < 64 ? first << skipped : 0;
      long low = skipped > 60 ? Integer.toUnsignedLong(next) << (skipped - 32) : 0;
      int structure = (int) ((high | low) >>> 60);
      return structure <= 8 ? structure : -1;
    }

    /** Returns the order in which a frame's fields are shown, or null if that is not stated. */
    public @Nullable FieldOrder fieldOrder(Sps sps) {
      return switch (pictureStructure(sps)) {
        case 0, 7, 8 -> FieldOrder.PROGRESSIVE;
        case 3, 5 -> FieldOrder.TOP_FIRST;
        case 4, 6 -> FieldOrder.BOTTOM_FIRST;
        default -> null;
      };
    }
  }

  /** Reads a unit. */
  public static Sei read(Rbsp in) {
    RecoveryPoint recoveryPoint = null;
    Timing timing = null;
    in.seek(8);
    while (in.hasMoreData()) {
      long type = readNumber(in);
      long end = 8 * readNumber(in) + in.position();
      if (end > in.size()) {
        break;
      }
      if (type == PICTURE_TIMING) {
        timing =
            new Timing((long) in.bits(32) << 32 | Integer.toUnsignedLong(in.bits(32)), in.bits(32));
      } else if (type == RECOVERY_POINT) {
        recoveryPoint = readRecoveryPoint(in, end);
      }
      in.seek((int) end);
    }
    return new Sei(recoveryPoint, timing);
  }

  private static long readNumber(Rbsp in) {
    long number = 0;
    int part;
    do {
      part = in.bits(8);
      number += part;
    } while (part == 0xff);
    return number;
  }

  private static @Nullable RecoveryPoint readRecoveryPoint(Rbsp in, long end) {
    try {
      RecoveryPoint point =
          new RecoveryPoint(in.ue("recovery_frame_cnt", 65_535), in.flag(), in.flag());
      return in.position() <= end ? point : null;
    } catch (SyntaxException damaged) {
      return null;
    }
  }

  /** Returns these messages together with those of a later unit before the same picture. */
  public Sei and(Sei later) {
    return new Sei(
        later.recoveryPoint != null ? later.recoveryPoint : recoveryPoint,
        later.timing != null ? later.timing : timing);
  }
}
