package io.mend264.streams.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.streams.internal.sample.MediaSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes and conceals from an earlier key picture on, and gives the picture of each scanned frame
 * that it is asked for. Having seen less of the stream than the scan, it may judge a loss
 * differently; the scan then holds, and a picture is skipped or repeated.
 */
final class SpanDecoder implements AutoCloseable {
  /** Slices that have not come back in a picture after so many later samples were dropped. */
  private static final int STALE_SAMPLES = 1 << 14;

  private final InputFeed input;
  private final NalDecoder decoder;
  private final SentUnits<Long> sent = new SentUnits<>();
  private final List<OutputPicture> lent = new ArrayList<>();
  private long position;
  private boolean flushed;
  private boolean ended;
  private @Nullable OutputPicture current;
  private @Nullable OutputPicture next;

  /** As in {@link ScannedFrame}, for {@link #next}. */
  private long lastReceived = ScannedFrame.NONE;

  private int madeUpRank;

  /** Starts at a place in the log, with the parameter sets that hold there. */
  SpanDecoder(InputFeed input, DecoderOptions options, long start, List<NalUnit> parameterSets) {
    this.input = input;
    decoder = new NalDecoder(options);
    position = start;
    parameterSets.forEach(decoder::send);
  }

  /** Returns the next sample that the decoder will read. */
  long position() {
    return position;
  }

  /** Returns whether a picture from a place in the log or after it has come out. */
  boolean hasDecodedUpTo(long unit) {
    return lastReceived >= unit;
  }

  /**
   * Returns a frame's picture, which is valid until {@link #release}. Frames must be asked for in
   * display order.
   */
  OutputPicture pictureOf(ScannedFrame frame, MiniGop gop) throws IOException {
    for (OutputPicture picture = peek(); picture != null; picture = peek()) {
      if (current != null && isAfter(frame, gop)) {
        break;
      }
      if (current != null && !lent.contains(current)) {
        current.close();
      }
      current = picture;
      next = null;
      if ((lastReceived == frame.lastReceived && madeUpRank == frame.madeUpRank)
          || isAfter(frame, gop)) {
        break;
      }
    }
    if (current == null) {
      throw new UnusableStreamException("the damaged pictures cannot be decoded");
    }
    if (!lent.contains(current)) {
      lent.add(current);
    }
    return current;
  }

  /** Takes back the pictures given so far. */
  @SuppressWarnings("ReferenceEquality")
  void release() {
    for (OutputPicture picture : lent) {
      if (picture != current) {
        picture.close();
      }
    }
    lent.clear();
  }

  private boolean isAfter(ScannedFrame frame, MiniGop gop) {
    if (lastReceived == frame.lastReceived) {
      return madeUpRank > frame.madeUpRank;
    }
    return lastReceived >= gop.endUnit
        || gop.frames.stream()
            .skip(gop.frames.indexOf(frame) + 1L)
            .anyMatch(later -> later.isReceived() && later.firstUnit() == lastReceived);
  }

  private @Nullable OutputPicture peek() throws IOException {
    while (next == null && !ended) {
      try {
        next = (OutputPicture) decoder.receive();
      } catch (UnusableStreamException alsoMetByTheScan) {
        ended = true;
        break;
      }
      if (next != null) {
        identify(next);
      } else if (flushed) {
        ended = true;
      } else {
        feed();
      }
    }
    return next;
  }

  private void identify(OutputPicture picture) {
    long first = Long.MAX_VALUE;
    for (CodedSlice slice : picture.codedSlices()) {
      Long number = sent.take(slice.unit());
      first = number == null ? first : Math.min(first, number);
    }
    boolean received = first != Long.MAX_VALUE;
    lastReceived = received ? first : lastReceived;
    madeUpRank = received ? 0 : madeUpRank + 1;
    sent.forgetWhile(number -> number < lastReceived - STALE_SAMPLES);
  }

  private void feed() throws IOException {
    MediaSample sample = input.get(position);
    if (sample == null) {
      flushed = true;
      decoder.flush();
      return;
    }
    NalUnit unit = sample.unit();
    if (unit != null) {
      decoder.send(SentUnits.hasSliceData(unit) ? sent.add(unit, position) : unit);
    }
    position++;
  }

  @Override
  public void close() {
    decoder.close();
  }
}
