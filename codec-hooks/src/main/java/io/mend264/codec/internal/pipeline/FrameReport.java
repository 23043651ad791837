package io.mend264.codec.internal.pipeline;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.Report;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the reports of a frame's fields and planes into one, in which a field's macroblock counts
 * as the two of the frame that it spans. Any thread may add to it.
 */
public final class FrameReport {
  private final List<Report> parts = new ArrayList<>();
  private int expected;
  private @Nullable OutputPicture output;

  /** Announces a part. All are announced before the frame's last job is submitted. */
  synchronized void expectPart() {
    expected++;
  }

  /** Names the picture that gets the report, before the frame's last job is submitted. */
  public synchronized void deliverTo(OutputPicture picture) {
    output = picture;
  }

  synchronized void add(Report part) {
    parts.add(part);
    if (output != null && parts.size() == expected) {
      output.complete(expected == 1 ? part : merge(output.facts().parameters().sps));
    }
  }

  private Report merge(Sps sps) {
    // The parts finish in any order, and the result must not depend on it.
    Map<String, Double> filled = new TreeMap<>();
    Map<LossCause, List<LossMap>> byCause = new EnumMap<>(LossCause.class);
    List<LossMap> damaged = new ArrayList<>();
    List<LossMap> concealed = new ArrayList<>();
    Duration time = Duration.ZERO;
    boolean inherits = false;
    for (Report part : parts) {
      LossMap lost = part.lossMap();
      damaged.add(lost);
      concealed.add(
          LossMap.of(
              lost.columns(), lost.rows(), at -> lost.isLost(at) && !part.corrected().isLost(at)));
      part.causes()
          .forEach(
              (cause, map) -> byCause.computeIfAbsent(cause, any -> new ArrayList<>()).add(map));
      part.macroblocksByMethod()
          .forEach((method, count) -> filled.merge(method, count, Double::sum));
      time = time.plus(part.concealmentTime());
      inherits |= part.inheritsDamage();
    }
    LossMap all = union(damaged, sps);
    LossMap estimated = union(concealed, sps);
    double total = filled.values().stream().mapToDouble(Double::doubleValue).sum();
    filled.replaceAll((method, count) -> total == 0 ? 0 : count * all.lostCount() / total);
    return new Report(
        all,
        LossMap.of(all.columns(), all.rows(), at -> all.isLost(at) && !estimated.isLost(at)),
        disjoint(byCause, sps),
        Collections.unmodifiableMap(filled),
        inherits,
        time,
        "");
  }

  /** Gives each macroblock to the first of its causes. */
  private static Map<LossCause, LossMap> disjoint(Map<LossCause, List<LossMap>> byCause, Sps sps) {
    Map<LossCause, LossMap> causes = new EnumMap<>(LossCause.class);
    List<LossMap> earlier = new ArrayList<>();
    byCause.forEach(
        (cause, maps) -> {
          LossMap taken = union(earlier, sps);
          LossMap own = union(maps, sps);
          LossMap rest =
              LossMap.of(own.columns(), own.rows(), at -> own.isLost(at) && !taken.isLost(at));
          earlier.add(own);
          if (!rest.isEmpty()) {
            causes.put(cause, rest);
          }
        });
    return Collections.unmodifiableMap(causes);
  }

  private static LossMap union(List<LossMap> maps, Sps sps) {
    int columns = sps.widthInMbs;
    boolean[] lost = new boolean[sps.macroblocks()];
    for (LossMap map : maps) {
      for (int at = 0; at < lost.length && !map.isEmpty(); at++) {
        lost[at] |=
            map.isLost(at / columns * map.rows() / sps.heightInMbs * columns + at % columns);
      }
    }
    return LossMap.of(columns, sps.heightInMbs, at -> lost[at]);
  }
}
