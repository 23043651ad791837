package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.ChromaFormat;

/**
 * The size and sample format of a sequence's frames.
 *
 * @param columns the width in macroblocks
 * @param rows the height in macroblocks
 * @param hasFields whether a frame may be coded or referred to as two fields
 * @param mbaff whether frames are coded in pairs of macroblocks
 * @param separatePlanes whether each plane is coded as a monochrome picture
 */
public record FrameLayout(
    int columns,
    int rows,
    ChromaFormat chroma,
    int lumaDepth,
    int chromaDepth,
    boolean hasFields,
    boolean mbaff,
    boolean separatePlanes) {
  /** Returns the layout of a sequence. */
  public static FrameLayout of(Sps sps) {
    return new FrameLayout(
        sps.widthInMbs,
        sps.heightInMbs,
        sps.chroma,
        sps.lumaDepth,
        sps.chromaDepth,
        !sps.frameMbsOnly,
        sps.mbaff,
        sps.separatePlanes);
  }

  /** Returns the layout of progressive 8-bit 4:2:0. */
  public static FrameLayout basic(int columns, int rows) {
    return new FrameLayout(columns, rows, ChromaFormat.YUV420, 8, 8, false, false, false);
  }

  /** Returns whether samples are held in shorts. */
  public boolean isWide() {
    return lumaDepth > 8 || chromaDepth > 8;
  }

  /** Returns the depth of the deepest plane. */
  public int depth() {
    return Math.max(lumaDepth, chromaDepth);
  }

  /** Returns how many pictures are coded for each frame or field: 3 with separate planes. */
  public int codedPlanes() {
    return separatePlanes ? 3 : 1;
  }

  /** Returns roughly how many bytes a frame takes, with its motion. */
  public long sizeBytes() {
    long samples = 256L + (512 >> (chroma.shiftX() + chroma.shiftY())) + (separatePlanes ? 384 : 0);
    long motion = 146L * (hasFields ? 2 : 1) * (separatePlanes ? 4 : 1);
    return samples * (isWide() ? 2 : 1) * (columns + 4) * (rows + 4) + motion * columns * rows;
  }

  /** Spelt out because a record's own comparison takes tens of milliseconds to set up. */
  public boolean isSameAs(FrameLayout other) {
    return columns == other.columns
        && rows == other.rows
        && chroma == other.chroma
        && lumaDepth == other.lumaDepth
        && chromaDepth == other.chromaDepth
        && hasFields == other.hasFields
        && mbaff == other.mbaff
        && separatePlanes == other.separatePlanes;
  }
}
