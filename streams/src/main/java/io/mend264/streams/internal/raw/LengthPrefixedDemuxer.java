package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a raw stream that has a length before each unit in place of a start code. */
public final class LengthPrefixedDemuxer implements RestartableDemuxer {
  private static final List<LengthField> FIELDS =
      List.of(LengthField.USUAL, new LengthField(4, true), new LengthField(2, false));

  /** So many units in a row do not occur by chance, even among all offsets of a probe. */
  private static final int CONVINCING_LINKS = 4;

  private final ByteInput input;
  private final VideoAssembler video;
  private final UnitChain chain;

  private LengthPrefixedDemuxer(ByteInput input, LengthField field, SampleSink sink) {
    this.input = input;
    video = new VideoAssembler(sink);
    chain = new UnitChain(input, field, video);
    chain.expectUnit();
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a chain of units, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, SampleSink sink) {
    byte[] data = input.array();
    int start = input.start();
    int end = start + probe;
    refuseH265(data, start, end);
    for (LengthField field : FIELDS) {
      boolean found = links(data, start, end, field) >= (field.size() == 4 ? 2 : 3);
      // Behind a header or a damaged start, only four-byte lengths stand out from noise.
      for (int at = start + 1; !found && field.size() == 4 && at + 4 < end; at++) {
        found =
            data[field.littleEndian() ? at + 3 : at] == 0
                && links(data, at, end, field) == CONVINCING_LINKS;
      }
      if (found) {
        return new LengthPrefixedDemuxer(input, field, sink);
      }
    }
    return null;
  }

  /** Refuses bytes that begin with two length-prefixed H.265 units. */
  public static void refuseH265(byte[] data, int at, int end) {
    if (UnitShapes.isH265Unit(data, at + 4, end)) {
      long next = at + 4 + LengthField.USUAL.read(data, at);
      // The commonest SEI units of H.264 also pass for H.265.
      if (next + 4 < end
          && UnitShapes.isH265Unit(data, (int) next + 4, end)
          && !(UnitShapes.isUnit(data, at + 4, end)
              && UnitShapes.isUnit(data, (int) next + 4, end))) {
        throw Refusals.otherCodec(Refusals.H265);
      }
    }
  }

  private static int links(byte[] data, int from, int end, LengthField field) {
    int links = 0;
    long at = from;
    while (links < CONVINCING_LINKS
        && at + field.size() < end
        && UnitShapes.isUnit(data, field.headerIndex(data, (int) at, end), end)) {
      long length = field.read(data, (int) at);
      if (length < 2 || length > NalUnit.MAX_SIZE) {
        break;
      }
      at += field.size() + length;
      links++;
    }
    return links;
  }

  @Override
  public boolean advance() throws IOException {
    return chain.step(UnitChain.UNBOUNDED, false);
  }

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(position);
    video.restartAt(position);
    chain.expectUnit();
  }
}
