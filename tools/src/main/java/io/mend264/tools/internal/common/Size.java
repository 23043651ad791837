package io.mend264.tools.internal.common;

import io.mend264.core.Frame;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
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

  /** Returns the size in a name such as {@code bus_352x288.yuv} or {@code bus_cif.yuv}, or null. */
  public static @Nullable Size inName(Path file) {
    Matcher size =
        Pattern.compile(
                "(?<!\\d)([1-9]\\d{0,3}x[1-9]\\d{0,3})(?!\\d)|(?<![a-z\\d])(q?cif)(?![a-z])")
            .matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
    if (!size.find()) {
      return null;
    }
    if (size.group(1) != null) {
      return parse(size.group(1));
    }
    return size.group(2).equals("cif") ? new Size(352, 288) : new Size(176, 144);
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
