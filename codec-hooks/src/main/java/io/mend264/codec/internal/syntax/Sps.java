package io.mend264.codec.internal.syntax;

import io.mend264.codec.NalUnit;
import io.mend264.core.ChromaFormat;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** A sequence parameter set (7.3.2.1.1). */
public final class Sps {
  /** The most reference frames that any level allows. */
  public static final int MAX_REFERENCES = 16;

  /** The largest picture of level 6.2, in macroblocks. */
  public static final int MAX_MACROBLOCKS = 139_264;

  /** The longest side that level 6.2 allows, in macroblocks. */
  public static final int MAX_SIDE = 1055;

  /** The {@code profile_idc} of the Baseline profile. */
  public static final int BASELINE = 66;

  /** The {@code profile_idc} of the Extended profile. */
  public static final int EXTENDED = 88;

  private static final int HIGH = 100;
  private static final int HIGH_10 = 110;
  private static final int HIGH_422 = 122;
  private static final Set<Integer> BASIC_PROFILES = Set.of(BASELINE, 77, EXTENDED);
  private static final Set<Integer> HIGH_PROFILES =
      Set.of(HIGH, HIGH_10, HIGH_422, 144, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135);
  private static final int[] LEVELS = {10, 11, 20, 21, 30, 31, 32, 41, 42, 50, 52};
  private static final int[] MAX_DPB_MBS = {
    396, 900, 2376, 4752, 8100, 18_000, 20_480, 32_768, 34_816, 110_400, 184_320, 696_320
  };

  public final int profileIdc;
  public final int levelIdc;
  public final int id;
  public final int chromaFormatIdc;
  public final ChromaFormat chroma;

  /** Whether the three planes of 4:4:4 are coded like three monochrome pictures. */
  public final boolean separatePlanes;

  /** ChromaArrayType: as {@code chroma_format_idc}, but 0 with separate planes. */
  public final int chromaArrayType;

  public final int lumaDepth;
  public final int chromaDepth;

  /** Whether macroblocks with the lowest quantiser bypass the transform. */
  public final boolean lossless;

  /** Whether frames are coded in macroblock pairs, each as frame or as field macroblocks. */
  public final boolean mbaff;

  public final int log2MaxFrameNum;
  public final PocSyntax poc;
  public final int maxNumRefFrames;
  public final boolean gapsAllowed;
  public final int widthInMbs;
  public final int heightInMbs;
  public final boolean frameMbsOnly;
  public final boolean direct8x8Inference;
  public final Crop crop;
  public final Vui vui;
  final ScalingLists scalingLists;

  private final byte[] payload;

  /** The luma samples cropped from each side. */
  public record Crop(int left, int right, int top, int bottom) {}

  /**
   * Reads a set.
   *
   * @throws SyntaxException if it is damaged
   */
  public Sps(Rbsp in) {
    profileIdc = in.bits(8);
    in.skip(8); // constraint flags
    levelIdc = in.bits(8);
    id = in.ue("seq_parameter_set_id", 31);
    boolean high = HIGH_PROFILES.contains(profileIdc);
    if (!high && !BASIC_PROFILES.contains(profileIdc)) {
      throw new SyntaxException("profile_idc " + profileIdc + " is unknown");
    }
    chromaFormatIdc = high ? in.ue("chroma_format_idc", 3) : 1;
    chroma =
        switch (chromaFormatIdc) {
          case 0 -> ChromaFormat.MONOCHROME;
          case 1 -> ChromaFormat.YUV420;
          case 2 -> ChromaFormat.YUV422;
          default -> ChromaFormat.YUV444;
        };
    separatePlanes = chromaFormatIdc == 3 && in.flag();
    chromaArrayType = separatePlanes ? 0 : chromaFormatIdc;
    lumaDepth = high ? 8 + in.ue("bit_depth_luma_minus8", 6) : 8;
    int codedChromaDepth = high ? 8 + in.ue("bit_depth_chroma_minus8", 6) : 8;
    chromaDepth = chromaArrayType == 0 ? lumaDepth : codedChromaDepth;
    lossless = high && in.flag();
    checkProfile();
    scalingLists =
        high && in.flag()
            ? ScalingLists.read(in, chromaFormatIdc == 3 ? 12 : 8)
            : ScalingLists.ABSENT;
    log2MaxFrameNum = in.ue("log2_max_frame_num_minus4", 12) + 4;
    poc = new PocSyntax(in);
    maxNumRefFrames = in.ue("max_num_ref_frames", MAX_REFERENCES);
    gapsAllowed = in.flag();
    widthInMbs = in.ue("pic_width_in_mbs_minus1", 1 << 24) + 1;
    int mapUnits = in.ue("pic_height_in_map_units_minus1", 1 << 24) + 1;
    frameMbsOnly = in.flag();
    heightInMbs = frameMbsOnly ? mapUnits : 2 * mapUnits;
    mbaff = !frameMbsOnly && in.flag();
    // Interlaced sequences must set the flag.
    direct8x8Inference = in.flag() || !frameMbsOnly;
    crop = in.flag() ? readCrop(in) : new Crop(0, 0, 0, 0);
    boolean hasVui = in.flag();
    if (in.isOverrun()) {
      throw new SyntaxException("the SPS ends too early");
    }
    vui = hasVui ? Vui.read(in) : Vui.ABSENT;
    payload = in.payload();
  }

  /** A damaged set seldom stays within its profile (A.2). */
  private void checkProfile() {
    int maxChroma =
        profileIdc == HIGH || profileIdc == HIGH_10 ? 1 : profileIdc == HIGH_422 ? 2 : 3;
    int maxDepth = profileIdc == HIGH ? 8 : maxChroma < 3 ? 10 : 14;
    if (chromaFormatIdc > maxChroma
        || Math.max(lumaDepth, chromaDepth) > maxDepth
        || (lossless && maxChroma < 3)) {
      throw new SyntaxException("the sample format is outside profile " + profileIdc);
    }
  }

  private Crop readCrop(Rbsp in) {
    int unitX = chromaFormatIdc == 1 || chromaFormatIdc == 2 ? 2 : 1;
    int unitY = (chromaFormatIdc == 1 ? 2 : 1) * (frameMbsOnly ? 1 : 2);
    int left = unitX * in.ue("frame_crop_left_offset", (16 * widthInMbs - 1) / unitX);
    int right = unitX * in.ue("frame_crop_right_offset", (16 * widthInMbs - 1 - left) / unitX);
    int top = unitY * in.ue("frame_crop_top_offset", (16 * heightInMbs - 1) / unitY);
    int bottom = unitY * in.ue("frame_crop_bottom_offset", (16 * heightInMbs - 1 - top) / unitY);
    return new Crop(left, right, top, bottom);
  }

  /** Returns what puts this sequence out of scope, as a phrase for the user. */
  public Optional<String> unsupportedFeature() {

    if (Math.max(widthInMbs, heightInMbs) > MAX_SIDE || macroblocks() > MAX_MACROBLOCKS) {
      return Optional.of(
          "a picture size of " + 16 * widthInMbs + "x" + 16 * heightInMbs + " (above level 6.2)");
    }
    return Optional.empty();
  }

  /** Returns whether any plane has more than 8 bits, so that all are held in shorts. */
  public boolean isWide() {
    return lumaDepth > 8 || chromaDepth > 8;
  }

  /** Returns how many 4x4 blocks a macroblock codes for each chroma plane: 0, 4, 8 or 16. */
  public int chromaBlocks() {
    return chromaArrayType == 0 ? 0 : 2 << chromaArrayType;
  }

  /** Returns QpBdOffsetY. */
  public int lumaQpOffset() {
    return 6 * (lumaDepth - 8);
  }

  /** Returns QpBdOffsetC. */
  public int chromaQpOffset() {
    return 6 * (chromaDepth - 8);
  }

  /** Returns the number of macroblocks in a frame. */
  public int macroblocks() {
    return widthInMbs * heightInMbs;
  }

  /** Returns {@code seq_scaling_matrix_present_flag}. */
  public boolean hasScalingMatrix() {
    return !scalingLists.equals(ScalingLists.ABSENT);
  }

  /** Returns MaxFrameNum. */
  public int maxFrameNum() {
    return 1 << log2MaxFrameNum;
  }

  /** Returns how many frames the level's picture buffer holds (A.3.1). */
  public int bufferFrames() {
    int row = 0;
    while (row < LEVELS.length && levelIdc > LEVELS[row]) {
      row++;
    }
    return Math.max(maxNumRefFrames, Math.min(MAX_DPB_MBS[row] / macroblocks(), MAX_REFERENCES));
  }

  /** Returns whether pictures of the two sets have the same coded size and sample format. */
  public boolean hasSameSize(Sps other) {
    return widthInMbs == other.widthInMbs
        && heightInMbs == other.heightInMbs
        && chroma == other.chroma
        && separatePlanes == other.separatePlanes
        && lumaDepth == other.lumaDepth
        && chromaDepth == other.chromaDepth
        && frameMbsOnly == other.frameMbsOnly
        && mbaff == other.mbaff;
  }

  /** Returns the set as a unit. */
  public NalUnit unit() {
    return Rbsp.toUnit(0x67, payload);
  }

  /** Returns whether the two sets were sent as the same bytes. */
  public boolean isSameAs(Sps other) {
    return Arrays.equals(payload, other.payload);
  }
}
