package io.mend264.tools.internal.experiment;

import io.mend264.tools.internal.experiment.Manifest.Condition;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** The runs of a sweep, reduced to what means over seeds and conditions need. */
final class Summary {
  private final List<Condition> conditions;
  private final List<String> methods;
  private final List<Long> seeds;
  private final Map<Key, Cell> cells = new HashMap<>();

  private record Key(Condition condition, String method) {}

  /** The runs of one method under one condition. */
  static final class Cell {
    private final Run firstRun;
    private final double nominalRate;
    private final long streamBytes;
    private final Map<Long, double[]> bySeed = new LinkedHashMap<>();
    private final double[] psnrSums;
    private final double[] cleanPsnr;
    private long exactPictures;

    private Cell(Run run, RunResult result) {
      firstRun = run;
      nominalRate = result.nominalRate();
      streamBytes = result.streamBytes();
      psnrSums = new double[result.pictures().size()];
      cleanPsnr = result.pictures().stream().mapToDouble(s -> Metric.psnr(s.cleanMse())).toArray();
    }

    Run firstRun() {
      return firstRun;
    }

    double nominalRate() {
      return nominalRate;
    }

    long streamBytes() {
      return streamBytes;
    }

    int seeds() {
      return bySeed.size();
    }

    double[] psnrByPicture() {
      return Arrays.stream(psnrSums).map(sum -> sum / seeds()).toArray();
    }

    double[] cleanPsnrByPicture() {
      return cleanPsnr.clone();
    }

    /** A loss that ignores the seed is run once, and that run stands for every seed. */
    @SuppressWarnings("EnumOrdinal")
    private double value(long seed, Metric metric) {
      double[] values = bySeed.getOrDefault(seed, bySeed.get(firstRun.seed()));
      return Objects.requireNonNull(values)[metric.ordinal()];
    }
  }

  /** Leaves out the methods that failed, whose means would be over other runs. */
  Summary(Manifest manifest, Set<String> failed) {
    conditions = manifest.conditions();
    methods = manifest.methods().stream().filter(method -> !failed.contains(method)).toList();
    seeds = manifest.seeds();
  }

  void add(Run run, RunResult result) {
    Cell cell =
        cells.computeIfAbsent(new Key(run.condition(), run.method()), key -> new Cell(run, result));
    cell.bySeed.put(
        run.seed(),
        Arrays.stream(Metric.values()).mapToDouble(m -> m.of(result.pictures())).toArray());
    for (int picture = 0; picture < cell.psnrSums.length; picture++) {
      double psnr = Metric.psnr(result.pictures().get(picture).mse());
      cell.psnrSums[picture] += psnr;
      cell.exactPictures += psnr == Metric.MAX_PSNR ? 1 : 0;
    }
  }

  List<Condition> conditions() {
    return conditions;
  }

  List<String> methods() {
    return methods;
  }

  Cell cell(Condition condition, String method) {
    return Objects.requireNonNull(cells.get(new Key(condition, method)));
  }

  /** Returns a cell of the condition, for what does not depend on the method. */
  Cell anyCell(Condition condition) {
    return cell(condition, methods.get(0));
  }

  /** Returns the methods, highest mean PSNR first. */
  List<String> ranking() {
    return methods.stream()
        .sorted(Comparator.comparingDouble(m -> -estimate(conditions, m, Metric.PSNR).mean()))
        .toList();
  }

  /** Averages over the conditions for each seed, then estimates over the seeds. */
  Estimate estimate(List<Condition> over, String method, Metric metric) {
    return overSeeds(over, seed -> mean(over, method, seed, metric));
  }

  /** Pairs two methods by seed. Both met the same losses, whose luck therefore cancels. */
  Estimate psnrGain(List<Condition> over, String method, String baseline) {
    return overSeeds(
        over,
        seed -> mean(over, method, seed, Metric.PSNR) - mean(over, baseline, seed, Metric.PSNR));
  }

  /** Returns whether two methods have the same error in every run. */
  boolean areTied(String method, String other) {
    return conditions.stream()
        .allMatch(
            condition ->
                seeds.stream()
                    .allMatch(
                        seed ->
                            cell(condition, method).value(seed, Metric.PSNR_POOLED)
                                == cell(condition, other).value(seed, Metric.PSNR_POOLED)));
  }

  /**
   * Returns the share of a method's pictures that equal the input's, as its mean PSNR weighs them.
   */
  double exactShare(String method) {
    return conditions.stream()
        .map(condition -> cell(condition, method))
        .mapToDouble(cell -> (double) cell.exactPictures / cell.seeds() / cell.psnrSums.length)
        .average()
        .orElse(0);
  }

  private Estimate overSeeds(List<Condition> over, ToDoubleFunction<Long> measure) {
    boolean random = over.stream().anyMatch(condition -> anyCell(condition).seeds() > 1);
    return Estimate.of(
        seeds.stream().limit(random ? seeds.size() : 1).mapToDouble(measure).toArray());
  }

  private double mean(List<Condition> over, String method, long seed, Metric metric) {
    return Estimate.of(
            over.stream().mapToDouble(c -> cell(c, method).value(seed, metric)).toArray())
        .mean();
  }
}
