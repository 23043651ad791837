package io.mend264.codec.internal.output;

import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.codec.internal.repair.RepairOutcome;
import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** A picture's damage report. */
public record Report(
    LossMap lossMap,
    LossMap corrected,
    Map<LossCause, LossMap> causes,
    Map<String, Double> macroblocksByMethod,
    boolean inheritsDamage,
    Duration concealmentTime,
    String reason)
    implements DamageReport {

  /** Returns the report of a picture that lost nothing. */
  public static Report intact(int columns, int rows, boolean inheritsDamage) {
    LossMap none = LossMap.none(columns, rows);
    return new Report(none, none, Map.of(), Map.of(), inheritsDamage, Duration.ZERO, "");
  }

  /** Returns the report of a picture that arrived damaged. */
  public static Report of(RepairOutcome done, boolean inheritsDamage) {
    return new Report(
        done.damaged(),
        done.corrected(),
        done.causes(),
        done.filled(),
        inheritsDamage,
        done.time(),
        "");
  }

  @Override
  public String method() {
    return String.join("+", macroblocksByMethod.keySet());
  }

  /** Returns this report with the macroblocks of one cause put under another. */
  Report withCauseRenamed(LossCause from, LossCause to) {
    Map<LossCause, LossMap> renamed = new EnumMap<>(LossCause.class);
    causes.forEach(
        (cause, map) ->
            renamed.merge(
                cause == from ? to : cause,
                map,
                (a, b) -> LossMap.of(a.columns(), a.rows(), at -> a.isLost(at) || b.isLost(at))));
    return new Report(
        lossMap,
        corrected,
        Collections.unmodifiableMap(renamed),
        macroblocksByMethod,
        inheritsDamage,
        concealmentTime,
        reason);
  }

  Report withReason(String why) {
    return new Report(
        lossMap, corrected, causes, macroblocksByMethod, inheritsDamage, concealmentTime, why);
  }
}
