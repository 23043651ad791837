package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import java.util.function.Consumer;

/**
 * Cuts an Annex B byte stream, pushed in chunks of any size, into NAL units.
 *
 * <p>As in clause B.2, a unit ends at the next start code or at three zero bytes, and whatever lies
 * between there and the next start code is dropped. So padding is never stored, and most of a
 * recorder's header or of a zero-filled hole falls away.
 *
 * <p>Transports that frame units themselves pass them through here as well, by {@link #beginUnit}.
 * They suffer the same holes, and some cameras put several units with start codes in one frame.
 */
public final class AnnexBSplitter {
  private enum End {
    PLAIN,
    TRUNCATED,
    OF_PICTURE
  }

  private final Consumer<NalUnit> sink;
  private final InputFacts facts;
  private final UnitBuffer unit;
  private boolean inUnit;
  private boolean afterLoss;
  private Stamp stamp = Stamp.NONE;
  private Stamp unitStamp = Stamp.NONE;
  private long unitOffset = MediaSample.NO_POSITION;

  /** The bytes since the last unit's end, and whether any of them was not padding. */
  private long stray;

  private boolean strayData;

  /** Zero bytes just seen and not yet stored, because a start code may follow; at most 3. */
  private int zeros;

  /** Creates a splitter that hands each unit to {@code sink} as soon as its end is seen. */
  public AnnexBSplitter(Consumer<NalUnit> sink) {
    this(sink, new InputFacts());
  }

  /** Creates a splitter that also notes the bytes that it drops. */
  public AnnexBSplitter(Consumer<NalUnit> sink, InputFacts facts) {
    this.sink = sink;
    this.facts = facts;
    this.unit = new UnitBuffer(facts);
  }

  /** Sets the timestamp of the units whose start codes end in later chunks. */
  public void setTimestampUs(long presentationUs) {
    stamp = Stamp.at(presentationUs);
  }

  /** Sets the stamp of the units whose start codes end in later chunks. */
  public void setStamp(Stamp next) {
    stamp = next;
  }

  /** Returns the stamp of the unit that is being handed over. */
  Stamp unitStamp() {
    return unitStamp;
  }

  /** Returns the offset in the input of the unit that is being handed over, if that is known. */
  long unitOffset() {
    return unitOffset;
  }

  /** Returns the size past which the rest of a unit is dropped. */
  public int unitLimit() {
    return unit.limit();
  }

  /** Allows units as large as the pictures of a parameter set that came another way. */
  void allowFor(NalUnit parameterSet) {
    unit.allowFor(parameterSet);
  }

  /** Scans the bytes from {@code from} up to {@code to}. */
  public void push(byte[] data, int from, int to) {
    push(data, from, to, MediaSample.NO_POSITION);
  }

  /** Scans bytes that begin at an offset in the input, or at a negative one if it is not known. */
  public void push(byte[] data, int from, int to, long offset) {
    int at = from;
    while (at < to) {
      byte value = data[at];
      if (value == 0) {
        at++;
        stray += inUnit ? 0 : 1;
        if (zeros < 3 && ++zeros == 3) {
          emit(End.PLAIN);
        }
      } else if (value == 1 && zeros >= 2) {
        at++;
        beginUnit(offset < 0 ? MediaSample.NO_POSITION : offset + at - from);
      } else {
        int stop = nextZeros(data, at, to);
        if (inUnit) {
          unit.appendZeros(zeros);
          unit.append(data, at, stop);
        } else {
          stray += stop - at;
          strayData = true;
        }
        zeros = 0;
        at = stop;
      }
    }
  }

  /**
   * Returns the index of the first pair of zeros, or of a zero that ends the chunk, or else {@code
   * to}. One of any pair is at an odd distance, so only every other byte is looked at.
   */
  private static int nextZeros(byte[] data, int from, int to) {
    for (int i = from + 1; i < to; i += 2) {
      if (data[i] == 0) {
        if (data[i - 1] == 0) {
          return i - 1;
        }
        if (i + 1 == to || data[i + 1] == 0) {
          return i;
        }
      }
    }
    return data[to - 1] == 0 ? to - 1 : to;
  }

  /** Acts as a start code does: the next byte is a unit's header. */
  public void beginUnit() {
    beginUnit(MediaSample.NO_POSITION);
  }

  /** Begins a unit that a demuxer can find again by an offset in the input. */
  void beginUnit(long offset) {
    flush();
    inUnit = true;
    unitStamp = stamp;
    unitOffset = offset;
  }

  /** Forgets the current unit and all marks. */
  void reset() {
    unit.clear();
    inUnit = false;
    afterLoss = false;
    stamp = Stamp.NONE;
    zeros = 0;
    stray = 0;
    strayData = false;
  }

  /** Ends the current unit here, where the transport or the input's end puts a boundary. */
  public void flush() {
    emit(End.PLAIN);
    zeros = 0;
  }

  /** Ends the current unit here, as the last of its picture. */
  public void endPicture() {
    emit(End.OF_PICTURE);
    zeros = 0;
  }

  /** Says that bytes are missing here: the current unit is cut short, and its rest is dropped. */
  public void signalLoss() {
    emit(End.TRUNCATED);
    zeros = 0;
    afterLoss = true;
  }

  private void noteStrayBytes() {
    if (strayData) {
      facts.skipped(
          stray,
          afterLoss
              ? "they are the rest of a unit whose beginning was lost"
              : "they belong to no unit of video");
    }
    stray = 0;
    strayData = false;
  }

  private void emit(End end) {
    noteStrayBytes();
    inUnit = false;
    if (unit.isEmpty()) {
      return;
    }
    NalUnit done = unit.take().withTimestampUs(unitStamp.presentationUs);
    done = end == End.TRUNCATED ? done.markTruncated() : done;
    done = end == End.OF_PICTURE ? done.markEndsPicture() : done;
    done = afterLoss ? done.markAfterLoss() : done;
    afterLoss = false;
    sink.accept(done);
  }
}
