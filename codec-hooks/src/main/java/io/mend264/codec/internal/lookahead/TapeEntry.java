package io.mend264.codec.internal.lookahead;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.sequence.UnitDecoder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One call that the decoder was given, kept so that several decoders can be given it in turn.
 * Entries link forwards only, so what no decoder can reach any more is garbage.
 */
final class TapeEntry {
  /** How many pictures past a damaged one are read. */
  static final int REACH_PICTURES = 128;

  /** How many bytes past a damaged picture's start are read. */
  static final long REACH_BYTES = 24 << 20;

  /** What an entry takes beside its unit's bytes. */
  private static final int OVERHEAD_BYTES = 128;

  private static final int NON_IDR_SLICE = 1;
  private static final int PARTITION_A = 2;
  private static final int IDR_SLICE = 5;
  private static final int SPS = 7;
  private static final int PPS = 8;

  final @Nullable NalUnit unit;

  /** The pictures begun up to here. One that lost its first macroblock's slice is not counted. */
  final long pictures;

  /** The memory of all entries up to here; it rises with every entry. */
  final long bytes;

  /** The ends of the input before this entry. */
  final long flushes;

  /** Whether this entry ends the input. */
  final boolean flush;

  private final Consumer<UnitDecoder> call;
  private volatile @Nullable TapeEntry next;

  /** Starts a tape, with an entry that does nothing. */
  TapeEntry() {
    unit = null;
    pictures = 0;
    bytes = 0;
    flushes = 0;
    call = decoder -> {};
    flush = false;
  }

  private TapeEntry(
      TapeEntry before, @Nullable NalUnit unit, Consumer<UnitDecoder> call, boolean flush) {
    this.unit = unit;
    this.call = call;
    this.flush = flush;
    pictures = before.pictures + (unit != null && beginsPicture(unit) ? 1 : 0);
    bytes = before.bytes + OVERHEAD_BYTES + (unit == null ? 0 : unit.size());
    flushes = before.flushes + (before.flush ? 1 : 0);
  }

  /** A first_mb_in_slice of 0 is coded as a single 1 bit. */
  private static boolean beginsPicture(NalUnit unit) {
    int type = unit.type();
    return (type == NON_IDR_SLICE || type == PARTITION_A || type == IDR_SLICE)
        && unit.size() > 1
        && unit.bytes().get(1) < 0;
  }

  TapeEntry append(NalUnit sent) {
    return link(new TapeEntry(this, sent, decoder -> decoder.send(sent), false));
  }

  TapeEntry appendSignal(Consumer<UnitDecoder> signal) {
    return link(new TapeEntry(this, null, signal, false));
  }

  TapeEntry appendFlush() {
    return link(new TapeEntry(this, null, UnitDecoder::flush, true));
  }

  private TapeEntry link(TapeEntry entry) {
    next = entry;
    return entry;
  }

  @Nullable TapeEntry next() {
    return next;
  }

  void play(UnitDecoder decoder) {
    call.accept(decoder);
  }

  /** Returns whether a later entry may be read for the sake of a picture that begins here. */
  boolean reaches(TapeEntry later) {
    return later.flushes == flushes
        && later.pictures - pictures <= REACH_PICTURES
        && later.bytes - bytes <= REACH_BYTES;
  }

  /** Returns whether all that this entry {@link #reaches} has arrived. */
  boolean hasWholeReach(TapeEntry last) {
    return last.flush || !reaches(last);
  }

  boolean isIdrSlice() {
    return unit != null && unit.type() == IDR_SLICE;
  }

  boolean isParameterSet() {
    return unit != null && (unit.type() == SPS || unit.type() == PPS);
  }

  /** Compares bytes, since the decoder makes a new unit when it adds a mark. */
  boolean holds(NalUnit other) {
    return unit != null && unit.size() == other.size() && unit.bytes().equals(other.bytes());
  }
}
