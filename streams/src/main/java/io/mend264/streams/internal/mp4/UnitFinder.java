package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.raw.LengthField;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;

/**
 * Tells units from the audio around them. A length and a header byte occur by chance several times
 * a second in quiet PCM, so a unit needs more evidence than its looks.
 */
final class UnitFinder {
  private static final int MAX_LEADING_UNITS = 8;
  private static final int FIRST_BYTES = 32;

  private final ByteInput input;
  private final LengthField field;
  private final AnnexBSplitter splitter;
  private final VideoTrackSorter tracks;
  private final LostAudio audio;
  private final long start;

  /** The bytes that candidates have cost, which is rationed so that the search stays linear. */
  private long spent;

  UnitFinder(
      ByteInput input,
      LengthField field,
      AnnexBSplitter splitter,
      VideoTrackSorter tracks,
      LostAudio audio) {
    this.input = input;
    this.field = field;
    this.splitter = splitter;
    this.tracks = tracks;
    this.audio = audio;
    this.start = input.position();
  }

  /**
   * Returns the size, with its length, of a credible unit at an offset from the position, or -1.
   */
  int unitAt(int at) throws IOException {
    int size = candidateAt(at);
    if (size < 0 || spent > 32 * (input.position() + at - start) + (256 << 20)) {
      return -1;
    }
    int next = at;
    for (int i = 0; i < MAX_LEADING_UNITS; i++) {
      int length = candidateAt(next);
      if (length < 0) {
        break;
      }
      if (UnitShapes.sliceParameterSet(
              input.array(), input.start() + next + field.size(), input.end())
          >= 0) {
        return isCredibleSlice(next, length, at, i > 0) ? size : -1;
      }
      if (!isClean(next, length)) {
        return -1;
      }
      next += length;
    }
    // Filler, and the end of a sequence, come after a picture's slices.
    return at == 0
            && next > 0
            && (input.u8(field.size()) & 0x1f) >= 10
            && (audio.isCoded() || isFiller(size))
        ? size
        : -1;
  }

  private boolean isFiller(int size) {
    return (input.u8(field.size()) & 0x1f) == 12
        && size > field.size() + 2
        && input.u8(field.size() + 1) == 0xff;
  }

  private int candidateAt(int at) throws IOException {
    int header = at + field.size();
    if (!input.request(header + 2)) {
      return -1;
    }
    long length = field.read(input.array(), input.start() + at);
    if (length == 0
        || at + length > splitter.unitLimit()
        || !UnitShapes.isHeader(input.u8(header))) {
      return -1;
    }
    input.request(header + UnitShapes.LOOK_AHEAD);
    int type = input.u8(header) & 0x1f;
    boolean fits =
        type == 12
            || (type >= 10 && type <= 11 && length == 1)
            || (length > 1
                && UnitShapes.isUnit(input.array(), input.start() + header, input.end()));
    return fits ? field.size() + (int) length : -1;
  }

  private boolean isCredibleSlice(int at, int size, int gap, boolean led) throws IOException {
    if (!isClean(at, Math.min(size, FIRST_BYTES))) {
      return false;
    }
    if (led || (audio.isCoded() && gap == 0)) {
      return true;
    }
    boolean expected = tracks.expects(slice(at, Math.min(size, SliceHeader.MAX_SIZE)));
    if (expected && size > FIRST_BYTES && (gap == 0 || audio.isUsualRun(gap))) {
      return true;
    }
    if (!isClean(at, size)) {
      return false;
    }
    if (!input.request(at + size)) {
      return expected;
    }
    int next = candidateAt(at + size);
    if (size > FIRST_BYTES && next > 0 && isClean(at + size, next)) {
      return true;
    }
    return audio.isCoded()
        ? expected || audio.frameAt(input, at + size) > 0
        : (expected || size > FIRST_BYTES) && tracks.parses(slice(at, size));
  }

  private NalUnit slice(int at, int size) throws IOException {
    int end = input.upTo(at + size);
    spent += size;
    return NalUnit.of(input.array(), input.start() + at + field.size(), end - at - field.size());
  }

  /** Returns whether as much of a unit as the input holds obeys emulation prevention. */
  private boolean isClean(int at, int size) throws IOException {
    int checked = at + field.size();
    for (int reach = 4096; ; reach *= 4) {
      int end = input.upTo(at + Math.min(size, reach));
      int stop =
          UnitShapes.forbiddenZeros(input.array(), input.start() + checked, input.start() + end)
              - input.start();
      spent += stop - checked;
      if (stop < end || reach >= size) {
        return stop >= end;
      }
      checked = Math.max(checked, end - 2);
    }
  }
}
