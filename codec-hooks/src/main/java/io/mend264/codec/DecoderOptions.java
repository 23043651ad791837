package io.mend264.codec;

import io.mend264.core.Concealer;
import io.mend264.core.Effort;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalMethod;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A decoder's settings. Immutable: each {@code with} method returns a changed copy. */
public final class DecoderOptions {
  private static final int MAX_THREADS = 256;
  private static final int MAX_PIPELINE_DEPTH = 16;

  private @Nullable Concealer concealer;
  private TemporalMethod temporal = TemporalMethod.ADAPTIVE;
  private @Nullable TemporalConcealer temporalConcealer;
  private @Nullable Effort effort;
  private int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
  private @Nullable Executor executor;
  private int pipelineDepth;
  private boolean decodingOrder;
  private @Nullable Duration timeBudget;
  private @Nullable LossSimulator simulatedLoss;

  private DecoderOptions() {}

  /**
   * Returns temporal concealment backed by the balanced preset, on all cores, with the effort left
   * to whoever reads the input. At {@link Effort#REALTIME} the fast preset takes that place in
   * pictures larger than 720x576, unless a method is set or the temporal method is changed.
   */
  public static DecoderOptions defaults() {
    return new DecoderOptions();
  }

  /** Sets the spatial concealment method. */
  public DecoderOptions withConcealer(Concealer spatial) {
    return change(copy -> copy.concealer = Objects.requireNonNull(spatial));
  }

  /** Sets the temporal concealment method. */
  public DecoderOptions withTemporal(TemporalMethod method) {
    return change(
        copy -> {
          copy.temporal = Objects.requireNonNull(method);
          copy.temporalConcealer = null;
        });
  }

  /** Sets a temporal method of the caller's own, in place of the built-in one. */
  public DecoderOptions withTemporalConcealer(TemporalConcealer method) {
    return change(copy -> copy.temporalConcealer = Objects.requireNonNull(method));
  }

  /**
   * Sets the effort. Where it is not set, files are read at {@link Effort#FULL}, and live input and
   * decoders that are pushed their data work at {@link Effort#REALTIME}.
   */
  public DecoderOptions withEffort(Effort chosen) {
    return change(copy -> copy.effort = Objects.requireNonNull(chosen));
  }

  /** Sets the effort unless it has been set. */
  public DecoderOptions withDefaultEffort(Effort otherwise) {
    return effort == null ? withEffort(otherwise) : this;
  }

  /** Sets the most threads to use, counting the caller's. The output does not depend on it. */
  public DecoderOptions withThreads(int count) {
    requireRange("the number of threads", count, 1, MAX_THREADS);
    return change(copy -> copy.threads = count);
  }

  /**
   * Runs background work on the caller's executor, which the decoder never shuts down. Without one,
   * the decoder starts threads of its own and ends them when it is closed.
   */
  public DecoderOptions withExecutor(Executor background) {
    return change(copy -> copy.executor = Objects.requireNonNull(background));
  }

  /**
   * Lets the decoder hold back up to this many unfinished pictures, so that it can work on several
   * at once. The default, 0, adds no delay and suits live video; 4 suits files.
   */
  public DecoderOptions withPipelineDepth(int pictures) {
    requireRange("the pipeline depth", pictures, 0, MAX_PIPELINE_DEPTH);
    return change(copy -> copy.pipelineDepth = pictures);
  }

  /**
   * Returns pictures in decoding order, each as soon as its data has been sent, for callers that
   * reorder them by timestamp. The decoder then never waits for later units, so it cannot use them
   * to find parameter sets or to tell a damaged header from a gap.
   */
  public DecoderOptions withDecodingOrder(boolean enabled) {
    return change(copy -> copy.decodingOrder = enabled);
  }

  /**
   * Bounds the time spent concealing one picture, by stepping down to cheaper methods. The output
   * then depends on the machine's speed and load, and is no longer repeatable.
   */
  public DecoderOptions withTimeBudget(Duration perPicture) {
    if (perPicture.isNegative() || perPicture.isZero()) {
      throw new IllegalArgumentException("the time budget must be positive");
    }
    return change(copy -> copy.timeBudget = perPicture);
  }

  /** Discards chosen macroblocks of each picture before it is concealed and stored. */
  public DecoderOptions withSimulatedLoss(LossSimulator simulator) {
    return change(copy -> copy.simulatedLoss = Objects.requireNonNull(simulator));
  }

  /** Returns the spatial method, or nothing for the choice that {@link #defaults} describes. */
  public Optional<Concealer> concealer() {
    return Optional.ofNullable(concealer);
  }

  /** Returns the temporal method. */
  public TemporalMethod temporal() {
    return temporal;
  }

  /** Returns the caller's own temporal method, which overrules {@link #temporal}. */
  public Optional<TemporalConcealer> temporalConcealer() {
    return Optional.ofNullable(temporalConcealer);
  }

  /** Returns the effort, or nothing if it is not set. */
  public Optional<Effort> effort() {
    return Optional.ofNullable(effort);
  }

  /** Returns the most threads to use. */
  public int threads() {
    return threads;
  }

  /** Returns the caller's executor, if there is one. */
  public Optional<Executor> executor() {
    return Optional.ofNullable(executor);
  }

  /** Returns how many unfinished pictures may be held back. */
  public int pipelineDepth() {
    return pipelineDepth;
  }

  /** Returns whether pictures come out in decoding order. */
  public boolean decodingOrder() {
    return decodingOrder;
  }

  /** Returns the time allowed for concealing one picture, if it is bounded. */
  public Optional<Duration> timeBudget() {
    return Optional.ofNullable(timeBudget);
  }

  /** Returns the source of simulated losses, if there is one. */
  public Optional<LossSimulator> simulatedLoss() {
    return Optional.ofNullable(simulatedLoss);
  }

  private DecoderOptions change(Consumer<DecoderOptions> edit) {
    DecoderOptions copy = new DecoderOptions();
    copy.concealer = concealer;
    copy.temporal = temporal;
    copy.temporalConcealer = temporalConcealer;
    copy.effort = effort;
    copy.threads = threads;
    copy.executor = executor;
    copy.pipelineDepth = pipelineDepth;
    copy.decodingOrder = decodingOrder;
    copy.timeBudget = timeBudget;
    copy.simulatedLoss = simulatedLoss;
    edit.accept(copy);
    return copy;
  }

  private static void requireRange(String what, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          what + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
