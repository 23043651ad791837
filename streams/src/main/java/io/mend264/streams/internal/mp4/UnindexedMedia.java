package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.UnitChain;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import java.io.IOException;

/** Reads media data that no index lists. */
final class UnindexedMedia {
  private final ByteInput input;
  private final InputFacts facts;
  private final UnitChain chain;

  UnindexedMedia(ByteInput input, SampleSink sink, SampleReader reader) {
    this.input = input;
    this.facts = sink.facts();
    this.chain = reader.chain(input);
    reader.setStamp(Stamp.at(MediaSample.NO_TIME));
    chain.explainStrayBytes("they lie between unindexed pictures, and are probably audio");
  }

  /** Reads a piece before a boundary, and returns false if there was none left. */
  boolean step(long boundary) throws IOException {
    long before = chain.unitBytes();
    boolean more = chain.step(boundary, false);
    if (chain.unitBytes() > before) {
      facts.note(
          InputNote.Kind.UNINDEXED,
          chain.unitBytes() - before,
          InputNote.Measure.BYTES,
          "no intact index lists this video");
    }
    return more && input.position() >= 0;
  }
}
