package io.mend264.streams.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Provides the decoder for the next damage. It starts at the latest key picture from which the
 * pictures before the damage come out right; a decoder that is already past that goes on instead,
 * so no picture is decoded twice.
 */
final class EntryPoints implements AutoCloseable {
  /** Concealment draws on the motion and the samples of the last few references. */
  private static final int HISTORY_FRAMES = 3;

  /**
   * A place to start decoding.
   *
   * @param usableFrom the count of copied reference frames from which on the pictures are right
   */
  private record Entry(long unit, List<NalUnit> parameterSets, long usableFrom) {}

  private final InputFeed input;
  private final DecoderOptions options;
  private final Deque<Entry> maturing = new ArrayDeque<>();
  private Entry usable = new Entry(0, List.of(), 0);
  private long copiedReferences;
  private @Nullable SpanDecoder decoder;

  EntryPoints(InputFeed input, DecoderOptions options) {
    this.input = input;
    this.options = options;
  }

  /** Takes note of an intact mini-GOP that is about to be copied from a place in the log. */
  void noteCopy(MiniGop gop, long unit, OutputSets sets) {
    ScannedFrame opener = gop.opener();
    for (ScannedFrame frame : gop.coded) {
      copiedReferences += frame.facts.reference() ? 1 : 0;
    }
    if (opener.facts.idr() || opener.recoveryFrames != ScannedFrame.NO_RECOVERY) {
      int recovery = opener.facts.idr() ? 0 : opener.recoveryFrames + opener.sps().maxNumRefFrames;
      maturing.add(new Entry(unit, sets.units(), copiedReferences + recovery + HISTORY_FRAMES));
    }
    while (!maturing.isEmpty() && maturing.getFirst().usableFrom <= copiedReferences) {
      usable = maturing.removeFirst();
      if (decoder != null && !decoder.hasDecodedUpTo(usable.unit)) {
        close();
      }
    }
  }

  /** Returns a decoder that can give the next frames, which are damaged. */
  SpanDecoder decoder() {
    maturing.clear();
    if (decoder == null) {
      decoder = new SpanDecoder(input, options, usable.unit, usable.parameterSets);
    }
    return decoder;
  }

  /** Returns the first sample that decoding may still need. */
  long oldestNeeded() {
    long oldest = decoder != null ? decoder.position() : usable.unit;
    return maturing.isEmpty() ? oldest : Math.min(oldest, maturing.getFirst().unit);
  }

  @Override
  public void close() {
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
  }
}
