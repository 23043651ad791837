package io.mend264.tools.internal.common;

import com.google.gson.stream.JsonWriter;
import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.core.LossMap;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;

/** Counts a stream's pictures and losses. */
public final class Tally {
  private final Map<LossCause, Long> lostByCause = new EnumMap<>(LossCause.class);
  private long pictures;
  private long damaged;
  private long inheriting;
  private long macroblocks;
  private long lost;
  private long corrected;

  /** Starts from zero. */
  public Tally() {}

  /** Counts one picture. */
  public void add(DamageReport damage) {
    LossMap map = damage.lossMap();
    pictures++;
    macroblocks += (long) map.columns() * map.rows();
    if (damage.isDamaged()) {
      damaged++;
      lost += map.lostCount();
      corrected += damage.corrected().lostCount();
      damage
          .causes()
          .forEach((cause, part) -> lostByCause.merge(cause, (long) part.lostCount(), Long::sum));
    } else if (damage.inheritsDamage()) {
      inheriting++;
    }
  }

  /** Returns the number of pictures. */
  public long pictures() {
    return pictures;
  }

  /** Returns the number of pictures with a concealed or corrected macroblock. */
  public long damagedPictures() {
    return damaged;
  }

  /** Returns the number of pictures that lost nothing but are predicted from concealed pixels. */
  public long inheritingPictures() {
    return inheriting;
  }

  /** Returns the number of macroblocks that were concealed or corrected. */
  public long lostMacroblocks() {
    return lost;
  }

  /** Returns a few words for a progress bar. */
  public String brief() {
    return Messages.count(pictures, "picture") + ", " + damaged + " damaged";
  }

  /** Returns whether no picture lost anything or inherits a loss. */
  public boolean isUndamaged() {
    return damaged == 0 && inheriting == 0;
  }

  /** Writes the totals of a report. */
  public void writeTo(JsonWriter json) throws IOException {
    json.name("pictures").value(pictures);
    json.name("damaged_pictures").value(damaged);
    json.name("inheriting_pictures").value(inheriting);
    json.name("lost_macroblocks").value(lost);
    json.name("concealed_macroblocks").value(lost - corrected);
    json.name("corrected_macroblocks").value(corrected);
  }

  /**
   * Returns the verdict on an input.
   *
   * @param findings what else was wrong, which the caller has printed above
   * @param complete whether the input was read to its end
   */
  public String verdict(Findings findings, boolean complete) {
    if (!isUndamaged()) {
      return describeDamage();
    }
    if (!findings.isEmpty()) {
      return "No picture was repaired, but not all of the input could be used as it is; see above.";
    }
    return complete
        ? "No damage found."
        : "These pictures needed no repair; the rest of the input was not read.";
  }

  /** Returns a sentence on the pictures' losses, which says nothing of the rest of the input. */
  public String describeDamage() {
    if (isUndamaged()) {
      return "No picture needed repair.";
    }
    StringJoiner causes = new StringJoiner(", ", " (", ")").setEmptyValue("");
    lostByCause.forEach((cause, count) -> causes.add(Messages.name(cause) + " " + count));
    return (Messages.count(damaged, "damaged picture")
            + " lost "
            + Messages.count(lost, "macroblock"))
        + (causes + ", " + Messages.decimal(100.0 * lost / macroblocks, 2) + " % of the video")
        + (corrected == 0
            ? ", all concealed"
            : ": " + corrected + " corrected, " + (lost - corrected) + " concealed")
        + (inheriting == 0 ? "." : "; " + inheriting + " more only inherit damage.");
  }
}
