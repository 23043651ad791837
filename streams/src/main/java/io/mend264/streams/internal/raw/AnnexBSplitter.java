package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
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
  private final UnitBuffer unit = new UnitBuffer();
  private boolean inUnit;
  private boolean afterLoss;
  private long timestampUs = NalUnit.NO_TIMESTAMP;
  private long unitTimestampUs;

  /** Zero bytes just seen and not yet stored, because a start code may follow; at most 3. */
  private int zeros;

  /** Creates a splitter that hands each unit to {@code sink} as soon as its end is seen. */
  public AnnexBSplitter(Consumer<NalUnit> sink) {
    this.sink = sink;
  }

  /** Sets the timestamp of the units whose start codes end in later chunks. */
  public void setTimestampUs(long presentationUs) {
    timestampUs = presentationUs;
  }

  /** Scans the bytes from {@code from} up to {@code to}. */
  public void push(byte[] data, int from, int to) {
    int at = from;
    while (at < to) {
      byte value = data[at];
      if (value == 0) {
        at++;
        if (zeros < 3 && ++zeros == 3) {
          emit(End.PLAIN);
        }
      } else if (value == 1 && zeros >= 2) {
        at++;
        beginUnit();
      } else {
        int stop = nextZeros(data, at, to);
        if (inUnit) {
          unit.appendZeros(zeros);
          unit.append(data, at, stop);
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
    flush();
    inUnit = true;
    unitTimestampUs = timestampUs;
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

  private void emit(End end) {
    inUnit = false;
    if (unit.isEmpty()) {
      return;
    }
    NalUnit done = unit.take().withTimestampUs(unitTimestampUs);
    done = end == End.TRUNCATED ? done.markTruncated() : done;
    done = end == End.OF_PICTURE ? done.markEndsPicture() : done;
    done = afterLoss ? done.markAfterLoss() : done;
    afterLoss = false;
    sink.accept(done);
  }
}
