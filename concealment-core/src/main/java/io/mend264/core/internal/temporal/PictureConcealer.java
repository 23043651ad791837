package io.mend264.core.internal.temporal;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Conceals the losses of a video's pictures, from other pictures where they match and with a
 * spatial method where they do not. A picture that is missing altogether is one whose every
 * macroblock is lost. Keeps buffers between pictures: one call at a time.
 */
public final class PictureConcealer {
  /** What {@link #vector} returns for a macroblock that was filled without motion. */
  public static final int NO_VECTOR = Integer.MIN_VALUE;

  private static final String ADAPTIVE = "adaptive";

  /** The share of the remaining time that matching may take. */
  private static final double MATCHING_SHARE = 0.3;

  /** The time for each macroblock of the picture that must be left to start a dense forecast. */
  private static final long DENSE_NS = 80_000;

  /** With less time than this for each lost macroblock, most of them go unmatched. */
  private static final long MATCHING_NS = 15_000;

  private final ConcealerSettings settings;
  private final TemporalMethod temporal;
  private final SpatialLadder spatial;
  private final Workers workers;
  private final long budgetNs;
  private final LongSupplier clockNs;

  private final Map<String, Double> filled = new LinkedHashMap<>();
  private @Nullable SampleFrame scratch;
  private int[] vectors = new int[0];
  private int vectorOffset;
  private long chargedNs;

  /** Without a budget, the result is the same on every run and on any number of threads. */
  public PictureConcealer(ConcealerSettings settings, Workers workers) {
    this(settings, workers, System::nanoTime);
  }

  PictureConcealer(ConcealerSettings settings, Workers workers, LongSupplier clockNs) {
    this.settings = settings;
    this.temporal = settings.temporal();
    Concealer chosen = settings.spatial();
    boolean fastWhenLarge =
        chosen == null
            && temporal == TemporalMethod.ADAPTIVE
            && settings.effort() == Effort.REALTIME;
    this.spatial =
        new SpatialLadder(chosen != null ? chosen : Concealers.balanced(), fastWhenLarge, workers);
    Duration budget = settings.budget();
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
    return conceal(target, losses, sources, () -> MotionField.NONE);
  }

  /** Conceals with the help of the later pictures' motion, which is asked for only if it helps. */
  public String conceal(
      TimedFrame target,
      LossMap losses,
      List<TimedFrame> sources,
      Supplier<MotionField> following) {
    filled.clear();
    String name = fill(target, losses, sources, following);
    if (filled.isEmpty() && !losses.isEmpty()) {
      filled.put(name, (double) losses.lostCount());
    }
    return name;
  }

  /**
   * Conceals a frame of a sequence that may be interlaced: field by field if it shows combing and
   * the method is the adaptive one, and otherwise as {@link #conceal} does.
   */
  public void concealInterlacedFrame(
      TimedFrame target,
      LossMap losses,
      List<TimedFrame> sources,
      Supplier<MotionField> following) {
    List<TimedFrame> usable = DamagedScene.usable(target, sources);
    int columns = losses.columns();
    boolean showsEnough = usable.isEmpty() || 2 * losses.lostCount() < columns * losses.rows();
    boolean combed =
        isAdaptive()
            && losses.rows() % 2 == 0
            && (showsEnough
                ? FieldSplit.isCombed(target, losses)
                : FieldSplit.isCombed(
                    DamagedScene.nearestFirst(target.time(), usable).get(0),
                    LossMap.none(columns, losses.rows())));
    if (!combed) {
      conceal(target, losses, sources, following);
      return;
    }
    FieldSplit split = new FieldSplit(target.samples(), losses);
    Map<String, Double> both = new LinkedHashMap<>();
    double scale = losses.lostCount() / (2.0 * split.losses().lostCount());
    long chargedBeforeNs = chargedNs;
    for (int parity = 0; parity < 2; parity++) {
      int own = parity;
      // Each field gets half of what is left of the budget.
      chargedNs = chargedBeforeNs + (budgetNs - chargedBeforeNs) / 2;
      conceal(
          FieldSplit.field(target, parity),
          split.losses(),
          usable.stream().map(source -> FieldSplit.field(source, own)).toList(),
          () -> FieldSplit.field(following.get()));
      filled.forEach((name, count) -> both.merge(name, scale * count, Double::sum));
    }
    split.restore();
    filled.clear();
    filled.putAll(both);
    vectors = FieldSplit.inFrame(vectors, columns);
  }

  /**
   * Conceals a field picture.
   *
   * @param parity 0 for a top field, and 1 for a bottom field
   * @param alike finished fields of that parity
   * @param opposite those of the other parity, which only the adaptive method uses
   */
  public void concealField(
      TimedFrame target,
      int parity,
      LossMap losses,
      List<TimedFrame> alike,
      List<TimedFrame> opposite,
      Supplier<MotionField> following) {
    conceal(target, losses, alike, following);
    List<TimedFrame> usable =
        opposite.stream()
            .filter(field -> DamagedScene.isAlike(field.samples(), target.samples()))
            .toList();
    if (isAdaptive() && !usable.isEmpty() && !losses.isEmpty()) {
      double taken = new OppositeField(target, parity, usable).mix(losses, vectors, vectorOffset);
      filled.replaceAll((name, count) -> count * (1 - taken / losses.lostCount()));
      filled.merge(ADAPTIVE, taken, Double::sum);
      filled.values().removeIf(count -> count <= 0);
    }
  }

  private boolean isAdaptive() {
    return temporal == TemporalMethod.ADAPTIVE && settings.plugIn() == null;
  }

  /** Returns how many macroblocks each method filled in the last call, a blend by its shares. */
  public Map<String, Double> filled() {
    return filled;
  }

  private String fill(
      TimedFrame target,
      LossMap losses,
      List<TimedFrame> sources,
      Supplier<MotionField> following) {
    Deadline deadline =
        budgetNs == Long.MAX_VALUE ? Deadline.NONE : new Deadline(clockNs, budgetNs - chargedNs);
    chargedNs = 0;
    SampleFrame frame = target.samples();
    if (frame.width() != 16 * losses.columns() || frame.height() != 16 * losses.rows()) {
      throw new IllegalArgumentException("the loss map must cover the picture exactly");
    }
    reset(losses.columns() * losses.rows());
    if (losses.isEmpty()) {
      return "";
    }
    List<TimedFrame> usable = DamagedScene.usable(target, sources);
    TemporalConcealer plugIn = settings.plugIn();
    if (plugIn != null && !usable.isEmpty()) {
      PlugIns.conceal(plugIn, target, losses, usable, workers);
      return plugIn.name();
    }
    if (temporal == TemporalMethod.OFF || usable.isEmpty()) {
      return spatial.conceal(frame, losses, deadline);
    }
    DamagedScene scene = new DamagedScene(target, losses, usable);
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
   * Returns the motion recovered for a macroblock by the last call, packed as in {@link
   * MotionVectors}, or {@link #NO_VECTOR}.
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
    ConcealerWarmUp.runOnce();
    spatial.calibrate(clockNs);
  }

  /** Takes time that was already spent on the next picture out of its budget. */
  public void charge(long spentNs) {
    chargedNs = spentNs;
  }

  private void reset(int macroblocks) {
    vectors = new int[macroblocks];
    Arrays.fill(vectors, NO_VECTOR);
    vectorOffset = 0;
  }

  private String adapt(DamagedScene whole, Supplier<MotionField> following, Deadline deadline) {
    SearchLevel level =
        settings.effort() == Effort.FULL
            ? SearchLevel.THOROUGH
            : SearchLevel.forPicture(vectors.length);
    BlockSearch search = new BlockSearch(new Predictor());
    if (deadline.remainingNs() < MATCHING_NS * whole.losses().lostCount()
        && !spatial.leavesGrey()
        && MotionProbe.isWorseThanInterpolation(whole, search)) {
      return spatial.conceal(whole.target.samples(), whole.losses(), deadline);
    }
    int lost = whole.losses().lostCount();
    boolean isDense =
        whole.needsDenseMotion(level) && deadline.remainingNs() > DENSE_NS * vectors.length;
    DamagedScene scene =
        isDense || level == SearchLevel.THOROUGH
            ? SceneCuts.withoutOtherScenes(whole, search)
            : whole;
    float mismatch = SceneCuts.targetMismatch(scene, search);
    boolean isNewScene = SpatialShare.isNewScene(mismatch);
    if (isNewScene && (level != SearchLevel.THOROUGH || deadline.isBounded())) {
      // Looking for what a new scene shares with the old, such as a logo, is a luxury.
      return spatial.conceal(scene.target.samples(), scene.losses(), deadline);
    }
    isDense &= !isNewScene;
    // Beside a border, the later pictures' motion adds too little to be worth parsing them.
    MotionField later = !isDense || scene.isBetween() ? MotionField.NONE : following.get();
    DenseForecast dense =
        isDense ? new DenseForecast(scene, later, level.flowSamples, workers) : null;
    SpatialShare share = new SpatialShare(vectors.length);
    BudgetPacer pace = new BudgetPacer(level, deadline, MATCHING_SHARE, lost);
    SampleFrame target = scene.target.samples();
    new TemporalFill(scene, later, dense, dense == null ? target : scratchLike(target), workers)
        .run(pace, share, vectors);
    vectorOffset = scene.offset(0);

    boolean mayBlend = !spatial.leavesGrey() && !pace.hasHurried();
    LossMap unmatched = share.decide(scene, mismatch, mayBlend, level);
    if (unmatched.isEmpty()) {
      return ADAPTIVE;
    }
    share.save(scene);
    String name = spatial.conceal(scene.target.samples(), unmatched, deadline);
    share.mix(scene);
    for (int address = 0; address < vectors.length; address++) {
      vectors[address] = share.isMostlySpatial(address) ? NO_VECTOR : vectors[address];
    }
    if (share.whollySpatial() == lost) {
      return name;
    }
    double spatialCount = share.total();
    filled.put(ADAPTIVE, lost - spatialCount);
    filled.put(name, spatialCount);
    return ADAPTIVE + "+" + name;
  }

  private SampleFrame scratchLike(SampleFrame frame) {
    if (scratch == null || !DamagedScene.isAlike(scratch, frame)) {
      scratch = frame.copy();
    }
    return scratch;
  }
}
