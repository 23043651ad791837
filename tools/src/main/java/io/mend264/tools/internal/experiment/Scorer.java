package io.mend264.tools.internal.experiment;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.PictureType;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.tools.internal.experiment.RunResult.Crop;
import io.mend264.tools.internal.experiment.RunResult.Score;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lines a decoder's pictures up with the input's and scores each of the input's exactly once. Where
 * the decoder gives none, the one before stays on the screen, as in a player; at the start, grey.
 */
final class Scorer {
  /** Units are stamped this far apart, which is how a decoded picture names its original. */
  static final long PICTURE_US = 40_000;

  private static final int MACROBLOCK = 16;

  private final InputClip clip;
  private final FrameSource originals;
  private final List<Double> cleanMse;
  private final MethodChoice method;
  private final @Nullable CropFinder crops;
  private final List<Score> scores = new ArrayList<>();
  private final BitSet arrived = new BitSet();
  private final LossMap everything;
  private Frame shown;
  private long unchargedNs;

  Scorer(
      InputClip clip,
      FrameSource originals,
      List<Double> cleanMse,
      MethodChoice method,
      boolean keepsCrop) {
    this.method = method;
    this.clip = clip;
    this.originals = originals;
    this.cleanMse = cleanMse;
    this.crops = keepsCrop ? new CropFinder(clip.info()) : null;
    this.shown = Frame.allocate(clip.facts().width(), clip.facts().height());
    shown.planes().forEach(plane -> plane.fill(128));
    this.everything = LossMap.of(blocks(shown.width()), blocks(shown.height()), address -> true);
  }

  private static int blocks(int samples) {
    return (samples + MACROBLOCK - 1) / MACROBLOCK;
  }

  /** Notes that some slice of a picture reached the decoder. */
  void arrived(int picture) {
    arrived.set(picture);
  }

  /** Adds decoding time, which is charged to the next picture. */
  void spent(long nanoseconds) {
    unchargedNs += nanoseconds;
  }

  void add(DecodedPicture picture) throws IOException {
    boolean madeUp = picture.type() == PictureType.MISSING;
    long index = madeUp ? scores.size() : picture.timestampUs() / PICTURE_US;
    // Bit errors can split a picture in two, or fake a gap: neither may shift those that follow.
    if (index < scores.size() || index >= cleanMse.size() || (madeUp && arrived.get((int) index))) {
      return;
    }
    freezeUntil(index);
    shown = picture.frame().copy();
    score(
        picture.type().name(),
        picture.damage().lossMap(),
        picture.damage().macroblocksByMethod(),
        unchargedNs / 1e6);
    unchargedNs = 0;
  }

  List<Score> finish() throws IOException {
    freezeUntil(cleanMse.size());
    return scores;
  }

  @Nullable Crop crop() throws IOException {
    return crops == null ? null : crops.best();
  }

  private void freezeUntil(long index) throws IOException {
    while (scores.size() < index) {
      score("FROZEN", everything, Map.of(), 0);
    }
  }

  private void score(String type, LossMap lost, Map<String, Double> filled, double timeMs)
      throws IOException {
    Frame original = clip.nextOf(originals);
    int width = original.width();
    int height = original.height();
    Plane expected = original.luma();
    Plane actual = shown.luma().crop(0, 0, width, height);
    LossMask mask = LossMask.ofBlocks(lost, MACROBLOCK, width, height);
    if (crops != null) {
      crops.offer(scores.size(), original, shown, lost);
    }
    scores.add(
        new Score(
            type,
            lost.lostCount(),
            lostPixels(lost, width, height),
            (long) width * height,
            Quality.mse(expected, actual),
            lost.isEmpty() ? 0 : Quality.mse(expected, actual, mask),
            cleanMse.get(scores.size()),
            Quality.ssim(expected, actual),
            Quality.msSsim(expected, actual),
            timeMs,
            filled.getOrDefault(method.spatial().name(), 0.0),
            filled.getOrDefault(method.temporal().reportedName(), 0.0)));
  }

  private static long lostPixels(LossMap lost, int width, int height) {
    long pixels = 0;
    for (int row = 0; row < lost.rows(); row++) {
      for (int column = 0; column < lost.columns(); column++) {
        if (lost.isLost(column, row)) {
          long across = Math.min(MACROBLOCK, width - column * MACROBLOCK);
          pixels += across * Math.min(MACROBLOCK, height - row * MACROBLOCK);
        }
      }
    }
    return pixels;
  }
}
