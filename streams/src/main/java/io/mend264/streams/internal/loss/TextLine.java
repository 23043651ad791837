package io.mend264.streams.internal.loss;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A line of a text file that a person wrote, without its comment and surrounding spaces.
 *
 * @param file the file's name, for messages
 * @param number the line's number, from 1
 * @param text what the line says; never empty
 * @param whole the line with its comment, for values that may hold a number sign
 */
public record TextLine(String file, int number, String text, String whole) {
  private static final int MAX_BYTES = 256 << 20;
  private static final int MAX_QUOTED = 40;
  private static final int UNDECODABLE = 0xfffd;

  /** A spreadsheet's #N/A or #REF! is a mistake to report, and not a comment. */
  private static final Pattern COMMENT =
      Pattern.compile("(^|\\s)#(?!N/A|(DIV/0|NAME|NULL|NUM|REF|VALUE)[!?]).*", Pattern.DOTALL);

  private static final Pattern ODD_SPACE = Pattern.compile("[\\p{Zs}\\t]");

  /** Byte-order marks, zero-width spaces and the end-of-file mark of DOS. */
  private static final Pattern INVISIBLE = Pattern.compile("[\\x{feff}\\x{200b}\\x1a]");

  /** Reads the lines that say something, from UTF-8, UTF-16 or UTF-32 with any line ending. */
  public static List<TextLine> read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder; name a text file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException(file + " is larger than 256 MiB; name a text file");
      }
      return of(file.toString(), bytes);
    }
  }

  /** Splits the content of a file as {@link #read} does. */
  public static List<TextLine> of(String file, byte[] content) throws IOException {
    String whole = INVISIBLE.matcher(new String(content, charsetOf(content))).replaceAll("");
    List<TextLine> lines = new ArrayList<>();
    int number = 0;
    for (String raw : whole.lines().toList()) {
      number++;
      String spaced = ODD_SPACE.matcher(raw).replaceAll(" ");
      String text = COMMENT.matcher(spaced).replaceFirst("");
      if (!text.isBlank()) {
        TextLine line = new TextLine(file, number, text.strip(), spaced.strip());
        line.requireDecoded(text);
        lines.add(line);
      }
    }
    return lines;
  }

  /** These files start with an ASCII character, so zero bytes give away a missing mark. */
  private static Charset charsetOf(byte[] content) {
    if (content.length < 2) {
      return UTF_8;
    }
    int first = (content[0] & 0xff) << 8 | (content[1] & 0xff);
    if (first == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (first == 0xfffe || content[1] == 0) {
      boolean wide = content.length >= 4 && content[2] == 0 && content[3] == 0;
      return wide ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return first == 0xfeff || content[0] == 0 ? UTF_16BE : UTF_8;
  }

  /** Returns a user's text in quotes, short and printable enough for a one-line message. */
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  /** Returns a part of this line, or throws if the file's encoding has spoilt it. */
  public String requireDecoded(String part) throws IOException {
    if (part.indexOf(UNDECODABLE) >= 0) {
      throw mistake("this is not Unicode text; save the file as UTF-8");
    }
    return part;
  }

  /** Returns the exception for a mistake on this line. */
  public IOException mistake(String what) {
    return new IOException(file + ", line " + number + ": " + what);
  }
}
