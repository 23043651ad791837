package io.mend264.core.internal.temporal;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Conceals the losses of a video's pictures, from other pictures where they match and with a
 * spatial method where they do not. A picture that is missing altogether is one whose every
 * macroblock is lost. Keeps buffers between pictures: one call at a time.
 */
public final class PictureConcealer {
  /** What {@link #vector} returns for a macroblock that was filled without motion. */
  public static final int NO_VECTOR = Integer.MIN_VALUE;

  /** The shares of the remaining time that following paths and mending may take. */
  private static final double FORECAST_SHARE = 0.3;

  private static final double MENDING_SHARE = 0.3;

  /** The time per lost macroblock that must be left for following paths to be worth a start. */
  private static final long FOLLOWING_NS = 20_000;

  /** With less time than this for each lost macroblock, most of them go unmatched. */
  private static final long MATCHING_NS = 15_000;

  private final TemporalMethod temporal;
  private final SpatialLadder spatial;
  private final Workers workers;
  private final long budgetNs;
  private final LongSupplier clockNs;

  private Forecast forecast = new Forecast(0);
  private SpatialShare share = new SpatialShare(0);
  private int[] vectors = new int[0];
  private int vectorOffset;
  private long chargedNs;

  /**
   * Without a budget, the result is the same on every run and on any number of threads.
   *
   * @param spatial null for the default: the balanced preset, but the fast one behind the adaptive
   *     method in large pictures, where a scene change would otherwise hold up several pictures
   */
  public PictureConcealer(
      TemporalMethod temporal,
      @Nullable Concealer spatial,
      Workers workers,
      @Nullable Duration budget) {
    this(temporal, spatial, workers, budget, System::nanoTime);
  }

  PictureConcealer(
      TemporalMethod temporal,
      @Nullable Concealer spatial,
      Workers workers,
      @Nullable Duration budget,
      LongSupplier clockNs) {
    this.temporal = temporal;
    this.spatial =
        spatial != null
            ? new SpatialLadder(spatial, false, workers)
            : new SpatialLadder(
                Concealers.balanced(), temporal == TemporalMethod.ADAPTIVE, workers);
    this.workers = workers;
    boolean bounded = budget != null && budget.compareTo(Duration.ofDays(1)) < 0;
    this.budgetNs = budget != null && bounded ? budget.toNanos() : Long.MAX_VALUE;
    this.clockNs = clockNs;
  }

  /**
   * Writes every lost macroblock of {@code target}, and nothing else.
   *
   * @param sources finished pictures, in any order; those of another size or with the target's own
   *     time are ignored
   * @return the names of the methods used, joined by {@code +}
   */
  public String conceal(TimedFrame target, LossMap losses, List<TimedFrame> sources) {
    return conceal(target, losses, sources, Motion.NONE);
  }

  /** Conceals with the help of the motion that the next picture was coded with. */
  public String conceal(
      TimedFrame target, LossMap losses, List<TimedFrame> sources, Motion following) {
    Deadline deadline =
        budgetNs == Long.MAX_VALUE ? Deadline.NONE : new Deadline(clockNs, budgetNs - chargedNs);
    chargedNs = 0;
    Frame frame = target.frame();
    if (frame.width() != 16 * losses.columns() || frame.height() != 16 * losses.rows()) {
      throw new IllegalArgumentException("the loss map must cover the picture exactly");
    }
    reset(losses.columns() * losses.rows());
    if (losses.isEmpty()) {
      return "";
    }
    List<TimedFrame> usable = Scene.usable(target, sources);
    if (temporal == TemporalMethod.OFF || usable.isEmpty()) {
      return spatial.conceal(frame, losses, deadline);
    }
    Scene scene = new Scene(target, losses, usable);
    if (temporal == TemporalMethod.ADAPTIVE) {
      return adapt(scene, following, deadline);
    }
    vectorOffset = scene.offset(0);
    Baselines baselines = new Baselines(scene);
    if (temporal == TemporalMethod.COPY) {
      baselines.copy(vectors);
      return "copy";
    }
    if (baselines.isIntraPicture()) {
      return spatial.conceal(frame, losses, deadline);
    }
    baselines.matchBoundaries(vectors);
    return "boundary-matching";
  }

  /**
   * Returns the motion recovered for a macroblock by the last call, packed as in {@link Vectors},
   * or {@link #NO_VECTOR}.
   */
  public int vector(int address) {
    return vectors[address];
  }

  /** Returns the time that the recovered vectors point to, minus the concealed picture's. */
  public int vectorTimeOffset() {
    return vectorOffset;
  }

  /** Prepares for keeping a budget from the first loss on. This takes some tenths of a second. */
  public void warmUp() {
    Rehearsal.runOnce();
    spatial.calibrate(clockNs);
  }

  /** Takes time that was already spent on the next picture out of its budget. */
  public void charge(long spentNs) {
    chargedNs = spentNs;
  }

  private void reset(int macroblocks) {
    if (vectors.length != macroblocks) {
      vectors = new int[macroblocks];
      forecast = new Forecast(macroblocks);
      share = new SpatialShare(macroblocks);
    }
    Arrays.fill(vectors, NO_VECTOR);
  }

  private String adapt(Scene whole, Motion following, Deadline deadline) {
    Effort effort = Effort.forPicture(vectors.length);
    BlockSearch search = new BlockSearch(new Predictor());
    if (deadline.remainingNs() < MATCHING_NS * whole.losses().lostCount()
        && !spatial.leavesGrey()
        && Guesswork.isWorseThanInterpolation(whole, search)) {
      return spatial.conceal(whole.target.frame(), whole.losses(), deadline);
    }
    boolean followsPaths =
        deadline.remainingNs() > FOLLOWING_NS * whole.losses().lostCount()
            && (effort == Effort.THOROUGH || whole.isMostlyWithoutBorder());
    Scene scene = followsPaths ? SceneCuts.withoutOtherScenes(whole, search) : whole;
    float mismatch = SceneCuts.targetMismatch(scene, search);
    if (SpatialShare.isNewScene(mismatch) && (effort != Effort.THOROUGH || deadline.isBounded())) {
      // Looking for what a new scene shares with the old, such as a logo, is a luxury.
      return spatial.conceal(scene.target.frame(), scene.losses(), deadline);
    }
    int lost = scene.losses().lostCount();
    Crew crew = new Crew(scene, workers);
    if (followsPaths && !SpatialShare.isNewScene(mismatch)) {
      forecast.follow(scene, following, new Pace(effort, deadline, FORECAST_SHARE, 3 * lost), crew);
    } else {
      forecast.carryCodedMotion(scene);
    }
    Pace pace = new Pace(effort, deadline, MENDING_SHARE, lost);
    crew.forEachRow((tools, row) -> mendRow(scene, row, tools.mender, pace));
    vectorOffset = scene.offset(0);

    boolean mayBlend = !spatial.leavesGrey() && !pace.hasHurried();
    LossMap unmatched = share.decide(scene, mismatch, mayBlend, effort);
    if (unmatched.isEmpty()) {
      return "adaptive";
    }
    share.save(scene, unmatched.lostCount());
    String name = spatial.conceal(scene.target.frame(), unmatched, deadline);
    share.mix(scene);
    for (int address = 0; address < vectors.length; address++) {
      vectors[address] = share.isMostlySpatial(address) ? NO_VECTOR : vectors[address];
    }
    return share.whollySpatial() == lost ? name : "adaptive+" + name;
  }

  private void mendRow(Scene scene, int row, MacroblockMender mender, Pace pace) {
    long previous = Hypothesis.NONE;
    for (int column = 0; column < scene.columns; column++) {
      if (scene.isLost(column, row)) {
        int address = row * scene.columns + column;
        Effort effort = pace.next();
        previous =
            pace.isOverdue()
                ? mender.move(column, row, forecast)
                : mender.mend(column, row, forecast, previous, effort);
        vectors[address] = scene.towardsNearest(previous);
        share.note(address, mender.borderError(), mender.borderRoughness());
      }
    }
  }
}
