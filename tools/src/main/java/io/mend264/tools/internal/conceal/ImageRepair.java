package io.mend264.tools.internal.conceal;

import io.mend264.core.Concealer;
import io.mend264.core.ConcealerException;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import io.mend264.tools.internal.image.ColourPlanes;
import io.mend264.tools.internal.image.StillImage;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;

/**
 * Conceals an image of any layout with a method that knows only 8-bit planes. Only lost pixels are
 * converted back, so received ones keep every bit.
 */
final class ImageRepair {
  private static final int MID_GREY = 128;

  private final Concealer concealer;
  private final LossMask mask;
  private final Workers workers;

  ImageRepair(Concealer concealer, LossMask mask, Workers workers) {
    this.concealer = concealer;
    this.mask = mask;
    this.workers = workers;
  }

  void apply(StillImage image) {
    if (image.isPlainGrey()) {
      conceal(image.luma());
      return;
    }
    BitSet lost = new BitSet();
    for (int y = 0; y < image.height(); y++) {
      for (int x = 0; x < image.width(); x++) {
        if (mask.isLost(x, y)) {
          lost.set(y * image.width() + x);
        }
      }
    }
    repairColour(image, lost);
    if (image.hasAlpha()) {
      repairAlpha(image, lost);
    }
  }

  /** A pattern's losses still hold the true samples, which no method may profit from. */
  private void conceal(Plane plane) {
    int side = mask.blockSize();
    LossMap blocks = mask.blocks();
    for (int top = 0; top < plane.height(); top += side) {
      for (int left = 0; left < plane.width(); left += side) {
        if (blocks.isLost(left / side, top / side)) {
          blank(
              plane,
              left,
              top,
              Math.min(side, plane.width() - left),
              Math.min(side, plane.height() - top));
        }
      }
    }
    try {
      concealer.conceal(plane, mask, workers);
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Exception | Error e) { // Other languages of the JVM throw checked ones undeclared.
      throw new ConcealerException(concealer.name(), e);
    }
  }

  private void blank(Plane plane, int left, int top, int width, int height) {
    if (mask.isBlockAligned()) {
      plane.crop(left, top, width, height).fill(MID_GREY);
      return;
    }
    for (int y = top; y < top + height; y++) {
      for (int x = left; x < left + width; x++) {
        if (mask.isLost(x, y)) {
          plane.set(x, y, MID_GREY);
        }
      }
    }
  }

  /** Luma and chroma, unlike R, G and B, can err separately without leaving coloured fringes. */
  private void repairColour(StillImage image, BitSet lost) {
    int low = 0;
    int high = image.maxValue();
    if (high > 0xff) {
      // Deep images often use a small part of their range; the 8 bits are spent on that part.
      IntSummaryStatistics used = received(image, lost, 0, image.colourChannels());
      if (used.getCount() > 0) {
        low = used.getMin();
        high = Math.max(used.getMax(), low + 0xff);
      }
    }
    List<Plane> planes = ColourPlanes.split(image, low, high, image.colourChannels());
    for (Plane plane : planes) {
      conceal(plane);
    }
    for (int pixel = lost.nextSetBit(0); pixel >= 0; pixel = lost.nextSetBit(pixel + 1)) {
      ColourPlanes.merge(planes, pixel, image, low, high);
    }
  }

  /** A hole that was erased to transparency in an opaque image becomes exactly opaque again. */
  private void repairAlpha(StillImage image, BitSet lost) {
    int channel = image.channels() - 1;
    IntSummaryStatistics used = received(image, lost, channel, channel + 1);
    if (used.getMin() >= used.getMax()) {
      int constant = Math.min(used.getMin(), image.maxValue());
      lost.stream().forEach(pixel -> image.set(pixel, channel, constant));
      return;
    }
    Plane alpha = Plane.allocate(image.width(), image.height());
    byte[] samples = alpha.data();
    for (int pixel = 0; pixel < samples.length; pixel++) {
      samples[pixel] = (byte) image.get8(pixel, channel);
    }
    conceal(alpha);
    int scale = image.maxValue() / 0xff;
    lost.stream().forEach(pixel -> image.set(pixel, channel, (samples[pixel] & 0xff) * scale));
  }

  private static IntSummaryStatistics received(StillImage image, BitSet lost, int from, int to) {
    IntSummaryStatistics values = new IntSummaryStatistics();
    int pixels = image.width() * image.height();
    for (int pixel = lost.nextClearBit(0); pixel < pixels; pixel = lost.nextClearBit(pixel + 1)) {
      for (int channel = from; channel < to; channel++) {
        values.accept(image.get(pixel, channel));
      }
    }
    return values;
  }
}
