package io.mend264.codec.internal.syntax;

/**
 * The parts of the video usability information (E.1.1) that a decoder passes on or acts on. Ratios
 * that the stream does not give are 0 by 0.
 *
 * @param reorderFrames {@code max_num_reorder_frames}, or -1 if it is not given
 * @param pictureStructureOffset the bits before {@code pic_struct} in a picture timing message, or
 *     -1 if it has none
 */
public record Vui(
    int sarWidth,
    int sarHeight,
    boolean fullRange,
    int primaries,
    int transfer,
    int matrix,
    int rateNumerator,
    int rateDenominator,
    int reorderFrames,
    int pictureStructureOffset) {

  /** What holds without a VUI. */
  public static final Vui ABSENT = new Vui(0, 0, false, 2, 2, 2, 0, 0, -1, -1);

  private static final int EXTENDED_SAR = 255;
  private static final int[] SAR_WIDTHS = {
    0, 1, 12, 10, 16, 40, 24, 20, 32, 80, 18, 15, 64, 160, 4, 3, 2
  };
  private static final int[] SAR_HEIGHTS = {
    0, 1, 11, 11, 11, 33, 11, 11, 11, 33, 11, 11, 33, 99, 3, 2, 1
  };

  /** Cameras often cut the VUI short or get its tail wrong; the intact part is kept. */
  static Vui read(Rbsp in) {
    Vui vui = ABSENT;
    try {
      Vui display = readDisplay(in);
      if (!in.isOverrun()) {
        vui = display;
        int offset = readPictureStructureOffset(in);
        vui = display.withTail(-1, offset);
        vui = display.withTail(readReorderFrames(in), offset);
      }
      return vui;
    } catch (SyntaxException damaged) {
      return vui;
    }
  }

  private Vui withTail(int frames, int offset) {
    return new Vui(
        sarWidth,
        sarHeight,
        fullRange,
        primaries,
        transfer,
        matrix,
        rateNumerator,
        rateDenominator,
        frames,
        offset);
  }

  private static Vui readDisplay(Rbsp in) {
    int sarWidth = 0;
    int sarHeight = 0;
    if (in.flag()) {
      int idc = in.bits(8);
      if (idc == EXTENDED_SAR) {
        sarWidth = in.bits(16);
        sarHeight = in.bits(16);
      } else if (idc < SAR_WIDTHS.length) {
        sarWidth = SAR_WIDTHS[idc];
        sarHeight = SAR_HEIGHTS[idc];
      }
    }
    if (sarWidth == 0 || sarHeight == 0) {
      sarWidth = 0;
      sarHeight = 0;
    }
    if (in.flag()) {
      in.skip(1); // overscan_appropriate_flag
    }
    boolean fullRange = false;
    int primaries = ABSENT.primaries;
    int transfer = ABSENT.transfer;
    int matrix = ABSENT.matrix;
    if (in.flag()) {
      in.skip(3); // video_format
      fullRange = in.flag();
      if (in.flag()) {
        primaries = in.bits(8);
        transfer = in.bits(8);
        matrix = in.bits(8);
      }
    }
    if (in.flag()) {
      in.ue("chroma_sample_loc_type_top_field", 5);
      in.ue("chroma_sample_loc_type_bottom_field", 5);
    }
    long ticksPerFrame = 0;
    long timeScale = 0;
    if (in.flag()) {
      ticksPerFrame = 2 * Integer.toUnsignedLong(in.bits(32));
      timeScale = Integer.toUnsignedLong(in.bits(32));
      in.skip(1); // fixed_frame_rate_flag
    }
    long divisor = Math.max(1, greatestCommonDivisor(timeScale, ticksPerFrame));
    long numerator = timeScale / divisor;
    long denominator = ticksPerFrame / divisor;
    if (Math.min(numerator, denominator) == 0 || (numerator | denominator) > Integer.MAX_VALUE) {
      numerator = 0;
      denominator = 0;
    }
    return new Vui(
        sarWidth,
        sarHeight,
        fullRange,
        primaries,
        transfer,
        matrix,
        (int) numerator,
        (int) denominator,
        -1,
        -1);
  }

  private static long greatestCommonDivisor(long a, long b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }

  private static int readPictureStructureOffset(Rbsp in) {
    int delayBits = Math.max(readDelayBits(in), readDelayBits(in));
    in.skip(delayBits > 0 ? 1 : 0); // low_delay_hrd_flag
    return in.flag() && !in.isOverrun() ? delayBits : -1;
  }

  private static int readReorderFrames(Rbsp in) {
    if (!in.flag()) {
      return -1;
    }
    in.skip(1); // motion_vectors_over_pic_boundaries_flag
    for (int limit = 0; limit < 4; limit++) {
      in.ue(); // on bytes per picture, bits per macroblock and vector lengths
    }
    int frames = in.ue("max_num_reorder_frames", Sps.MAX_REFERENCES);
    in.ue("max_dec_frame_buffering", Sps.MAX_REFERENCES);
    return in.isOverrun() ? -1 : frames;
  }

  /** Reads HRD parameters, and returns the size of the two delays in a picture timing message. */
  private static int readDelayBits(Rbsp in) {
    if (!in.flag()) {
      return 0;
    }
    int count = in.ue("cpb_cnt_minus1", 31) + 1;
    in.skip(8); // bit_rate_scale, cpb_size_scale
    for (int i = 0; i < count; i++) {
      in.ue();
      in.ue();
      in.skip(1);
    }
    in.skip(5); // initial_cpb_removal_delay_length_minus1
    int bits = in.bits(5) + in.bits(5) + 2;
    in.skip(5); // time_offset_length
    return bits;
  }
}
