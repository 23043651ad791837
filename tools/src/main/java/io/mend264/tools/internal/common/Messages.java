package io.mend264.tools.internal.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Locale;

/** The wording and the number formats of what commands print. */
public final class Messages {
  private Messages() {}

  /** Prints an error as one line on standard error. */
  public static void error(String text) {
    System.err.println("mend264: " + printable(Passwords.hide(text)));
  }

  /** Prints a warning as one line on standard error. */
  public static void warn(String text) {
    error("warning: " + text);
  }

  /** Prints a stack trace if the variable {@code MEND264_DEBUG} is set. */
  public static void debug(Throwable failure) {
    if (System.getenv("MEND264_DEBUG") != null) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      System.err.print(Passwords.hide(trace.toString()));
    }
  }

  /** Returns the cause and remedy of a failure; the JDK's own message is often just a path. */
  public static String describe(IOException e) {
    if (e instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder; check the path";
    }
    if (e instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied; check its permissions or use another path";
    }
    if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
      return e.getMessage() + ": a file is in the way; move it or use another path";
    }
    String message = e.getMessage();
    if (message == null) {
      return "input or output failed (" + e.getClass().getSimpleName() + "); check the files";
    }
    return switch (message) {
      case "No space left on device" -> "the disk is full; free some space or write elsewhere";
      case "File too large" ->
          "the file is larger than the disk or a limit allows; write elsewhere";
      default -> message;
    };
  }

  /** Returns whether a write failed because the program reading the pipe has gone. */
  public static boolean isClosedPipe(IOException e) {
    return String.valueOf(e.getMessage())
        .matches("(?is).*(broken pipe|pipe (is being|has been)).*");
  }

  /** Returns a count with its noun, such as "1 picture" or "2 pictures". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a number with a decimal point in every locale; "inf" if infinite, "-" for NaN. */
  public static String decimal(double value, int places) {
    if (Double.isNaN(value)) {
      return "-";
    }
    if (Double.isInfinite(value)) {
      return "inf";
    }
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }

  /** Returns a constant's name as users see it: {@code MISSING_SLICE} is "missing-slice". */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Messages quote files' names and contents, which must not break the line or steer a terminal.
   */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}+", " ");
  }
}
