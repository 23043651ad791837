package io.mend264.tools.internal.common;

import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.core.LossMap;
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

  /** Returns the number of pictures with a concealed macroblock. */
  public long damagedPictures() {
    return damaged;
  }

  /** Returns the number of pictures that lost nothing but are predicted from concealed pixels. */
  public long inheritingPictures() {
    return inheriting;
  }

  /** Returns the number of concealed macroblocks. */
  public long lostMacroblocks() {
    return lost;
  }

  /** Returns a few words for a progress bar. */
  public String brief() {
    return Messages.count(pictures, "picture") + ", " + damaged + " damaged";
  }

  /** Returns a sentence on the damage. */
  public String describeDamage() {
    if (damaged == 0 && inheriting == 0) {
      return "No damage found.";
    }
    StringJoiner causes = new StringJoiner(", ", " (", ")").setEmptyValue("");
    lostByCause.forEach((cause, count) -> causes.add(Messages.name(cause) + " " + count));
    return (Messages.count(damaged, "damaged picture")
            + " lost "
            + Messages.count(lost, "macroblock"))
        + (causes + ", " + Messages.decimal(100.0 * lost / macroblocks, 2) + " % of the video")
        + (inheriting == 0 ? "." : "; " + inheriting + " more only inherit damage.");
  }
}
