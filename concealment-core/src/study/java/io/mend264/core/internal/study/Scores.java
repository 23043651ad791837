package io.mend264.core.internal.study;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.LossPattern;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.Workers;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Measures spatial methods on grey pictures, on one thread. PSNR is over the whole picture. */
final class Scores {
  /** The last count gives the final quality; Seiler and Kaup stop there too. */
  private static final int[] ITERATIONS = {10, 20, 30, 40, 55, 75, 100, 140, 200};

  private static final double SHORTFALL_DB = 0.25;

  private static final long WARM_UP_NS = 1_500_000_000L;

  private Scores() {}

  /** Prints a line for each of the comma-separated methods, each written NAME:KEY=VALUE:... */
  static void print(String patternText, String methods, List<Plane> pictures) {
    LossPattern pattern = LossPattern.parse(patternText, 0);
    for (String text : methods.split(",", -1)) {
      Concealer method = parse(text);
      warmUp(method, pattern, pictures.get(0).crop(0, 0, 80, 80));
      double[] scores = new double[pictures.size()];
      double spentMs = 0;
      int blocks = 0;
      for (int i = 0; i < scores.length; i++) {
        LossMask mask = mask(pattern, pictures.get(i));
        Plane result = concealed(Concealers.named("none"), mask, pictures.get(i));
        long startNs = cpuTimeNs();
        method.conceal(result, mask, Workers.serial());
        spentMs += (cpuTimeNs() - startNs) / 1e6;
        blocks += mask.blocks().lostCount();
        scores[i] = Quality.psnr(pictures.get(i), result);
      }
      System.out.printf(
          Locale.ROOT,
          "%-10s %.2f dB %8.3f ms per macroblock ",
          text,
          Arrays.stream(scores).average().orElseThrow(),
          spentMs / blocks);
      Arrays.stream(scores).forEach(score -> System.out.printf(Locale.ROOT, " %.2f", score));
      System.out.println();
    }
  }

  private static void warmUp(Concealer method, LossPattern pattern, Plane picture) {
    long endNs = cpuTimeNs() + WARM_UP_NS;
    while (cpuTimeNs() < endNs) {
      concealed(method, mask(pattern, picture), picture);
    }
  }

  private static long cpuTimeNs() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private static Concealer parse(String text) {
    String[] parts = text.split(":", -1);
    Map<String, String> values = new HashMap<>();
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      values.put(pair[0], pair.length == 2 ? pair[1] : "");
    }
    return Concealers.named(parts[0]).with(values);
  }

  /** Prints how soon each method comes near its own final PSNR, on isolated losses. */
  static void printIterations(List<Plane> pictures) {
    double ratios = 0;
    for (Plane picture : pictures) {
      double single = iterationsNeeded("fse", picture);
      double multiple = iterationsNeeded("muse", picture);
      System.out.printf(
          Locale.ROOT, "fse %3.0f  muse %3.0f  ratio %.2f%n", single, multiple, single / multiple);
      ratios += single / multiple;
    }
    System.out.printf(Locale.ROOT, "mean ratio %.2f%n", ratios / pictures.size());
  }

  /** Interpolates linearly between the counts that were tried. */
  private static double iterationsNeeded(String name, Plane picture) {
    LossPattern isolated = LossPattern.parse("isolated", 0);
    double[] scores =
        Arrays.stream(ITERATIONS)
            .mapToDouble(count -> psnr(parse(name + ":iterations=" + count), isolated, picture))
            .toArray();
    double goal = scores[scores.length - 1] - SHORTFALL_DB;
    int i = 0;
    while (scores[i] < goal) {
      i++;
    }
    if (i == 0) {
      return ITERATIONS[0];
    }
    double share = (goal - scores[i - 1]) / (scores[i] - scores[i - 1]);
    return ITERATIONS[i - 1] + share * (ITERATIONS[i] - ITERATIONS[i - 1]);
  }

  private static LossMask mask(LossPattern pattern, Plane picture) {
    LossMap map = pattern.map(picture.width() / 16, picture.height() / 16, 0);
    return LossMask.ofBlocks(map, 16, picture.width(), picture.height());
  }

  /** Returns a copy of a picture whose losses were wiped and then concealed. */
  static Plane concealed(Concealer method, LossMask mask, Plane picture) {
    Plane result = picture.copy();
    Concealers.named("none").conceal(result, mask, Workers.serial());
    method.conceal(result, mask, Workers.serial());
    return result;
  }

  private static double psnr(Concealer method, LossPattern pattern, Plane picture) {
    return Quality.psnr(picture, concealed(method, mask(pattern, picture), picture));
  }
}
