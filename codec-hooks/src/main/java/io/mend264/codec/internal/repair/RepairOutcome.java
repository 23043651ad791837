package io.mend264.codec.internal.repair;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@link PictureRepair} did to a picture.
 *
 * @param damaged the macroblocks that were concealed, and those in which a bit was corrected
 * @param corrected those that are exact again
 * @param causes the damaged ones by cause
 * @param filled how many macroblocks each method filled
 * @param concealed whether any samples are estimates; corrected ones are exact
 * @param time how long it took
 */
public record RepairOutcome(
    LossMap damaged,
    LossMap corrected,
    Map<LossCause, LossMap> causes,
    Map<String, Double> filled,
    boolean concealed,
    Duration time) {

  /** Corrected macroblocks are whole again, but the report still says that they arrived damaged. */
  static RepairOutcome of(
      CodedPicture picture, List<Integer> corrected, Map<String, Double> filled, long elapsedNs) {
    int columns = picture.macroblocks.columns;
    int rows = picture.macroblocks.rows;
    @Nullable LossCause[] byAddress = new LossCause[columns * rows];
    Set<LossCause> occurring = EnumSet.noneOf(LossCause.class);
    for (int address = 0; address < byAddress.length; address++) {
      LossCause cause = picture.causeOf(address);
      if (cause == null && (picture.macroblocks.flags[address] & Mb.RESIDUAL_LOST) != 0) {
        cause = LossCause.MISSING_PARTITION;
      }
      if (cause != null) {
        byAddress[address] = cause;
        occurring.add(cause);
      }
    }
    boolean concealed = !occurring.isEmpty();
    boolean[] exact = new boolean[byAddress.length];
    for (int address : corrected) {
      if (byAddress[address] == null) {
        exact[address] = true;
        byAddress[address] = LossCause.CORRUPT_SLICE;
        occurring.add(LossCause.CORRUPT_SLICE);
      }
    }
    Map<LossCause, LossMap> causes = new EnumMap<>(LossCause.class);
    for (LossCause cause : occurring) {
      causes.put(cause, LossMap.of(columns, rows, address -> byAddress[address] == cause));
    }
    return new RepairOutcome(
        LossMap.of(columns, rows, address -> byAddress[address] != null),
        LossMap.of(columns, rows, address -> exact[address]),
        Collections.unmodifiableMap(causes),
        Collections.unmodifiableMap(filled),
        concealed,
        Duration.ofNanos(elapsedNs));
  }
}
