package io.mend264.codec.internal.output;

import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** A picture's damage report. */
public record Report(
    LossMap lossMap,
    LossMap corrected,
    Map<LossCause, LossMap> causes,
    String method,
    boolean inheritsDamage,
    Duration concealmentTime,
    String reason)
    implements DamageReport {

  /** Creates the report of a picture in which nothing was corrected. */
  public Report(
      LossMap lossMap,
      Map<LossCause, LossMap> causes,
      String method,
      boolean inheritsDamage,
      Duration concealmentTime) {
    this(
        lossMap,
        LossMap.none(lossMap.columns(), lossMap.rows()),
        causes,
        method,
        inheritsDamage,
        concealmentTime,
        "");
  }

  /** Returns this report, saying that some of its damaged macroblocks were corrected. */
  public Report withCorrected(Collection<Integer> addresses) {
    LossMap map = LossMap.of(lossMap.columns(), lossMap.rows(), Set.copyOf(addresses)::contains);
    return new Report(lossMap, map, causes, method, inheritsDamage, concealmentTime, reason);
  }

  Report withReason(String why) {
    return new Report(lossMap, corrected, causes, method, inheritsDamage, concealmentTime, why);
  }

  /** Returns the report of a picture that lost nothing. */
  public static Report sound(int columns, int rows, boolean inheritsDamage) {
    return new Report(LossMap.none(columns, rows), Map.of(), "", inheritsDamage, Duration.ZERO);
  }

  /** Returns a picture's lost macroblocks by cause. */
  public static Map<LossCause, LossMap> causesOf(CodedPicture picture) {
    int occurring = 0;
    for (int address = 0; address < picture.macroblocks.count(); address++) {
      LossCause cause = picture.causeOf(address);
      occurring |= cause == null ? 0 : bit(cause);
    }
    Map<LossCause, LossMap> causes = new EnumMap<>(LossCause.class);
    for (LossCause cause : LossCause.values()) {
      if ((occurring & bit(cause)) != 0) {
        causes.put(
            cause,
            LossMap.of(
                picture.frame.columns,
                picture.frame.rows,
                address -> picture.causeOf(address) == cause));
      }
    }
    return Collections.unmodifiableMap(causes);
  }

  @SuppressWarnings("EnumOrdinal") // a set that lives for one call
  private static int bit(LossCause cause) {
    return 1 << cause.ordinal();
  }
}
