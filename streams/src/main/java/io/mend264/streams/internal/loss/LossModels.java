package io.mend264.streams.internal.loss;

import static io.mend264.streams.internal.loss.TextLine.quote;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Random;

/** The loss models, by the names that users give them. */
public final class LossModels {
  /** Every form that {@link #parse} takes. */
  public static final String FORMS =
      "none, bernoulli:RATE, gilbert:RATE:BURST, group:G, dispersed:N:G, interleaved:N:G,"
          + " trace:FILE or bits:RATE";

  private static final int MAX_GROUPS = 8;

  private LossModels() {}

  /**
   * Returns the model of one of the {@link #FORMS}.
   *
   * @param folder what a trace's relative path starts from
   * @throws IllegalArgumentException if the text is none of them
   * @throws IOException if a trace cannot be read or has a mistake
   */
  public static LossModel parse(String text, Path folder) throws IOException {
    String[] parts = text.strip().split("\\s*:\\s*", -1);
    String name = parts[0].toLowerCase(Locale.ROOT);
    if (name.equals("trace") && parts.length > 1 && !parts[1].isEmpty()) {
      return LossTrace.read(folder.resolve(text.substring(text.indexOf(':') + 1).strip()));
    }
    return switch (name + "/" + (parts.length - 1)) {
      case "none/0" -> seed -> packet -> Fate.RECEIVED;
      case "bernoulli/1" -> new Bernoulli(rate(parts[1]));
      case "gilbert/2", "gilbert-elliott/2" -> new Gilbert(rate(parts[1]), number(parts[2]));
      case "bits/1" -> new BitErrors(rate(parts[1]));
      case "group/1" -> new Group("", whole("the slice group", parts[1], 0, MAX_GROUPS - 1));
      case "dispersed/2", "interleaved/2" -> {
        int groups = whole("the number of slice groups", parts[1], 2, MAX_GROUPS);
        yield new Group(name + ":" + groups, whole("the slice group", parts[2], 0, groups - 1));
      }
      default ->
          throw new IllegalArgumentException(quote(text) + " is not a loss model; use " + FORMS);
    };
  }

  private static double rate(String text) {
    double rate =
        text.endsWith("%")
            ? decimal(text.substring(0, text.length() - 1)).scaleByPowerOfTen(-2).doubleValue()
            : number(text);
    if (rate < 0 || rate > 1) {
      throw new IllegalArgumentException(
          "a rate is from 0 to 1, or a percentage such as 5%, not " + quote(text));
    }
    return rate;
  }

  private static double number(String text) {
    return decimal(text).doubleValue();
  }

  private static BigDecimal decimal(String text) {
    if (!text.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw new IllegalArgumentException(quote(text) + " is not a number; write it like 0.05");
    }
    return new BigDecimal(text.strip());
  }

  private static int whole(String what, String text, int min, int max) {
    int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          what + " must be from " + min + " to " + max + ", not " + quote(text));
    }
    return value;
  }

  /**
   * {@link Random}'s algorithm is fixed by its specification, but neighbouring seeds start almost
   * alike, so the seed goes through the SplitMix64 finaliser first.
   */
  private static Random generator(long seed) {
    long mixed = seed + 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return new Random(mixed ^ (mixed >>> 31));
  }

  private interface RandomModel extends LossModel {
    double probability();

    @Override
    default boolean isRandom() {
      return probability() > 0 && probability() < 1;
    }

    @Override
    default OptionalDouble rate() {
      return OptionalDouble.of(probability());
    }
  }

  private record Bernoulli(double probability) implements RandomModel {
    @Override
    public Channel open(long seed) {
      Random random = generator(seed);
      return packet -> Fate.lostIf(random.nextDouble() < probability);
    }
  }

  /** Two states: the good one loses nothing and the bad one everything. */
  private record Gilbert(double probability, double meanBurst) implements RandomModel {
    Gilbert {
      if (probability >= 1) {
        throw new IllegalArgumentException("a Gilbert-Elliott loss rate must be below 1");
      }
      // Bursts are at least one received packet apart, which bounds the rate.
      double shortest = Math.max(1, probability / (1 - probability));
      if (meanBurst < shortest - 1e-9) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "at this rate the mean burst must be at least %.2f packets",
                shortest));
      }
    }

    @Override
    public Channel open(long seed) {
      Random random = generator(seed);
      double stayBad = 1 - 1 / meanBurst;
      double turnBad = probability / (meanBurst * (1 - probability));
      return new Channel() {
        private double chance = probability;

        @Override
        public Fate next(Packet packet) {
          boolean lost = random.nextDouble() < chance;
          chance = lost ? stayBad : turnBad;
          return Fate.lostIf(lost);
        }
      };
    }
  }

  private record BitErrors(double probability) implements RandomModel {
    @Override
    public Channel open(long seed) {
      Random random = generator(seed);
      return packet -> {
        List<Integer> flipped = new ArrayList<>();
        for (double bit = gap(random); bit < packet.length() * 8.0; bit += 1 + gap(random)) {
          flipped.add((int) bit);
        }
        return new Fate(false, flipped);
      };
    }

    /** Draws the number of intact bits before an error, which is geometric and has no memory. */
    private double gap(Random random) {
      return probability == 0
          ? Double.POSITIVE_INFINITY
          : Math.floor(StrictMath.log1p(-random.nextDouble()) / StrictMath.log1p(-probability));
    }
  }

  /** One slice group, of any layout if {@code requiredLayout} is empty. */
  private record Group(String requiredLayout, int group) implements LossModel {
    @Override
    public Channel open(long seed) {
      return packet -> Fate.lostIf(packet.unit().sliceGroup() == group);
    }

    @Override
    public boolean suits(String layout) {
      if (!requiredLayout.isEmpty()) {
        return layout.equals(requiredLayout);
      }
      int colon = layout.indexOf(':');
      return group < (colon < 0 ? 1 : Integer.parseInt(layout.substring(colon + 1)));
    }
  }
}
