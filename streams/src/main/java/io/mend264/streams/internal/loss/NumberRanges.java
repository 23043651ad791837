package io.mend264.streams.internal.loss;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A set of picture numbers such as {@code 0,5-9,30-} or {@code 5-/10}. Immutable. */
public final class NumberRanges {
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,18})(?:\\s*([-\\x{2013}])\\s*(\\d{1,18})?\\s*(?:/\\s*(\\d{1,9}))?)?");

  /** Every number. */
  public static final NumberRanges ALL = parse("all");

  private final List<Range> ranges;

  private NumberRanges(List<Range> ranges) {
    this.ranges = ranges;
  }

  /**
   * Parses {@code all}, or a list of {@code N}, {@code A-B} and {@code A-}, where a range may end
   * in {@code /STEP}.
   *
   * @throws IllegalArgumentException for anything else
   */
  public static NumberRanges parse(String text) {
    if (text.strip().equalsIgnoreCase("all")) {
      return new NumberRanges(List.of(new Range(0, Long.MAX_VALUE, 1)));
    }
    List<Range> ranges = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      Matcher match = RANGE.matcher(item.strip());
      if (!match.matches()) {
        throw notRange(item);
      }
      long first = Long.parseLong(match.group(1));
      long open = match.group(2) == null ? first : Long.MAX_VALUE;
      long last = match.group(3) == null ? open : Long.parseLong(match.group(3));
      long step = match.group(4) == null ? 1 : Long.parseLong(match.group(4));
      if (last < first || step == 0) {
        throw notRange(item);
      }
      ranges.add(new Range(first, last, step));
    }
    return new NumberRanges(ranges);
  }

  private static IllegalArgumentException notRange(String item) {
    return new IllegalArgumentException(
        TextLine.quote(item.strip()) + " is not a range of pictures; write 3, 5-9, 1- or 5-/10");
  }

  /** Returns whether a number is in the set. */
  public boolean contains(long number) {
    return ranges.stream()
        .anyMatch(r -> number >= r.first && number <= r.last && (number - r.first) % r.step == 0);
  }

  @Override
  public String toString() {
    return ranges.toString();
  }

  private record Range(long first, long last, long step) {}
}
