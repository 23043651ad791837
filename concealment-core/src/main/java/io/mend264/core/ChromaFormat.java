package io.mend264.core;

/** How densely a picture's chroma is sampled. The order is that of {@code chroma_format_idc}. */
public enum ChromaFormat {
  /** No chroma. A frame of this format has mid-grey chroma planes of the size of 4:2:0. */
  MONOCHROME("4:0:0", 1, 1),
  /** Half the width and half the height of luma. */
  YUV420("4:2:0", 1, 1),
  /** Half the width of luma. */
  YUV422("4:2:2", 1, 0),
  /** The size of luma. RGB video has this format, with its planes in the order G, B, R. */
  YUV444("4:4:4", 0, 0);

  private final String label;
  private final int shiftX;
  private final int shiftY;

  ChromaFormat(String label, int shiftX, int shiftY) {
    this.label = label;
    this.shiftX = shiftX;
    this.shiftY = shiftY;
  }

  /** Returns the usual notation, such as {@code 4:2:0}. */
  public String label() {
    return label;
  }

  /** Returns by how many bits a luma column is shifted right to give the chroma column. */
  public int shiftX() {
    return shiftX;
  }

  /** Returns by how many bits a luma row is shifted right to give the chroma row. */
  public int shiftY() {
    return shiftY;
  }

  /** Returns the width of a chroma plane, rounded up. */
  public int chromaWidth(int lumaWidth) {
    return (lumaWidth + shiftX) >> shiftX;
  }

  /** Returns the height of a chroma plane, rounded up. */
  public int chromaHeight(int lumaHeight) {
    return (lumaHeight + shiftY) >> shiftY;
  }
}
