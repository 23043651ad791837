package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import java.io.IOException;

/**
 * Follows length-prefixed units through bytes that may be damaged or mixed with audio.
 *
 * <p>A length is believed when it leads to another unit. Where it does not, the next unit is
 * searched for by its looks, first inside the claimed length, since bytes may be missing.
 */
public final class UnitChain {
  /** The boundary of a chain that only the input's end bounds. */
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /** The longest unit that a search finds, which bounds how far it reads ahead. */
  private static final int MAX_FOUND = 8 << 20;

  private static final int SEARCH_STEP = 64 << 10;
  private static final int MAX_CHECKED = 4 << 20;

  /** What a search accepts besides a unit that another one follows. */
  private enum Lone {
    NONE,
    FIRST_SLICE,
    ANY_SLICE
  }

  private final ByteInput input;
  private final LengthField field;
  private final AnnexBSplitter splitter;
  private final InputFacts facts;
  private String strayReason = "they belong to no unit of video";

  /** Whether the bytes that are read are the input itself, so that their offsets are positions. */
  private boolean inPlace = true;

  private long unitBytes;
  private long strayBytes;
  private boolean strayData;

  /** The position at which the last unit's length said that a unit begins. */
  private long expected = -1;

  /** No start code or run of zeros begins between the last place checked and this position. */
  private long cleanUntil;

  /** Audio often looks like a large length, so one far above those seen needs more proof. */
  private long usualLimit = MAX_FOUND;

  private long longest;

  /** Whether bytes seem to be missing, so that the boundary is no longer where it was. */
  private boolean shifted;

  /** Reads from the input's position and writes to the video track. */
  public UnitChain(ByteInput input, LengthField field, VideoAssembler video) {
    this.input = input;
    this.field = field;
    this.splitter = video.splitter();
    this.facts = video.facts();
  }

  /** Says that the input is a copy of one sample, in which offsets mean nothing. */
  void detach() {
    inPlace = false;
  }

  /** Sets the reason that is noted for bytes between units; an empty one notes nothing. */
  public void explainStrayBytes(String reason) {
    noteStrayBytes();
    strayReason = reason;
  }

  /** Returns the bytes of all units so far. */
  public long unitBytes() {
    return unitBytes;
  }

  /** Says that a unit should begin at the input's position. */
  public void expectUnit() {
    expected = input.position();
    cleanUntil = 0;
    shifted = false;
  }

  /**
   * Reads one unit or searches a little further, and returns false if there was nothing left before
   * the boundary. A unit that begins before the boundary may end after it.
   *
   * @param boundary a position at which a unit probably ends
   * @param onlyVideo whether nothing but units should lie before the boundary
   */
  public boolean step(long boundary, boolean onlyVideo) throws IOException {
    long room = boundary - input.position();
    if (room <= 0 || !input.request(1)) {
      noteStrayBytes();
      return false;
    }
    if (input.position() != expected || !(hasHeader(0) || (onlyVideo && hasUnit(0)))) {
      int reach = (int) Math.min(room, input.upTo(SEARCH_STEP));
      int found = search(0, reach, room, onlyVideo ? Lone.ANY_SLICE : Lone.FIRST_SLICE);
      pass(found);
      if (found == reach) {
        return true;
      }
      room -= found;
    }
    long claimed = field.size() + length(0);
    if (isLength(0) && isConfirmed((int) claimed, room)) {
      emit((int) claimed, false);
    } else if (hasUnit(0) && (onlyVideo || claimed <= usualLimit || isLargeButClean(claimed))) {
      emitUnconfirmed(claimed, room, onlyVideo);
    } else {
      pass(1);
    }
    return true;
  }

  /** A first picture can be far larger than all units before it; audio is never clean for long. */
  private boolean isLargeButClean(long claimed) throws IOException {
    return isClean(0, input.upTo((int) Math.min(claimed, MAX_CHECKED)));
  }

  /** Moves over bytes that are no unit. Zeros alone are padding. */
  private void pass(int count) throws IOException {
    for (int i = 0; i < count && !strayData; i++) {
      strayData = input.u8(i) != 0;
    }
    strayBytes += count;
    input.skip(count);
  }

  private void noteStrayBytes() {
    if (strayData && !strayReason.isEmpty()) {
      facts.skipped(strayBytes, strayReason);
    }
    strayBytes = 0;
    strayData = false;
  }

  /** Reads a unit of a size, with its length, that is known to begin at the input's position. */
  public void readUnit(int size, long boundary) throws IOException {
    noteLength(size);
    if (isClean(0, input.upTo(size))) {
      emit(input.upTo(size), input.available() < size);
    } else {
      emitUnconfirmed(size, boundary - input.position(), false);
    }
  }

  private boolean isConfirmed(int end, long room) throws IOException {
    if (end > splitter.unitLimit()) {
      return false;
    }
    if (end == room) {
      return input.request(end);
    }
    if (end <= usualLimit) {
      return hasHeader(end) || endsInput(end);
    }
    return hasUnit(0) && (hasHeader(end) || endsInput(end)) && isClean(0, end);
  }

  private void emitUnconfirmed(long claimed, long room, boolean onlyVideo) throws IOException {
    // Before a boundary that can be trusted, the length is what is wrong, unless a unit follows it.
    boolean believed =
        isLength(0)
            && claimed <= splitter.unitLimit()
            && (!onlyVideo || shifted || (claimed < room && hasUnit((int) claimed)));
    int reach = input.upTo((int) (believed ? claimed : Math.min(room, MAX_FOUND)));
    int from = Math.min(field.size() + 1, reach);
    int end = search(from, reach, room, onlyVideo ? Lone.ANY_SLICE : Lone.NONE);
    emit(end, end < claimed);
  }

  private void emit(int end, boolean truncated) throws IOException {
    noteStrayBytes();
    unitBytes += end;
    splitter.beginUnit(inPlace ? input.position() : MediaSample.NO_POSITION);
    splitter.push(input.array(), input.start() + field.size(), input.start() + end);
    if (truncated) {
      facts.cutOff(0, "a unit of video is shorter than its length says");
      splitter.signalLoss();
    } else {
      splitter.flush();
    }
    input.skip(end);
    expected = input.position();
    shifted |= truncated;
    noteLength(end);
  }

  /** Tells the chain how long a real unit or picture of this stream was. */
  public void noteLength(long bytes) {
    longest = Math.max(longest, bytes);
    usualLimit = Math.min(MAX_FOUND, 4 * Math.max(longest, SEARCH_STEP));
  }

  /** Returns the offset of the first credible unit in a range, or else the range's end. */
  private int search(int from, int to, long room, Lone lone) throws IOException {
    for (int at = from; at < to; at++) {
      if (isLength(at) && length(at) <= MAX_FOUND && hasUnit(at)) {
        int end = at + field.size() + (int) length(at);
        boolean followed = isLength(end) && hasUnit(end);
        if (end == room
            || endsInput(end)
            || ((followed || isLone(at, end, lone)) && isClean(at, end))) {
          return at;
        }
      }
    }
    return to;
  }

  /** Judges a unit that no other follows, as before a piece of audio, by the commonest looks. */
  private boolean isLone(int at, int end, Lone lone) throws IOException {
    int header = header(at);
    return lone != Lone.NONE
        && field.size() == 4
        && end - at <= usualLimit
        && (lone == Lone.ANY_SLICE || input.u8(header + 1) >= 0x80)
        && UnitShapes.sliceParameterSet(input.array(), input.start() + header, input.end()) == 0
        && input.request(end)
        && input.u8(end - 1) != 0;
  }

  /** Returns whether a requested unit is free of what emulation prevention rules out. */
  private boolean isClean(int at, int end) throws IOException {
    long position = input.position();
    int i = (int) Math.min(end, Math.max(header(at), cleanUntil - position));
    while (i + 2 < end && (input.u8(i) != 0 || input.u8(i + 1) != 0 || input.u8(i + 2) > 2)) {
      i++;
    }
    cleanUntil = Math.max(cleanUntil, position + i);
    return i + 2 >= end;
  }

  private boolean endsInput(int end) throws IOException {
    return !input.request(end + 1) && input.available() == end;
  }

  private boolean hasHeader(int at) throws IOException {
    if (!isLength(at)) {
      return false;
    }
    int header = header(at);
    return header < input.available() && UnitShapes.isHeader(input.u8(header));
  }

  private boolean hasUnit(int at) throws IOException {
    int header = header(at);
    return UnitShapes.isUnit(input.array(), input.start() + header, input.end());
  }

  /** Requests a unit's first bytes and returns the offset of its header. */
  private int header(int at) throws IOException {
    input.request(at + field.size() + 4 + UnitShapes.LOOK_AHEAD);
    return field.headerIndex(input.array(), input.start() + at, input.end()) - input.start();
  }

  private boolean isLength(int at) throws IOException {
    return input.request(at + field.size() + 1) && length(at) > 0 && length(at) <= NalUnit.MAX_SIZE;
  }

  private long length(int at) {
    return field.read(input.array(), input.start() + at);
  }
}
