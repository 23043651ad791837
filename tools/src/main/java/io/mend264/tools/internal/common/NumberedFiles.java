package io.mend264.tools.internal.common;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A series of files named by a pattern such as {@code out/%04d.png}. */
public final class NumberedFiles {
  /** Follows a name that has no place for a number, to make an error message. */
  public static final String NOT_NUMBERED =
      " can hold only one picture; number them, as in %04d.png";

  private static final Pattern FIELD = Pattern.compile("%(\\d{0,2})d");

  private final Path pattern;
  private final String before;
  private final String after;
  private final int digits;

  private NumberedFiles(Path pattern, String name, Matcher field) {
    this.pattern = pattern;
    this.before = name.substring(0, field.start());
    this.after = name.substring(field.end());
    this.digits = field.group(1).isEmpty() ? 0 : Integer.parseInt(field.group(1));
  }

  /** Returns the series, if the file's name has a {@code %d} or {@code %0Nd} in it. */
  public static Optional<NumberedFiles> of(Path pattern) {
    String name = String.valueOf(pattern.getFileName());
    Matcher field = FIELD.matcher(name);
    return field.find() ? Optional.of(new NumberedFiles(pattern, name, field)) : Optional.empty();
  }

  /** Returns one file of the series. */
  public Path get(long number) {
    String text = Long.toString(number);
    return pattern.resolveSibling(
        before + "0".repeat(Math.max(0, digits - text.length())) + text + after);
  }
}
