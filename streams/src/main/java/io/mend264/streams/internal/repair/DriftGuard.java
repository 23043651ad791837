package io.mend264.streams.internal.repair;

import io.mend264.codec.DecodedPicture;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Measures the pictures that predict from re-encoded ones, and so differ a little from the
 * concealed video. Each is checked before it is written, until the difference is gone from every
 * reference.
 */
final class DriftGuard {
  private static final int BLOCK = 16;

  /** Drift can gather in one place, where the mean over the picture would hide it. */
  private static final double BLOCK_FLOOR_DB = 35;

  /** How a picture compares with the concealed one. */
  enum Verdict {
    EXACT,
    CLOSE,
    TOO_FAR
  }

  private final Set<Long> exact = new HashSet<>();

  /** Begins with references that are exactly the source's. */
  DriftGuard(ReferenceModel intact) {
    intact.entries().forEach(entry -> exact.add(entry.decodeIndex()));
  }

  /** Compares a frame as a player would decode it with the concealed one. */
  Verdict test(ScannedFrame frame, @Nullable DecodedPicture picture, SampleFrame concealed) {
    if (picture == null || picture.damage().isDamaged()) {
      return Verdict.TOO_FAR;
    }
    Verdict verdict = compare(concealed, picture.samples());
    if (verdict == Verdict.EXACT && frame.verbatim && frame.facts.reference()) {
      exact.add(frame.decodeIndex);
    }
    return verdict;
  }

  /** Returns whether all references are exact, so that all that is predicted from them will be. */
  boolean hasConverged(ReferenceModel references) {
    List<Long> held = references.entries().stream().map(ReferenceModel.Entry::decodeIndex).toList();
    exact.retainAll(held);
    return exact.size() == held.size();
  }

  private static Verdict compare(SampleFrame wanted, SampleFrame got) {
    if (wanted.width() != got.width()
        || wanted.height() != got.height()
        || wanted.chroma() != got.chroma()) {
      return Verdict.TOO_FAR;
    }
    double sum = 0;
    double worst = 0;
    long samples = 0;
    for (int index = 0; index < wanted.planes().size(); index++) {
      SamplePlane plane = wanted.planes().get(index);
      SamplePlane other = got.planes().get(index);
      double scale = 1 << (2 * (plane.bitDepth() - 8));
      for (int y = 0; y < plane.height(); y += BLOCK) {
        for (int x = 0; x < plane.width(); x += BLOCK) {
          double error = blockError(plane, other, x, y) / scale;
          sum += error;
          worst = Math.max(worst, error / (BLOCK * BLOCK));
        }
      }
      samples += (long) plane.width() * plane.height();
    }
    if (SpanQuality.decibels(sum / samples) < SpanQuality.FLOOR_DB
        || SpanQuality.decibels(worst) < BLOCK_FLOOR_DB) {
      return Verdict.TOO_FAR;
    }
    return sum == 0 ? Verdict.EXACT : Verdict.CLOSE;
  }

  private static long blockError(SamplePlane one, SamplePlane other, int left, int top) {
    int right = Math.min(left + BLOCK, one.width());
    long sum = 0;
    for (int y = top; y < Math.min(top + BLOCK, one.height()); y++) {
      for (int x = left; x < right; x++) {
        int difference = one.get(x, y) - other.get(x, y);
        sum += (long) difference * difference;
      }
    }
    return sum;
  }
}
