package io.mend264.streams.internal.encode;

import static io.mend264.streams.internal.loss.TextLine.quote;

import io.mend264.streams.internal.loss.TextLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a picture's macroblocks are dealt to slice groups (FMO). Immutable. */
public final class SliceGroupLayout {
  static final int INTERLEAVED = 0;
  static final int DISPERSED = 1;
  static final int EXPLICIT = 6;

  /** One group, which is no FMO. */
  public static final SliceGroupLayout NONE = new SliceGroupLayout(INTERLEAVED, 1, List.of());

  private static final Pattern NAMED = Pattern.compile("(dispersed|interleaved)\\s*:\\s*([2-8])");

  private final int mapType;
  private final int count;
  private final List<String> explicitRows;

  private SliceGroupLayout(int mapType, int count, List<String> explicitRows) {
    this.mapType = mapType;
    this.count = count;
    this.explicitRows = explicitRows;
  }

  /**
   * Parses {@code none}, {@code dispersed:N}, or {@code interleaved:N}, which deals whole rows.
   *
   * @throws IllegalArgumentException for anything else
   */
  public static SliceGroupLayout parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.equals("none")) {
      return NONE;
    }
    Matcher named = NAMED.matcher(lower);
    if (!named.matches()) {
      throw new IllegalArgumentException(
          quote(text)
              + " is not a layout; use none, dispersed:N or interleaved:N with N from 2 to 8,"
              + " or map:FILE");
    }
    int type = named.group(1).equals("dispersed") ? DISPERSED : INTERLEAVED;
    return new SliceGroupLayout(type, Integer.parseInt(named.group(2)), List.of());
  }

  /** Also parses {@code map:FILE}, whose relative path starts from {@code folder}. */
  public static SliceGroupLayout parse(String text, Path folder) throws IOException {
    if (!text.regionMatches(true, 0, "map:", 0, 4)) {
      return parse(text);
    }
    return read(folder.resolve(text.substring(4).strip()));
  }

  /** Reads an explicit map. */
  public static SliceGroupLayout read(Path file) throws IOException {
    return explicit(file.toString(), TextLine.read(file));
  }

  /** Reads a digit for each macroblock: a line for each row, or one for each macroblock. */
  static SliceGroupLayout explicit(String file, List<TextLine> lines) throws IOException {
    List<String> rows = new ArrayList<>();
    for (TextLine line : lines) {
      if (line.text().matches("format_version\\s*=\\s*1")) {
        continue;
      }
      String row = line.text().replaceAll("[ ,;\"]", "");
      if (!row.matches("[0-7]*")) {
        throw line.mistake(
            quote(row.replaceFirst("[0-7]*", "")) + " is not a slice group; use the digits 0 to 7");
      }
      if (!row.isEmpty()) {
        if (!rows.isEmpty() && row.length() != rows.get(0).length()) {
          throw line.mistake(
              "this row has "
                  + row.length()
                  + " macroblocks and the first "
                  + rows.get(0).length());
        }
        rows.add(row);
      }
    }
    int count = String.join("", rows).chars().max().orElse('0') - '0' + 1;
    if (count < 2) {
      throw new IOException(file + " names fewer than two slice groups; use the layout none");
    }
    return new SliceGroupLayout(EXPLICIT, count, rows);
  }

  /** Returns the layout as {@code PictureUnits} names it. */
  public String layout() {
    if (count == 1) {
      return "none";
    }
    return (mapType == EXPLICIT ? "other:" : mapType == DISPERSED ? "dispersed:" : "interleaved:")
        + count;
  }

  int mapType() {
    return mapType;
  }

  int count() {
    return count;
  }

  /** Returns each macroblock's group (8.2.2.1, 8.2.2.2 and 8.2.2.7). */
  int[] map(int columns, int rows) {
    if (mapType == EXPLICIT) {
      int across = explicitRows.get(0).length();
      int down = explicitRows.size();
      boolean flat = across == 1 || down == 1;
      if (across * down != columns * rows || (across != columns && !flat)) {
        throw new IllegalArgumentException(
            "the group map has %sx%s macroblocks and the pictures have %sx%s; make them agree"
                .formatted(across, down, columns, rows));
      }
      return String.join("", explicitRows).chars().map(digit -> digit - '0').toArray();
    }
    int[] map = new int[columns * rows];
    for (int address = 0; address < map.length; address++) {
      int row = address / columns;
      map[address] = (mapType == DISPERSED ? address % columns + row * count / 2 : row) % count;
    }
    return map;
  }

  @Override
  public String toString() {
    return layout() + (mapType == EXPLICIT ? " " + explicitRows : "");
  }
}
