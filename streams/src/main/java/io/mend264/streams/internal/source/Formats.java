package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.raw.AnnexBDemuxer;
import java.io.IOException;
import java.util.function.Consumer;

/** Tells the kinds of input apart by their first bytes. */
final class Formats {
  /** A format's name and its demuxer. */
  record Choice(String name, Demuxer demuxer) {}

  private Formats() {}

  static Choice choose(ByteInput input, Consumer<NalUnit> sink) throws IOException {
    if (!input.request(1)) {
      throw new UnusableStreamException("the input is empty; check that it was copied whole");
    }
    return new Choice("Annex B", new AnnexBDemuxer(input, sink));
  }
}
