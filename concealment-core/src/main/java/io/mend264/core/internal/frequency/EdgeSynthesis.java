package io.mend264.core.internal.frequency;

import io.mend264.core.internal.frequency.Hough.Segment;
import io.mend264.core.internal.spatial.Settings;
import io.mend264.core.internal.spatial.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first stage of ESFE (Liu et al. 2016): edge segments on opposite sides of a loss are paired,
 * and the samples on the line between them are interpolated and join the model's support.
 */
final class EdgeSynthesis {
  /** Two halves of one edge differ in steepness by at most this factor. */
  private static final float STRENGTH_RATIO = 2.5f;

  private final Window window;
  private final Canny canny;
  private final Hough hough;
  private final float epsilon;
  private final int leastVotes;
  private final float leastCosine;
  private final int band;

  EdgeSynthesis(Window window, Settings settings) {
    this.window = window;
    canny = new Canny(window);
    hough = new Hough(window, canny);
    epsilon = (float) settings.number("epsilon");
    leastVotes = settings.length("votes", window.blockSize);
    leastCosine = (float) StrictMath.cos(Math.toRadians(settings.number("angle")));
    band = settings.count("band");
  }

  /** Returns a margin wide enough for slanted edges, which enter a lost row beside the block. */
  static int margin(int blockSize) {
    return 2 * blockSize;
  }

  /** Adds the synthesised samples to a support that is centred on the loaded window's block. */
  void addTo(Support support) {
    canny.detect();
    hough.accumulate();
    List<Segment> after = hough.segments(1, leastVotes);
    for (Segment start : hough.segments(0, leastVotes)) {
      Segment finish = partner(start, after);
      if (finish != null) {
        after.remove(finish);
        draw(start, finish, support);
      }
    }
  }

  /** Returns the segment that continues {@code start} most nearly in a straight line. */
  private @Nullable Segment partner(Segment start, List<Segment> candidates) {
    Segment best = null;
    float bestCosine = leastCosine;
    for (Segment finish : candidates) {
      float dx = finish.x() - start.x();
      float dy = finish.y() - start.y();
      float cosine =
          Math.min(
                  dy * start.normalX() - dx * start.normalY(),
                  dy * finish.normalX() - dx * finish.normalY())
              / (float) Math.sqrt(dx * dx + dy * dy);
      float ratio = start.strength() / finish.strength();
      if (cosine >= bestCosine && ratio < STRENGTH_RATIO && ratio > 1 / STRENGTH_RATIO) {
        best = finish;
        bestCosine = cosine;
      }
    }
    return best;
  }

  private void draw(Segment start, Segment finish, Support support) {
    float length = distance(start, finish);
    float alongX = (finish.x() - start.x()) / length;
    float alongY = (finish.y() - start.y()) / length;
    int inset = (window.side - support.side) / 2;
    for (int i = 0; i < support.samples.length; i++) {
      int index = (inset + i / support.side) * window.side + inset + i % support.side;
      float x = hough.x(index) - start.x();
      float y = hough.y(index) - start.y();
      float share = (x * alongX + y * alongY) / length;
      float beside = x * alongY - y * alongX;
      if (window.states[index] == Window.LOST
          && support.weights[i] == 0
          && Math.abs(beside) <= band + 0.5f
          && share > 0
          && share < 1) {
        float first = sample(start, beside * alongY, -beside * alongX, -alongX, -alongY);
        float last = sample(finish, beside * alongY, -beside * alongX, alongX, alongY);
        if (first >= 0 && last >= 0) {
          support.samples[i] = first + share * (last - first);
          support.weights[i] = epsilon * support.decay[i];
        }
      }
    }
  }

  private static float distance(Segment start, Segment finish) {
    float dx = finish.x() - start.x();
    float dy = finish.y() - start.y();
    return (float) Math.sqrt(dx * dx + dy * dy);
  }

  /**
   * Reads the picture beside a segment's point, moving outwards until all four samples around the
   * place were received. Returns -1 if they never are.
   */
  private float sample(Segment end, float shiftX, float shiftY, float outX, float outY) {
    int side = window.side;
    for (int step = 0; step < window.blockSize; step++) {
      float x = end.x() + shiftX + step * outX + (side - 1) / 2f;
      float y = end.y() + shiftY + step * outY + (side - 1) / 2f;
      if (Math.min(x, y) < 0 || Math.max(x, y) >= side - 1) {
        break;
      }
      int at = ((int) y) * side + (int) x;
      if (isReceivedPair(at) && isReceivedPair(at + side)) {
        float upper = between(at, x - (int) x);
        return upper + (y - (int) y) * (between(at + side, x - (int) x) - upper);
      }
    }
    return -1;
  }

  private boolean isReceivedPair(int index) {
    return window.states[index] == Window.RECEIVED && window.states[index + 1] == Window.RECEIVED;
  }

  private float between(int index, float share) {
    return window.samples[index] + share * (window.samples[index + 1] - window.samples[index]);
  }
}
