package io.mend264.streams.internal.timeline;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of the timeline. It settles pictures in decoding order, and only when they are asked
 * for, so that a step which needs no later picture causes no delay.
 */
abstract class Step {
  /** No picture is shown more than so many pictures away from where it is decoded. */
  static final int MAX_REORDER = 16;

  final PictureWindow window;
  private final @Nullable Step previous;
  private long settled;

  Step(PictureWindow window, @Nullable Step previous) {
    this.window = window;
    this.previous = previous;
  }

  /** Does this step's work on the next picture, which all earlier steps have settled. */
  abstract void settle(TimelinePicture picture);

  /** Takes all pictures up to this one through this step. */
  final void advanceTo(TimelinePicture last) {
    while (settled <= last.index) {
      TimelinePicture picture = window.get(settled++);
      if (previous != null) {
        previous.advanceTo(picture);
      }
      settle(picture);
    }
  }

  /** Returns a later picture as the earlier steps leave it, or null if it is out of reach. */
  final @Nullable TimelinePicture ahead(TimelinePicture from, int distance) {
    TimelinePicture picture = window.ahead(from, distance);
    if (picture != null && previous != null) {
      previous.advanceTo(picture);
    }
    return picture;
  }

  /** Returns up to so many of the pictures that follow one. */
  final List<TimelinePicture> following(TimelinePicture from, int count) {
    List<TimelinePicture> pictures = new ArrayList<>();
    for (int distance = 1; distance <= count; distance++) {
      TimelinePicture picture = ahead(from, distance);
      if (picture == null) {
        break;
      }
      pictures.add(picture);
    }
    return pictures;
  }
}
