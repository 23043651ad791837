package io.mend264.tools.internal.experiment;

import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.experiment.Manifest.Condition;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a reader must know before believing an experiment's ranking. */
final class Caveats {
  /** A method that filled less of the losses hardly shows in the scores. */
  private static final double TELLING_SHARE = 0.1;

  private Caveats() {}

  /** Returns a clause for each method that threw, by the method's text in the definition. */
  static Map<String, String> failures(Manifest manifest, ResultFolder folder) throws IOException {
    Map<String, List<String>> causes = new LinkedHashMap<>();
    for (Run run : manifest.runs()) {
      folder
          .failure(run)
          .ifPresent(
              failure ->
                  causes
                      .computeIfAbsent(run.method(), key -> new ArrayList<>())
                      .add(failure.cause()));
    }
    int runsEach = manifest.runs().size() / manifest.methods().size();
    Map<String, String> clauses = new LinkedHashMap<>();
    causes.forEach(
        (method, all) ->
            clauses.put(
                method,
                (method + " is not ranked, because in " + all.size() + " of its ")
                    + (Messages.count(runsEach, "run") + " " + all.get(0))));
    return clauses;
  }

  /** Returns a clause for each way in which the scores say less than they seem to. */
  static List<String> doubts(Manifest manifest, Summary summary) {
    List<Condition> all = summary.conditions();
    if (summary.estimate(all, summary.methods().get(0), Metric.LOST_SHARE).mean() == 0) {
      return List.of("nothing was lost in any run; check the loss and the choice of pictures");
    }
    List<String> doubts = idleMethods(manifest, summary);
    doubts.addAll(ties(summary));
    double exact = summary.exactShare(summary.ranking().get(0));
    if (exact > 0) {
      doubts.add(
          (Messages.decimal(100 * exact, 1) + " % of the pictures of " + summary.ranking().get(0))
              + " equal the input and count as 100 dB in its mean PSNR;"
              + " compare psnr_lost or psnr_pooled instead");
    }
    return doubts;
  }

  private static List<String> ties(Summary summary) {
    List<String> doubts = new ArrayList<>();
    List<String> rest = new ArrayList<>(summary.methods());
    while (!rest.isEmpty()) {
      String first = rest.get(0);
      List<String> tied =
          rest.stream()
              .filter(other -> other.equals(first) || summary.areTied(first, other))
              .toList();
      rest.removeAll(tied);
      if (tied.size() > 1) {
        doubts.add(
            String.join(" and ", tied)
                + " have the same error in every run, so their order means nothing");
      }
    }
    return doubts;
  }

  private static List<String> idleMethods(Manifest manifest, Summary summary) {
    List<Condition> all = summary.conditions();
    List<String> doubts = new ArrayList<>();
    for (String method : summary.methods()) {
      Manifest.Subject subject =
          manifest.subjects() == null ? null : manifest.subjects().get(method);
      if (subject == null) {
        continue;
      }
      double spatial = summary.estimate(all, method, Metric.SPATIAL_SHARE).mean();
      if (subject.spatial() != null && spatial < TELLING_SHARE) {
        doubts.add(
            idle(method, "spatial method " + subject.spatial(), spatial)
                + "; set temporal = off, or expose intra pictures");
      }
      double temporal = summary.estimate(all, method, Metric.TEMPORAL_SHARE).mean();
      if (subject.temporal() != null && temporal < TELLING_SHARE) {
        doubts.add(
            idle(method, "temporal method " + subject.temporal(), temporal)
                + "; use video, and expose pictures after the first");
      }
    }
    return doubts;
  }

  private static String idle(String method, String part, double share) {
    String filled = share == 0 ? "none" : "only " + Messages.decimal(100 * share, 1) + " %";
    return ("in " + method + ", the " + part + " filled " + filled + " of the lost macroblocks,")
        + (" so the ranking says " + (share == 0 ? "nothing" : "little") + " about it");
  }
}
