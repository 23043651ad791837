package io.mend264.core;

import java.util.SplittableRandom;

/**
 * A rule that says which macroblocks of a picture are lost. With column x and row y from 0:
 *
 * <ul>
 *   <li>{@code isolated}: y odd and x even, none on the picture's border
 *   <li>{@code interleaved}: y odd, the last row kept
 *   <li>{@code checkerboard}: x + y odd
 *   <li>{@code dispersed:N:G}: group G of H.264's slice group map type 1 with N groups
 *   <li>{@code random:RATE}: each macroblock independently, with a probability from 0 to 1
 * </ul>
 *
 * <p>Immutable.
 */
public final class LossPattern {
  private static final int MAX_SLICE_GROUPS = 8;

  private enum Kind {
    ISOLATED,
    INTERLEAVED,
    DISPERSED,
    RANDOM
  }

  private final String text;
  private final Kind kind;
  private final int groups;
  private final int group;
  private final double rate;
  private final long seed;

  private LossPattern(String text, Kind kind, int groups, int group, double rate, long seed) {
    this.text = text;
    this.kind = kind;
    this.groups = groups;
    this.group = group;
    this.rate = rate;
    this.seed = seed;
  }

  /**
   * Returns the pattern that {@code text} names. Only {@code random} uses the seed.
   *
   * @throws IllegalArgumentException with a message for the user, if the text names no pattern
   */
  public static LossPattern parse(String text, long seed) {
    String[] parts = text.split(":", -1);
    boolean hasArguments = parts[0].equals("dispersed") || parts[0].equals("random");
    return switch (hasArguments ? parts[0] : text) {
      case "isolated" -> new LossPattern(text, Kind.ISOLATED, 0, 0, 0, seed);
      case "interleaved" -> new LossPattern(text, Kind.INTERLEAVED, 0, 0, 0, seed);
      case "checkerboard" -> new LossPattern(text, Kind.DISPERSED, 2, 1, 0, seed);
      case "dispersed" -> dispersed(text, parts);
      case "random" -> random(text, parts, seed);
      default ->
          throw new IllegalArgumentException(
              "unknown loss pattern '"
                  + text
                  + "': use isolated, interleaved, checkerboard, dispersed:N:G or random:RATE");
    };
  }

  private static LossPattern dispersed(String text, String[] parts) {
    if (parts.length == 3 && parts[1].matches("[0-9]") && parts[2].matches("[0-9]")) {
      int groups = Integer.parseInt(parts[1]);
      int group = Integer.parseInt(parts[2]);
      if (groups >= 2 && groups <= MAX_SLICE_GROUPS && group < groups) {
        return new LossPattern(text, Kind.DISPERSED, groups, group, 0, 0);
      }
    }
    throw new IllegalArgumentException(
        "bad loss pattern '" + text + "': dispersed:N:G needs N from 2 to 8 and G from 0 to N-1");
  }

  private static LossPattern random(String text, String[] parts, long seed) {
    if (parts.length == 2 && parts[1].matches("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE]-?[0-9]+)?")) {
      double rate = Double.parseDouble(parts[1]);
      if (rate <= 1) {
        return new LossPattern(text, Kind.RANDOM, 0, 0, rate, seed);
      }
    }
    throw new IllegalArgumentException(
        "bad loss pattern '" + text + "': random:RATE needs a rate from 0 to 1, as in random:0.1");
  }

  /**
   * Returns the losses of one picture. They depend on the arguments and the seed alone, so pictures
   * may be asked for in any order; only {@code random} differs from picture to picture.
   */
  public LossMap map(int columns, int rows, long pictureIndex) {
    if (kind == Kind.RANDOM) {
      // Mixing the seed first keeps seed s, picture p + 1 apart from seed s + 1, picture p.
      SplittableRandom random =
          new SplittableRandom(new SplittableRandom(seed).nextLong() + pictureIndex).split();
      return LossMap.of(columns, rows, address -> random.nextDouble() < rate);
    }
    return LossMap.of(
        columns, rows, address -> isLost(address % columns, address / columns, columns, rows));
  }

  private boolean isLost(int x, int y, int columns, int rows) {
    if (kind == Kind.DISPERSED) {
      return (x + y * groups / 2) % groups == group; // H.264 8.2.2.2
    }
    boolean lostRow = y % 2 == 1 && y < rows - 1;
    return lostRow && (kind == Kind.INTERLEAVED || (x % 2 == 0 && x > 0 && x < columns - 1));
  }

  /** Returns the text that this pattern was parsed from. */
  @Override
  public String toString() {
    return text;
  }
}
