package io.mend264.streams.track;

import io.mend264.codec.VideoFormat;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a container says that its video is to be shown. Where it is silent on pixel shape or colour,
 * the stream's own {@link VideoFormat} applies. Immutable.
 */
public final class DisplayData {
  /** The code of ITU-T H.273 for a matrix, primaries or transfer that is not stated. */
  public static final int UNSPECIFIED = 2;

  /** The display data of a container that states none. */
  public static final DisplayData NONE = new DisplayData();

  /** The range of sample values. */
  public enum Range {
    /** The container does not say. */
    UNSTATED,
    /** 16 to 235 for 8-bit luma. */
    LIMITED,
    /** All values. */
    FULL
  }

  /**
   * A span of the video that an edit list shows.
   *
   * @param startUs its beginning, on the clock of the pictures' timestamps
   * @param durationUs its length
   */
  public record Edit(long startUs, long durationUs) {}

  private int rotationDegrees;
  private boolean mirrored;
  private int pixelWidth;
  private int pixelHeight;
  private Range range = Range.UNSTATED;
  private int matrix = UNSPECIFIED;
  private int primaries = UNSPECIFIED;
  private int transfer = UNSPECIFIED;
  private List<Edit> edits = List.of();
  private @Nullable Instant creationTime;

  private DisplayData() {}

  private DisplayData copy() {
    DisplayData copy = new DisplayData();
    copy.rotationDegrees = rotationDegrees;
    copy.mirrored = mirrored;
    copy.pixelWidth = pixelWidth;
    copy.pixelHeight = pixelHeight;
    copy.range = range;
    copy.matrix = matrix;
    copy.primaries = primaries;
    copy.transfer = transfer;
    copy.edits = edits;
    copy.creationTime = creationTime;
    return copy;
  }

  /**
   * Returns this data with another orientation.
   *
   * @throws IllegalArgumentException if the angle is no multiple of 90
   */
  public DisplayData withRotation(int clockwiseDegrees, boolean mirroredFirst) {
    if (clockwiseDegrees % 90 != 0) {
      throw new IllegalArgumentException("cannot turn by " + clockwiseDegrees + " degrees");
    }
    DisplayData copy = copy();
    copy.rotationDegrees = Math.floorMod(clockwiseDegrees, 360);
    copy.mirrored = mirroredFirst;
    return copy;
  }

  /**
   * Returns this data with another pixel shape, which is unstated unless both terms are positive.
   */
  public DisplayData withPixelShape(int width, int height) {
    DisplayData copy = copy();
    boolean stated = width > 0 && height > 0;
    int divisor = BigInteger.valueOf(width).gcd(BigInteger.valueOf(height)).intValue();
    copy.pixelWidth = stated ? width / divisor : 0;
    copy.pixelHeight = stated ? height / divisor : 0;
    return copy;
  }

  /** Returns this data with another range, and other codes of ITU-T H.273. */
  public DisplayData withColour(Range newRange, int newPrimaries, int newTransfer, int newMatrix) {
    DisplayData copy = copy();
    copy.range = newRange;
    copy.primaries = newPrimaries;
    copy.transfer = newTransfer;
    copy.matrix = newMatrix;
    return copy;
  }

  /** Returns this data with other {@link #edits}. */
  public DisplayData withEdits(List<Edit> shown) {
    DisplayData copy = copy();
    copy.edits = List.copyOf(shown);
    return copy;
  }

  /** Returns this data with another creation time, or with none. */
  public DisplayData withCreationTime(@Nullable Instant time) {
    DisplayData copy = copy();
    copy.creationTime = time;
    return copy;
  }

  /** Returns how far to turn a decoded picture clockwise to make it upright: 0, 90, 180 or 270. */
  public int rotationDegrees() {
    return rotationDegrees;
  }

  /** Returns whether left and right are to be swapped before the picture is turned. */
  public boolean isMirrored() {
    return mirrored;
  }

  /** Returns the width of a pixel relative to {@link #pixelHeight}, or 0 if it is not stated. */
  public int pixelWidth() {
    return pixelWidth;
  }

  /** Returns the height of a pixel relative to {@link #pixelWidth}, or 0 if it is not stated. */
  public int pixelHeight() {
    return pixelHeight;
  }

  /** Returns the range of sample values. */
  public Range range() {
    return range;
  }

  /** Returns {@code matrix_coefficients}, or {@link #UNSPECIFIED}. */
  public int matrix() {
    return matrix;
  }

  /** Returns {@code colour_primaries}, or {@link #UNSPECIFIED}. */
  public int primaries() {
    return primaries;
  }

  /** Returns {@code transfer_characteristics}, or {@link #UNSPECIFIED}. */
  public int transfer() {
    return transfer;
  }

  /**
   * Returns the spans to show, one after another, if an edit list hides pictures; otherwise none.
   * Hidden pictures are decoded and delivered all the same.
   */
  public List<Edit> edits() {
    return edits;
  }

  /** Returns when the recording was made. */
  public Optional<Instant> creationTime() {
    return Optional.ofNullable(creationTime);
  }
}
