package io.mend264.tools.internal.experiment;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.mend264.tools.internal.experiment.Manifest.Condition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Chooses and draws the report's charts. */
final class Figures {
  private static final String CLEAN = "no loss";

  private final Summary summary;
  private final List<String> ranking;
  private final Html html;

  /** A section's heading waits for its first chart, so that a section without any is left out. */
  private String pendingHeading = "";

  Figures(Summary summary, Html html) {
    this.summary = summary;
    this.ranking = summary.ranking();
    this.html = html;
  }

  static String describe(Condition condition) {
    return condition.input() + ", " + coding(condition) + ", loss " + condition.loss();
  }

  private static String coding(Condition condition) {
    return (isLossless(condition) ? "lossless" : "QP " + condition.qp()) + ", " + layout(condition);
  }

  private static String layout(Condition condition) {
    return condition.fmo().equals("none") ? "no FMO" : "FMO " + condition.fmo();
  }

  private static boolean isLossless(Condition condition) {
    return condition.qp().equals(Sweep.LOSSLESS);
  }

  static <K> Collection<List<Condition>> split(
      List<Condition> conditions, Function<Condition, K> key) {
    return conditions.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values();
  }

  /** Charts models that differ only in rate together, and the rest by the share that they cost. */
  void qualityAgainstLoss() throws IOException {
    begin("Quality against loss rate");
    for (List<Condition> coded : split(summary.conditions(), Figures::coding)) {
      List<Condition> rest = new ArrayList<>();
      for (List<Condition> family : split(coded, this::family)) {
        Collection<List<Condition>> points = split(family, Condition::loss);
        Condition first = family.get(0);
        if (points.size() < 2) {
          rest.addAll(family);
        } else if (family(first).startsWith("bits")) {
          String caption = coding(first) + ", bit errors";
          curves(points, "Bit errors per million", caption, point -> 1e6 * rate(point.get(0)));
        } else {
          String caption = coding(first) + ", loss " + family(first);
          curves(points, "Loss rate (%)", caption, point -> 100 * rate(point.get(0)));
        }
      }
      Collection<List<Condition>> others = split(rest, Condition::loss);
      if (others.size() > 1) {
        List<String> names = others.stream().map(point -> point.get(0).loss()).toList();
        String caption = coding(coded.get(0)) + ", losses " + String.join(", ", names);
        curves(others, "Pixels lost (%)", caption, this::lostPercent);
      }
    }
    end();
  }

  private double rate(Condition condition) {
    return summary.anyCell(condition).nominalRate();
  }

  private double lostPercent(List<Condition> point) {
    return 100 * summary.estimate(point, ranking.get(0), Metric.LOST_SHARE).mean();
  }

  /** Returns the loss with its rate, which is its first number, left open. */
  private String family(Condition condition) {
    return Double.isNaN(rate(condition))
        ? condition.loss()
        : condition.loss().toLowerCase(Locale.ROOT).replaceFirst(":\\s*[\\d.][^:]*", ":RATE");
  }

  void qualityAgainstQp() throws IOException {
    begin("Quality against QP");
    List<Condition> lossy = summary.conditions().stream().filter(c -> !isLossless(c)).toList();
    for (List<Condition> same : split(lossy, c -> List.of(c.fmo(), c.loss()))) {
      Collection<List<Condition>> points = split(same, Condition::qp);
      if (points.size() > 1) {
        String caption = layout(same.get(0)) + ", loss " + same.get(0).loss();
        curves(points, "QP", caption, point -> Integer.parseInt(point.get(0).qp()));
      }
    }
    end();
  }

  private void curves(
      Collection<List<Condition>> points,
      String across,
      String caption,
      ToDoubleFunction<List<Condition>> position)
      throws IOException {
    double[] xs = points.stream().mapToDouble(position).toArray();
    List<Condition> first = points.iterator().next();
    String inputs =
        first.size() == 1 ? first.get(0).input() : "mean of " + first.size() + " inputs";
    String about = inputs + ", " + caption + ".";
    String baseline = summary.methods().get(0);
    Chart quality = new Chart(across, "PSNR (dB)");
    Chart gain = new Chart(across, "PSNR gain (dB)");
    if (across.equals("QP")) {
      quality.useWholeNumbersAcross();
      gain.useWholeNumbersAcross();
    }
    for (String method : ranking) {
      quality.addLine(
          method,
          style(method),
          xs,
          points.stream()
              .map(p -> summary.estimate(p, method, Metric.PSNR))
              .toArray(Estimate[]::new));
      gain.addLine(
          method,
          style(method),
          xs,
          points.stream().map(p -> summary.psnrGain(p, method, baseline)).toArray(Estimate[]::new));
    }
    draw(quality, "PSNR: " + about);
    if (ranking.size() > 1) {
      draw(gain, "Gain over " + baseline + " under the same losses: " + about);
    }
  }

  /** By the definition's order and not by rank, so that a method looks the same in every report. */
  private int style(String method) {
    return summary.methods().indexOf(method);
  }

  void propagation(List<Condition> conditions) throws IOException {
    begin("Error propagation over time");
    for (Condition condition : conditions) {
      double[] clean = summary.anyCell(condition).cleanPsnrByPicture();
      if (clean.length < 2) {
        continue;
      }
      double[] xs = IntStream.range(0, clean.length).asDoubleStream().toArray();
      Chart chart = new Chart("Picture", "PSNR (dB)");
      chart.useWholeNumbersAcross();
      for (String method : ranking) {
        Estimate[] ys = exact(summary.cell(condition, method).psnrByPicture());
        chart.addLine(method, style(method), xs, ys);
      }
      if (!isLossless(condition)) {
        chart.addReference(CLEAN, xs, exact(clean));
      }
      int seeds = summary.anyCell(condition).seeds();
      draw(chart, describe(condition) + (seeds > 1 ? "; mean of " + seeds + " seeds." : "."));
    }
    end();
  }

  private static Estimate[] exact(double[] values) {
    return Arrays.stream(values).mapToObj(Estimate::of).toArray(Estimate[]::new);
  }

  private void begin(String heading) {
    pendingHeading = heading;
  }

  private void draw(Chart chart, String caption) throws IOException {
    String svg = chart.toSvg(html.nextFigureId());
    if (!pendingHeading.isEmpty()) {
      html.element("h2", pendingHeading);
      html.markup("<div class=charts>");
      pendingHeading = "";
    }
    html.chart(svg, caption);
  }

  private void end() {
    if (pendingHeading.isEmpty()) {
      html.markup("</div>");
    }
  }
}
