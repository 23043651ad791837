package io.mend264.codec.internal.picture;

import io.mend264.codec.LossCause;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture on its way through the decoder. The parsing thread fills it; then one stage at a time
 * works on each row. A picture that is missing whole has no slices.
 */
public final class CodedPicture {
  public final FrameBuffer frame;
  public final Macroblocks macroblocks;

  /** The slices by number. */
  public final List<Slice> slices = new ArrayList<>();

  /** The pictures that this one may be predicted from, by slot: frames, or fields for a field. */
  public final List<FrameBuffer> references;

  /** The last few pictures in decoding order, newest first, whether references or not. */
  public final List<FrameBuffer> recent;

  public final boolean monochrome;
  private final FrameBuffer[] bySlot;
  private @Nullable LossCause[] causes = {};
  private @Nullable CodedPicture following;
  private Hindsight hindsight = Hindsight.NONE;

  /** Starts a picture, clearing {@code macroblocks}. The caller keeps all the buffers held. */
  public CodedPicture(
      FrameBuffer frame,
      Macroblocks macroblocks,
      List<FrameBuffer> references,
      List<FrameBuffer> recent) {
    this.frame = frame;
    this.macroblocks = macroblocks;
    this.references = references;
    this.recent = recent;
    monochrome = frame.samples.isMonochrome();
    boolean paired = frame.layout.mbaff() && !frame.isField();
    macroblocks.clear(paired);
    List<FrameBuffer> all = new ArrayList<>(references);
    if (paired) {
      Arrays.fill(frame.motion.inField, false);
      for (FrameBuffer reference : references) {
        all.add(reference.field(0));
        all.add(reference.field(1));
      }
    }
    bySlot = all.toArray(new FrameBuffer[0]);
    // What an earlier picture left in the unused slots must not look like a reference.
    Arrays.fill(frame.motion.slotIds, -1);
    for (int slot = 0; slot < bySlot.length; slot++) {
      frame.motion.slotIds[slot] = bySlot[slot].id();
      frame.motion.slotTimes[slot] = bySlot[slot].time();
    }
  }

  /** Returns the picture in a slot. In an MBAFF frame, the references' fields follow them. */
  public FrameBuffer reference(int slot) {
    return bySlot[slot];
  }

  /** Returns the slot of the picture with an id, or -1. */
  public int slotOf(long id) {
    int slot = bySlot.length - 1;
    while (slot >= 0 && bySlot[slot].id() != id) {
      slot--;
    }
    return slot;
  }

  /** Returns the slice of a macroblock that is present. */
  public Slice sliceOf(int address) {
    return slices.get(macroblocks.slice[address]);
  }

  /** Makes a macroblock lost, for a reason. In an MBAFF frame, its whole pair is lost. */
  public void discard(int address, LossCause cause) {
    if (causes.length == 0) {
      causes = new LossCause[macroblocks.count()];
      Arrays.fill(causes, LossCause.MISSING_SLICE);
    }
    forget(address, cause);
    if (macroblocks.isPaired()) {
      int columns = macroblocks.columns;
      forget(address + (address / columns % 2 == 0 ? columns : -columns), cause);
    }
  }

  private void forget(int address, LossCause cause) {
    macroblocks.slice[address] = Macroblocks.ABSENT;
    macroblocks.inField[address] = false;
    frame.motion.inField[address] = false;
    causes[address] = cause;
  }

  /** Discards a slice's macroblocks from the one at {@code address} on. */
  public void discardFrom(Slice slice, int address, LossCause cause) {
    int at = address;
    while (at < macroblocks.count() && macroblocks.slice[at] == slice.number) {
      discard(at, cause);
      at = nextToLose(slice, at);
    }
  }

  /**
   * Returns the next macroblock in a slice's order that is not lost together with the given one.
   */
  public int nextToLose(Slice slice, int address) {
    boolean withLower = macroblocks.isPaired() && address / macroblocks.columns % 2 == 0;
    return slice.order.next(withLower ? address + macroblocks.columns : address);
  }

  /** Returns why a macroblock is lost, or null if it is present. */
  public @Nullable LossCause causeOf(int address) {
    if (macroblocks.isPresent(address)) {
      return null;
    }
    if (slices.isEmpty()) {
      return LossCause.MISSING_PICTURE;
    }
    return causes.length == 0 ? LossCause.MISSING_SLICE : causes[address];
  }

  /**
   * For a missing picture, returns the next one in decoding order if that has been parsed. Its
   * macroblocks and motion stay unchanged while this picture is concealed; it has no samples yet.
   */
  public @Nullable CodedPicture following() {
    return following;
  }

  /** Sets {@link #following}. */
  public void setFollowing(CodedPicture next) {
    following = next;
  }

  /** Returns what look-ahead can tell about this picture. */
  public Hindsight hindsight() {
    return hindsight;
  }

  /** Sets {@link #hindsight}. */
  public void setHindsight(Hindsight later) {
    hindsight = later;
  }

  /** Returns whether any macroblock has {@link Mb#RESIDUAL_LOST}. */
  public boolean hasLostResidual() {
    boolean partitioned = false;
    for (Slice slice : slices) {
      partitioned |= slice.header.sliceId >= 0;
    }
    for (int address = 0; partitioned && address < macroblocks.count(); address++) {
      if (macroblocks.isPresent(address) && (macroblocks.flags[address] & Mb.RESIDUAL_LOST) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether any slice is damaged from inside. */
  public boolean hasFaultySlice() {
    for (Slice slice : slices) {
      if (slice.isFaulty()) {
        return true;
      }
    }
    return false;
  }
}
