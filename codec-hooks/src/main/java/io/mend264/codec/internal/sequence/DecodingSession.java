package io.mend264.codec.internal.sequence;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.DropReason;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.decode.PictureDecoder;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.OutputQueue;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.sequence.Input.Kind;
import io.mend264.codec.internal.sequence.SliceRouter.Result;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The picture loop, from one reset to the next. Work is pulled by {@link #receive} in small steps:
 * one unit, one missing picture or one picture for the output at a time.
 */
public final class DecodingSession implements UnitDecoder {
  private final InputQueue queue;
  private final ParameterSets sets;
  private final PictureDecoder decoder;
  private final OutputQueue output;
  private final HeaderResolver resolver;
  private final PictureAssembler assembler;
  private final GapFiller filler;
  private final SliceRouter router;
  private final UsageCounter usage;
  private final int pipelineDepth;
  private boolean draining;
  private boolean lastWasPartition;
  private @Nullable UnusableStreamException refusal;

  /** Starts a session that shares its parameter sets and buffers with the ones before it. */
  public DecodingSession(
      DecoderOptions options,
      ParameterSets sets,
      FramePool pool,
      UsageCounter usage,
      boolean reconstructs) {
    this.usage = usage;
    this.sets = sets;
    pipelineDepth = options.pipelineDepth();
    queue = new InputQueue(!options.decodingOrder());
    output = new OutputQueue(options);
    decoder = new PictureDecoder(options, pool, reconstructs, output::add);
    Timeline timeline = new Timeline();
    Lookahead lookahead = new Lookahead(queue, sets);
    resolver = new HeaderResolver(queue, sets, lookahead, decoder);
    assembler = new PictureAssembler(timeline, decoder, output);
    filler = new GapFiller(timeline, assembler);
    router =
        new SliceRouter(
            usage, timeline, assembler, lookahead, filler, new GapReader(timeline, decoder));
  }

  /** Shows each picture to an observer once it is parsed, before any more work is done on it. */
  public void observe(Consumer<CodedPicture> observer) {
    decoder.observe(observer);
  }

  @Override
  public void send(NalUnit unit) {
    queue.add(unit);
  }

  @Override
  public void signalLoss() {
    queue.signalLoss();
  }

  @Override
  public void endPicture() {
    queue.signal(Kind.END_OF_PICTURE);
  }

  @Override
  public void flush() {
    queue.signal(Kind.END_OF_INPUT);
  }

  @Override
  public @Nullable OutputPicture receive() {
    while (true) {
      OutputPicture next = output.peek();
      if (next != null
          && (draining || output.dueCount() > pipelineDepth || next.buffer().isFinished())) {
        decoder.await(next);
        return output.remove();
      }
      if (output.advance(assembler)) {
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
    decoder.close();
    for (Input input = queue.head(); input != null; input = queue.head()) {
      if (input.kind == Kind.SPS || input.kind == Kind.PPS) {
        sets.receive(input, false);
      }
      queue.removeHead();
    }
  }

  private boolean stepOrRefuse() {
    if (draining) {
      draining = false;
      output.forgetPrevious();
    }
    try {
      return filler.advance() || step();
    } catch (UnusableStreamException e) {
      assembler.endSequence();
      draining = true;
      refusal = e;
      return true;
    }
  }

  private boolean step() {
    Input input = queue.head();
    if (input == null) {
      return false;
    }
    Result result = Result.DONE;
    switch (input.kind) {
      case SLICE -> result = decodeSlice(input);
      case PARTITION -> refuseIfPartitioned();
      case SPS, PPS -> sets.receive(input, false);
      case DELIMITER, END_OF_PICTURE -> assembler.finish();
      case END_OF_SEQUENCE -> assembler.endSequence();
      case END_OF_INPUT -> endInput();
    }
    router.note(input.kind);
    if (result == Result.DONE) {
      lastWasPartition = input.kind == Kind.PARTITION;
      queue.removeHead();
    }
    return result != Result.WAIT;
  }

  private Result decodeSlice(Input input) {
    HeaderResolver.Answer answer = resolver.resolve(input);
    SliceHeader header = answer.header();
    if (header == null) {
      if (!answer.mustWait()) {
        usage.drop(input.unit, DropReason.DAMAGED_HEADER);
      }
      return answer.mustWait() ? Result.WAIT : Result.DONE;
    }
    return router.route(input, header);
  }

  /** Outside the Extended profile, or alone, a partition is a slice with a damaged type. */
  private void refuseIfPartitioned() {
    if (lastWasPartition && sets.hasProfile(Sps.EXTENDED)) {
      throw Refusals.unsupported("data partitioning");
    }
  }

  private void endInput() {
    assembler.endSequence();
    draining = true;
    if (!assembler.hasDecoded() && resolver.wantedSets()) {
      throw sets.anyUnsupportedFeature()
          .map(Refusals::unsupported)
          .orElseGet(Refusals::noParameterSets);
    }
  }
}
