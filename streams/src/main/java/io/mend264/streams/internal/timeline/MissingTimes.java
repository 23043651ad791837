package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.InputFacts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives a time to each picture without a believed stamp: evenly between its stamped neighbours in
 * display order, or else at the usual rate from the nearest one.
 */
final class MissingTimes extends Step {
  /** MPEG streams must stamp a picture every 0.7 seconds. */
  private static final int REACH = 4 * MAX_REORDER;

  private final PictureDuration duration;

  /** The believed picture in the highest slot, or the one from which times are counted. */
  private @Nullable TimelinePicture anchor;

  private double periodUs = Double.NaN;
  private boolean measured;
  private long lastTrustedIndex = -1;

  /** What is added to the believed times, if they began after estimates that they contradict. */
  private long shiftUs;

  MissingTimes(PictureWindow window, Step previous, InputFacts facts) {
    super(window, previous);
    this.duration = new PictureDuration(facts);
  }

  long shiftUs() {
    return shiftUs;
  }

  @Override
  void settle(TimelinePicture picture) {
    if (picture.trustedUs == NO_TIME) {
      picture.estimated = true;
      picture.presentationUs = estimate(picture);
      return;
    }
    if (lastTrustedIndex < 0 && anchor != null) {
      long expectedUs = from(anchor, anchor.presentationUs, picture);
      shiftUs = expectedUs - picture.trustedUs;
    }
    picture.presentationUs = picture.trustedUs + shiftUs;
    if (anchor == null || lastTrustedIndex < 0 || picture.slot >= anchor.slot) {
      anchor = picture;
    }
    lastTrustedIndex = picture.index;
    measured = false;
  }

  private long estimate(TimelinePicture picture) {
    boolean stampsAreNear = picture.index - lastTrustedIndex <= REACH;
    if (!stampsAreNear || !(window.hasStamps() || (window.mayWait() && anchor == null))) {
      return extrapolate(picture);
    }
    List<TimelinePicture> near = window.before(picture, REACH);
    TimelinePicture below = nearest(near, picture, -1);
    near.addAll(followingUpToStamp(picture));
    TimelinePicture closer = nearest(near, picture, -1);
    below = closer != null ? closer : below;
    TimelinePicture above = nearest(near, picture, 1);
    double measuredUs = measured ? periodUs : PictureDuration.measuredUs(trusted(near));
    periodUs = Double.isNaN(measuredUs) ? periodUs : measuredUs;
    measured = !Double.isNaN(measuredUs);
    if (below != null && above != null && above.trustedUs > below.trustedUs) {
      return shiftUs + between(below, picture, above);
    }
    if (above != null && below == null && (anchor == null || lastTrustedIndex >= 0)) {
      return from(above, above.trustedUs + shiftUs, picture);
    }
    return below != null ? from(below, below.trustedUs + shiftUs, picture) : extrapolate(picture);
  }

  /** Returns the later pictures up to a stamped one that is shown later, and a few more. */
  private List<TimelinePicture> followingUpToStamp(TimelinePicture picture) {
    for (int distance = 1; distance <= REACH; distance++) {
      TimelinePicture later = ahead(picture, distance);
      if (later == null || (later.trustedUs != NO_TIME && later.slot > picture.slot)) {
        return following(picture, distance + (window.mayWait() ? MAX_REORDER : 0));
      }
    }
    return following(picture, REACH);
  }

  private static List<TimelinePicture> trusted(List<TimelinePicture> pictures) {
    return pictures.stream().filter(picture -> picture.trustedUs != NO_TIME).toList();
  }

  /** Returns the believed picture that is shown next before (-1) or next after (1) one. */
  private static @Nullable TimelinePicture nearest(
      List<TimelinePicture> pictures, TimelinePicture picture, int side) {
    TimelinePicture best = null;
    for (TimelinePicture other : pictures) {
      double distance = side * (other.slot - picture.slot);
      if (other.trustedUs != NO_TIME
          && (distance > 0 || (distance == 0 && side < 0))
          && (best == null || distance < side * (best.slot - picture.slot))) {
        best = other;
      }
    }
    return best;
  }

  /** A span that is too long holds an outage, and the picture keeps to its own side of it. */
  private long between(TimelinePicture below, TimelinePicture picture, TimelinePicture above) {
    double slots = above.slot - below.slot;
    long spanUs = above.trustedUs - below.trustedUs;
    boolean interrupted = above.losses != below.losses;
    if (spanUs > (slots + (interrupted ? 0.5 : MAX_REORDER)) * periodUs) {
      TimelinePicture side = interrupted && picture.losses == above.losses ? above : below;
      picture.estimated = picture.losses != side.losses;
      return from(side, side.trustedUs, picture);
    }
    return below.trustedUs + Math.round(spanUs * (picture.slot - below.slot) / slots);
  }

  private long extrapolate(TimelinePicture picture) {
    double statedUs = duration.statedUs(picture);
    if (anchor == null) {
      anchor = picture;
      periodUs = statedUs;
      return Math.round(picture.slot * statedUs);
    }
    if (lastTrustedIndex < 0 && picture.isIdr() && statedUs != periodUs) {
      // Raw streams of different rates were joined.
      long timeUs = from(anchor, anchor.presentationUs, picture);
      anchor = picture;
      periodUs = statedUs;
      return timeUs;
    }
    if (lastTrustedIndex < 0 && anchor.presentationUs == Math.round(anchor.slot * periodUs)) {
      return Math.round(picture.slot * periodUs);
    }
    return from(anchor, anchor.presentationUs, picture);
  }

  private long from(TimelinePicture known, long knownUs, TimelinePicture picture) {
    double stepUs = Double.isNaN(periodUs) ? duration.statedUs(picture) : periodUs;
    return knownUs + Math.round((picture.slot - known.slot) * stepUs);
  }
}
