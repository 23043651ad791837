package io.mend264.tools.internal.common;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecoderOptions;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Adds up what each method filled, for a user who chose one and may think that it did the work. */
public final class MethodShares {
  private final Map<String, Double> filled = new TreeMap<>();

  /** Starts from zero. */
  public MethodShares() {}

  /** Counts one picture. */
  public void add(DamageReport damage) {
    damage.macroblocksByMethod().forEach((name, count) -> filled.merge(name, count, Double::sum));
  }

  /** Prints the shares if the options name a method, with a warning for one that filled nothing. */
  public void print(DecoderOptions options) {
    double total = filled.values().stream().mapToDouble(Double::doubleValue).sum();
    if (total == 0 || (options.concealer().isEmpty() && options.temporalConcealer().isEmpty())) {
      return;
    }
    StringJoiner shares = new StringJoiner(", ", "Lost macroblocks filled by: ", ".");
    filled.forEach(
        (name, count) -> shares.add(name + " " + Messages.decimal(100 * count / total, 1) + " %"));
    System.err.println(shares);
    options
        .concealer()
        .ifPresent(
            method -> warnIfIdle(method.name(), "to use it for every loss, add --temporal off"));
    options
        .temporalConcealer()
        .ifPresent(method -> warnIfIdle(method.name(), "it needs a picture before the loss"));
  }

  private void warnIfIdle(String method, String remedy) {
    if (filled.getOrDefault(method, 0.0) == 0) {
      Messages.warn("the method " + method + " filled none of the lost macroblocks; " + remedy);
    }
  }
}
