package io.mend264.tools.internal.common;

import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The layout of a picture's samples.
 *
 * @param chroma the size of the chroma planes
 * @param lumaDepth the bits of a luma sample
 * @param chromaDepth the bits of a chroma sample
 * @param rgb whether the planes are G, B and R
 */
public record PixelFormat(ChromaFormat chroma, int lumaDepth, int chromaDepth, boolean rgb) {
  /** 8-bit 4:2:0. */
  public static final PixelFormat I420 = new PixelFormat(ChromaFormat.YUV420, 8, 8, false);

  /** Returns the format of some samples, whose matrix is given as in table E-5. */
  public static PixelFormat of(SampleFrame frame, int matrix) {
    return new PixelFormat(
        frame.chroma() == ChromaFormat.MONOCHROME ? ChromaFormat.YUV420 : frame.chroma(),
        frame.luma().bitDepth(),
        frame.cb().bitDepth(),
        matrix == 0 && frame.chroma() == ChromaFormat.YUV444);
  }

  /** Parses FFmpeg's name of a planar format, or throws {@link IllegalArgumentException}. */
  public static PixelFormat parse(String text) {
    Matcher parts =
        Pattern.compile("(?:yuvj?(420|422|444)p|(gbrp|gray))(?:(8|9|1[0-4])(?:le)?)?")
            .matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a format such as yuv420p, yuv422p10le, gray or gbrp");
    }
    int depth = parts.group(3) == null ? 8 : Integer.parseInt(parts.group(3));
    if ("gray".equals(parts.group(2))) {
      return new PixelFormat(ChromaFormat.MONOCHROME, depth, depth, false);
    }
    boolean rgb = parts.group(1) == null;
    ChromaFormat chroma = ChromaFormat.valueOf("YUV" + (rgb ? "444" : parts.group(1)));
    return new PixelFormat(chroma, depth, depth, rgb);
  }

  /** Returns the nearest format that Y4M has and that loses no bit of YCbCr. */
  public PixelFormat forY4m() {
    int deepest = Math.max(lumaDepth, chromaDepth);
    int depth = deepest > 10 ? (deepest + 1) & ~1 : deepest;
    return new PixelFormat(chroma, depth, depth, false);
  }

  /** Returns the format in which this one and another can be compared. */
  public PixelFormat commonWith(PixelFormat other) {
    return new PixelFormat(
        chroma.compareTo(other.chroma) < 0 ? chroma : other.chroma,
        Math.max(lumaDepth, other.lumaDepth),
        Math.max(chromaDepth, other.chromaDepth),
        rgb && other.rgb);
  }

  /** Returns whether a file has two bytes for each sample. */
  public boolean isWide() {
    return Math.max(lumaDepth, chromaDepth) > 8;
  }

  /** Returns the number of bytes that a picture has in a file. */
  public long bytes(Size size) {
    long chromaSamples =
        chroma == ChromaFormat.MONOCHROME
            ? 0
            : 2L * chroma.chromaWidth(size.width()) * chroma.chromaHeight(size.height());
    return ((long) size.width() * size.height() + chromaSamples) * (isWide() ? 2 : 1);
  }

  /** Returns a new frame of this format. */
  public SampleFrame allocate(Size size) {
    return SampleFrame.allocate(size.width(), size.height(), chroma, lumaDepth, chromaDepth);
  }

  /** Returns FFmpeg's name of the format, or a description if it has none. */
  @Override
  public String toString() {
    String layout = rgb ? "gbrp" : "yuv" + chroma.label().replace(":", "") + "p";
    if (chroma == ChromaFormat.MONOCHROME) {
      layout = "gray";
    }
    if (lumaDepth != chromaDepth) {
      return layout + " with " + lumaDepth + "-bit luma and " + chromaDepth + "-bit chroma";
    }
    return isWide() ? layout + lumaDepth + "le" : layout;
  }
}
