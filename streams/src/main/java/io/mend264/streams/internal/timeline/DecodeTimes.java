package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.InputFacts;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Gives each picture a decoding time, later than the one before and no later than it is shown. The
 * container's is kept where it fits; otherwise the presentation times are sorted and delayed by the
 * depth of reordering.
 */
final class DecodeTimes extends Step {
  /** Two ticks of MPEG's clock, so that times stay apart when they are rounded. */
  private static final long TICK_US = 23;

  private final PictureDuration duration;
  private final Queue<Long> waiting = new PriorityQueue<>();
  private long previousUs = NO_TIME;
  private int depth;

  DecodeTimes(PictureWindow window, Step previous, InputFacts facts) {
    super(window, previous);
    this.duration = new PictureDuration(facts);
  }

  @Override
  void settle(TimelinePicture picture) {
    boolean mayWait = window.mayWait() && picture.mayReorder();
    List<TimelinePicture> later = following(picture, mayWait ? MAX_REORDER : 0);
    long limitUs = picture.presentationUs;
    for (int i = 0; i < later.size(); i++) {
      limitUs = Math.min(limitUs, later.get(i).presentationUs - (i + 1) * TICK_US);
    }
    long derivedUs = derive(picture, later, limitUs);
    long givenUs =
        picture.givenDecodeUs == NO_TIME
                || picture.trustedUs == NO_TIME
                || picture.stampUs != picture.givenUs
            ? NO_TIME
            : picture.givenDecodeUs + picture.presentationUs - picture.givenUs;
    boolean fits = givenUs > previousUs && givenUs <= limitUs && givenUs > derivedUs - Gap.SHORT_US;
    long timeUs = fits ? givenUs : Math.min(derivedUs, limitUs);
    picture.decodeUs =
        fits || previousUs == NO_TIME ? timeUs : Math.max(timeUs, previousUs + TICK_US);
    previousUs = picture.decodeUs;
  }

  private long derive(TimelinePicture picture, List<TimelinePicture> later, long limitUs) {
    depth = Math.max(depth, picture.statedDepth());
    if (picture.index % (MAX_REORDER / 2) == 0) {
      deepen(picture, later);
    }
    waiting.add(picture.presentationUs);
    if (waiting.size() > depth) {
      return waiting.remove();
    }
    long firstUs = Math.min(limitUs, waiting.element());
    return firstUs - Math.round((depth + 1 - waiting.size()) * duration.statedUs(picture));
  }

  private void deepen(TimelinePicture picture, List<TimelinePicture> later) {
    for (int i = 0; i < later.size(); i++) {
      long timeUs = later.get(i).presentationUs;
      int overtaken = picture.presentationUs > timeUs ? 1 : 0;
      for (int j = 0; j < i; j++) {
        overtaken += later.get(j).presentationUs > timeUs ? 1 : 0;
      }
      depth = Math.max(depth, overtaken);
    }
  }
}
