package io.mend264.codec.internal.sequence;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.decode.ParseAhead;
import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Input;
import io.mend264.codec.internal.input.Input.Boundary;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.OutputQueue;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.sequence.SliceRouter.Progress;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The picture loop, from one reset to the next. Work is pulled by {@link #receive} in small steps:
 * one unit, one missing picture or one picture for the output at a time.
 */
public final class DecodingSession implements UnitDecoder {
  private final InputQueue queue;
  private final ParameterSets sets;
  private final SliceRouter router;
  private final PictureFeeder feeder;
  private final OutputQueue output;
  private final int pipelineDepth;

  /** Whether the input has ended, so that nothing is held back. */
  private boolean draining;

  private @Nullable UnusableStreamException refusal;

  /**
   * Starts a session that shares its parameter sets and buffers with the ones before it.
   *
   * @param reconstructs false to parse only: pictures then have reports but no valid samples
   */
  public DecodingSession(
      DecoderOptions options,
      ParameterSets sets,
      FramePool pool,
      UsageCounter usage,
      boolean reconstructs) {
    this.sets = sets;
    pipelineDepth = options.pipelineDepth();
    queue = new InputQueue(DelayPolicy.of(options), usage);
    output = new OutputQueue(DelayPolicy.of(options));
    feeder = new PictureFeeder(options, pool, reconstructs, output, usage);
    router = new SliceRouter(queue, sets, feeder, usage);
  }

  /** Returns an executor that lends the decoder's own threads, when they are free. */
  public Executor executor() {
    return feeder.decoder().executor();
  }

  /** Shows each picture to an observer once it is parsed, before any more work is done on it. */
  public void observe(Consumer<CodedPicture> observer) {
    feeder.decoder().observe(observer);
  }

  /** Tells of a unit that will be sent later. If any is announced, all must be, in their order. */
  public void announce(NalUnit unit) {
    feeder.decoder().earlyParser().announce(unit);
  }

  /** Returns how many announced slices were parsed before their turn. */
  public long slicesParsedEarly() {
    return feeder.decoder().earlyParser().adopted();
  }

  void adoptFrom(ParseAhead parsed) {
    feeder.decoder().adoptFrom(parsed);
  }

  @Override
  public void send(NalUnit unit) {
    feeder.decoder().earlyParser().noteSent();
    queue.add(unit);
  }

  @Override
  public void signalLoss() {
    queue.signalLoss();
  }

  @Override
  public void endPicture() {
    queue.signal(Boundary.END_OF_PICTURE);
  }

  @Override
  public void flush() {
    queue.signal(Boundary.END_OF_INPUT);
  }

  @Override
  public @Nullable OutputPicture receive() {
    while (true) {
      OutputPicture next = output.peek();
      if (next != null
          && (draining || output.dueCount() > pipelineDepth || next.buffer().isFinished())) {
        feeder.decoder().await(next);
        return output.remove();
      }
      if (output.advance(feeder)) {
        continue;
      }
      if (refusal != null) {
        throw refusal;
      }
      if (!stepOrRefuse()) {
        return null;
      }
    }
  }

  @Override
  public void close() {
    feeder.decoder().close();
    while (!queue.isEmpty()) {
      sets.receive(queue.head().input());
      queue.removeHead();
    }
  }

  private boolean stepOrRefuse() {
    if (draining) {
      draining = false;
      output.forgetPrevious();
    }
    try {
      return feeder.advance() || (!queue.isEmpty() && step(queue.head().input()));
    } catch (UnusableStreamException e) {
      feeder.endInput();
      draining = true;
      refusal = e;
      return true;
    }
  }

  /** Deals with the head of the queue, and returns false if that needs more input. */
  private boolean step(Input input) {
    Progress progress = Progress.DONE;
    if (input instanceof Input.SliceUnit slice) {
      progress = router.route(slice);
    } else if (input instanceof Boundary boundary) {
      cross(boundary);
    } else {
      sets.receive(input);
    }
    if (progress == Progress.DONE) {
      queue.removeHead();
    }
    return progress != Progress.WAIT;
  }

  private void cross(Boundary boundary) {
    switch (boundary) {
      case END_OF_PICTURE -> feeder.finish();
      case END_OF_SEQUENCE -> {
        // The judge weighs it when the next picture comes, but a viewer should not wait for that.
        if (queue.delayPolicy() == DelayPolicy.LIVE && !feeder.isOpen()) {
          output.releaseAll();
        }
      }
      case END_OF_INPUT -> {
        feeder.endInput();
        draining = true;
        router.endInput();
      }
    }
  }
}
