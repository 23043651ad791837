package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SyntaxException;

/**
 * Looks for one bit whose inversion makes a faulty slice parse to its proper end. Each trial starts
 * from the parser's state at the macroblock that holds the bit, and a wrong one soon fails.
 */
public final class FlipSearch {
  /** The result when no bit helps. */
  public static final int NOT_FOUND = -1;

  /** The most bits that an encoder flushes after a CABAC slice's last bin. */
  private static final int FLUSH_BITS = 16;

  /** What parsing a macroblock costs beside its bits, in bits. */
  private static final int MACROBLOCK_WORK = 12;

  private final Rbsp in;
  private final Macroblocks macroblocks;
  private final Slice slice;
  private final int endAddress;

  private final ElementReader reader;
  private final MacroblockParser parser;
  private long work;

  /**
   * Prepares one search.
   *
   * @param scratch a picture with the slice's references, whose macroblocks may be overwritten
   * @param slice a slice of which at least one macroblock could be parsed
   * @param endAddress the macroblock after the slice's last
   */
  public FlipSearch(SliceParser owner, CodedPicture scratch, Slice slice, int endAddress) {
    this.macroblocks = scratch.macroblocks;
    this.slice = slice;
    this.endAddress = endAddress;
    in = owner.memory.in.load(slice.unit);
    in.seek(slice.header.dataPosition);
    Neighbours at = new Neighbours();
    reader = owner.openReader(scratch, slice, at);
    parser = new MacroblockParser(reader, reader, scratch, slice, at);
  }

  /** Returns the work done so far, in parsed bits. */
  public long work() {
    return work;
  }

  /** Tries bits of the payload, given in rising order, until one helps or the work is used up. */
  public int find(int[] bits, long workLimit) {
    int next = 0;
    int address = slice.header.firstMb;
    while (next < bits.length && address != endAddress) {
      int levels = macroblocks.levelCount();
      int start = reader.position();
      parser.mark();
      boolean goesOn = parseOne(address) == Outcome.GOES_ON;
      int end = goesOn ? reader.position() : in.size();
      if (bits[next] < end) {
        for (; next < bits.length && bits[next] < end && work < workLimit; next++) {
          if (bits[next] >= start && helps(bits[next], address)) {
            return bits[next];
          }
        }
        parser.rewind();
        parseOne(address);
      }
      macroblocks.truncateLevels(levels);
      if (!goesOn || work >= workLimit) {
        break;
      }
      address = slice.order.next(address);
    }
    return NOT_FOUND;
  }

  private boolean helps(int bit, int firstAddress) {
    int levels = macroblocks.levelCount();
    in.flip(bit);
    parser.rewind();
    int address = firstAddress;
    Outcome outcome = Outcome.GOES_ON;
    while (outcome == Outcome.GOES_ON && address != endAddress) {
      outcome = parseOne(address);
      macroblocks.truncateLevels(levels);
      address = slice.order.next(address);
    }
    in.flip(bit);
    boolean cabac = slice.header.parameters.pps.cabac;
    return outcome == Outcome.ENDS
        && address == endAddress
        && !reader.hasDamagedPartition()
        && (slice.header.sliceId < 0 || reader.isProperEnd(true))
        && (cabac ? in.size() - reader.position() < FLUSH_BITS : !in.hasMoreData());
  }

  private Outcome parseOne(int address) {
    int start = reader.position();

    macroblocks.slice[address] = slice.number;
    try {
      boolean ends = parser.parse(address);
      return reader.isOverrun() ? Outcome.FAILS : ends ? Outcome.ENDS : Outcome.GOES_ON;
    } catch (SyntaxException e) {
      return Outcome.FAILS;
    } finally {
      work += MACROBLOCK_WORK + Math.max(0, reader.position() - start);
    }
  }

  private enum Outcome {
    GOES_ON,
    ENDS,
    FAILS
  }
}
