package io.mend264.tools.internal.common;

import io.mend264.core.Frame;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/**
 * A picture's size. An option of this type takes {@code WxH}.
 *
 * @param width in pixels
 * @param height in pixels
 */
public record Size(int width, int height) {
  /** The longest side of a raw picture; level 6.2 allows 16,880 pixels. */
  public static final int MAX_SIDE = 32768;

  /** Returns a frame's size. */
  public static Size of(Frame frame) {
    return new Size(frame.width(), frame.height());
  }

  /** Parses an option's value. */
  public static Size parse(String text) {
    Matcher sides = Pattern.compile("(\\d{1,5})[xX](\\d{1,5})").matcher(text.strip());
    if (sides.matches()) {
      Size size = new Size(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)));
      if (size.isUsable()) {
        return size;
      }
    }
    throw new TypeConversionException(
        "'" + text + "' is not a size such as 352x288, with sides from 1 to " + MAX_SIDE);
  }

  /** Returns whether both sides are from 1 to {@link #MAX_SIDE}. */
  public boolean isUsable() {
    return Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE;
  }

  /** Returns whether a frame has this size. */
  public boolean fits(Frame frame) {
    return frame.width() == width && frame.height() == height;
  }

  /** Returns the number of bytes in an I420 picture. */
  public long i420Bytes() {
    return (long) width * height + 2L * ((width + 1) / 2) * ((height + 1) / 2);
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
