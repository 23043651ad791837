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

  /** The pictures that this one may be predicted from, by slot. */
  public final List<FrameBuffer> references;

  /** The last few pictures in decoding order, newest first, whether references or not. */
  public final List<FrameBuffer> recent;

  public final boolean monochrome;
  private @Nullable LossCause[] causes = {};
  private @Nullable CodedPicture following;
  private Hindsight hindsight = Hindsight.NONE;

  /** Starts a picture, clearing {@code macroblocks}. The caller keeps all the buffers held. */
  public CodedPicture(
      FrameBuffer frame,
      Macroblocks macroblocks,
      List<FrameBuffer> references,
      List<FrameBuffer> recent,
      boolean monochrome) {
    this.frame = frame;
    this.macroblocks = macroblocks;
    this.references = references;
    this.recent = recent;
    this.monochrome = monochrome;
    macroblocks.clear();
    for (int slot = 0; slot < references.size(); slot++) {
      frame.motion.slotIds[slot] = references.get(slot).id();
      frame.motion.slotTimes[slot] = references.get(slot).time();
    }
  }

  /** Returns the slice of a macroblock that is present. */
  public Slice sliceOf(int address) {
    return slices.get(macroblocks.slice[address]);
  }

  /** Makes a macroblock lost, for a reason. */
  public void discard(int address, LossCause cause) {
    if (causes.length == 0) {
      causes = new LossCause[macroblocks.count()];
      Arrays.fill(causes, LossCause.MISSING_SLICE);
    }
    macroblocks.slice[address] = Macroblocks.ABSENT;
    causes[address] = cause;
  }

  /** Discards a slice's macroblocks from the one at {@code address} on. */
  public void discardFrom(Slice slice, int address, LossCause cause) {
    int at = address;
    while (at < macroblocks.count() && macroblocks.slice[at] == slice.number) {
      discard(at, cause);
      at = slice.order.next(at);
    }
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
