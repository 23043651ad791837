package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.track.InputNote;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which timestamps to believe. A stamp that the later ones do not follow is a stray and is
 * dropped. One that they follow is a real pause or outage, or else a leap of the clock, which is
 * closed by an offset from there on.
 */
final class VideoClock extends Step {
  /** A damaged Matroska cluster misplaces some hundred pictures. */
  private static final int FORWARD_REACH = 600;

  private static final int BACKWARD_REACH = 2 * MAX_REORDER;

  /** So many strays in a row may each have a value of their own. */
  private static final int MIXED_STRAYS = 4;

  /** A clock that steps back by less is left to catch up, which keeps the audio in sync. */
  private static final long CATCH_UP_US = 250_000;

  private static final int KEPT_OFFSETS = 8;
  private static final String STRAYED = "the clock strayed";
  private static final String REPEATED = "timestamps were repeated";

  private final InputFacts facts;
  private final ClockKind kind;
  private final PictureDuration duration;
  private final Deque<Long> offsets = new ArrayDeque<>(List.of(0L));

  /** The believed picture that is shown last. */
  private @Nullable TimelinePicture latest;

  private long previousStampUs = NO_TIME;
  private int depth;
  private boolean interrupted;
  private boolean discontinuity;

  /** Whether a believed stamp has ever been off the steady rate. */
  private boolean uneven;

  private double periodUs = Double.NaN;

  VideoClock(PictureWindow window, Step previous, InputFacts facts, ClockKind kind) {
    super(window, previous);
    this.facts = facts;
    this.kind = kind;
    this.duration = new PictureDuration(facts);
  }

  /** Returns the offsets that were added to the video's stamps lately, the present one last. */
  List<Long> offsets() {
    return List.copyOf(offsets);
  }

  @Override
  void settle(TimelinePicture picture) {
    interrupted |= picture.afterLoss || picture.skippedNumbers > 0;
    discontinuity |= picture.discontinuity;
    if (picture.stampUs == NO_TIME) {
      return;
    }
    boolean stuck = picture.stampUs == previousStampUs;
    previousStampUs = picture.stampUs;
    if (stuck) {
      reject(REPEATED);
      return;
    }
    List<TimelinePicture> history = window.before(picture, 2 * MAX_REORDER);
    if (picture.index % MAX_REORDER == 0 || picture.index < MAX_REORDER) {
      measurePace(picture, history, window.mayWait() && picture.index < MAX_REORDER);
    }
    history.removeIf(other -> other.trustedUs == NO_TIME);
    if (latest == null ? !isFalseStart(picture) : check(picture, latest, history)) {
      picture.offsetUs = offsets.getLast();
      picture.trustedUs = picture.stampUs + picture.offsetUs;
      uneven |=
          latest != null
              && !interrupted
              && Math.abs(picture.trustedUs - expectedUs(picture, latest)) > periodUs / 2;
      if (latest == null || picture.trustedUs > latest.trustedUs) {
        latest = picture;
      }
      interrupted = false;
      discontinuity = false;
    }
  }

  private void measurePace(
      TimelinePicture picture, List<TimelinePicture> history, boolean mayWait) {
    List<TimelinePicture> near = new ArrayList<>(history);
    near.add(picture);
    near.addAll(following(picture, mayWait ? MAX_REORDER : 0));
    double measuredUs = PictureDuration.measuredUs(near);
    periodUs = Double.isNaN(measuredUs) ? duration.statedUs(picture) : measuredUs;
  }

  /** Returns whether the very first stamp is far from the next three, which agree. */
  private boolean isFalseStart(TimelinePicture first) {
    List<TimelinePicture> next = following(first, window.mayWait() ? 3 : 0);
    if (isShownBeforeDecoded(first)) {
      return !reject(STRAYED);
    }
    if (next.size() < 3 || next.stream().anyMatch(other -> other.stampUs == NO_TIME)) {
      return false;
    }
    double jumpUs = (double) (next.get(0).stampUs - first.stampUs);
    boolean agree = Math.abs(next.get(2).stampUs - next.get(0).stampUs) < Math.abs(jumpUs) / 4;
    boolean stray =
        agree
            && (jumpUs < (next.get(0).slot > first.slot ? -CATCH_UP_US : -Gap.SHORT_US)
                || !new Gap(jumpUs, periodUs, false, true, Gap.Audio.SAYS_NOTHING).isReal(kind));
    return stray && !reject(STRAYED);
  }

  private boolean isShownBeforeDecoded(TimelinePicture picture) {
    return kind == ClockKind.SENDER
        && picture.givenUs != NO_TIME
        && picture.givenDecodeUs != NO_TIME
        && picture.givenUs < picture.givenDecodeUs - 2 * periodUs;
  }

  /** Returns whether to believe a stamp, after changing the offset if the clock has leapt. */
  private boolean check(
      TimelinePicture picture, TimelinePicture anchor, List<TimelinePicture> history) {
    long timeUs = picture.stampUs + offsets.getLast();
    double errorUs = timeUs - expectedUs(picture, anchor);
    if (discontinuity && Math.abs(errorUs) > periodUs / 2) {
      return join(picture, anchor, history, "the clock was restarted");
    }
    if (history.stream().anyMatch(other -> other.trustedUs == timeUs)
        && Math.abs(errorUs) < Math.max(CATCH_UP_US, 2 * MAX_REORDER * periodUs)
        && (!picture.isIdr() || timeUs == anchor.trustedUs)) {
      return reject(REPEATED);
    }
    boolean behind = isBehind(picture, timeUs, history);
    if (!behind && (errorUs < periodUs / 2 || timeUs < anchor.trustedUs || picture.onTime)) {
      return true;
    }
    if (returnToFormerClock(picture, anchor, history, errorUs)) {
      return true;
    }
    boolean mayWait = window.mayWait() || behind || errorUs > Gap.SHORT_US;
    if (mayWait && isStray(picture, anchor, errorUs)) {
      return reject(STRAYED);
    }
    if (behind) {
      return anchor.trustedUs - timeUs < CATCH_UP_US
          ? reject("the timestamps ran backwards")
          : join(picture, anchor, history, "the clock went back");
    }
    if (errorUs <= Gap.SHORT_US) {
      return true;
    }
    measurePace(picture, history, true);
    Gap.Audio audio = audioDuring(anchor, picture, errorUs);
    return new Gap(errorUs, periodUs, interrupted, picture.isIdr(), audio).isReal(kind)
        || join(picture, anchor, history, "the clock leapt ahead");
  }

  private double expectedUs(TimelinePicture picture, TimelinePicture anchor) {
    return anchor.trustedUs + (picture.slot - anchor.slot) * periodUs;
  }

  /** Returns whether more pictures would be shown after this one than reordering can explain. */
  private boolean isBehind(TimelinePicture picture, long timeUs, List<TimelinePicture> history) {
    int stampedLater = 0;
    int shownLater = 0;
    for (TimelinePicture other : history) {
      stampedLater += other.trustedUs >= timeUs ? 1 : 0;
      shownLater += other.slot > picture.slot ? 1 : 0;
    }
    depth = Math.min(MAX_REORDER, Math.max(depth, Math.max(shownLater, picture.statedDepth())));
    boolean free = !picture.isIdr() && picture.mayReorder();
    int allowed = picture.header == null ? MAX_REORDER : free ? depth : 0;
    if (stampedLater == 0 || stampedLater > allowed) {
      return stampedLater > 0;
    }
    // At the start there are too few pictures for the count to tell.
    TimelinePicture earliest =
        Collections.min(history, Comparator.comparingLong(other -> other.trustedUs));
    return earliest.trustedUs - timeUs
        > (picture.hasOrder && picture.slot > earliest.slot && earliest.isIdr()
            ? 0
            : Math.max(Gap.SHORT_US, MAX_REORDER * periodUs));
  }

  /** Undoes a leap if the stamps come back to where they would be without it. */
  private boolean returnToFormerClock(
      TimelinePicture picture,
      TimelinePicture anchor,
      List<TimelinePicture> history,
      double errorUs) {
    for (long former : offsets) {
      long timeUs = picture.stampUs + former;
      double missUs = Math.abs(timeUs - expectedUs(picture, anchor));
      if (missUs < Math.min(Math.abs(errorUs) / 4, MAX_REORDER * periodUs)
          && !isBehind(picture, timeUs, history)) {
        setOffset(former);
        return true;
      }
    }
    return false;
  }

  /** Returns whether later stamps go on from the earlier ones, as if this one were not there. */
  private boolean isStray(TimelinePicture picture, TimelinePicture anchor, double errorUs) {
    long offsetUs = offsets.getLast();
    long timeUs = picture.stampUs + offsetUs;
    int odd = 0;
    boolean followed = false;
    for (int distance = 1; distance <= (errorUs > 0 ? FORWARD_REACH : BACKWARD_REACH); distance++) {
      TimelinePicture later = ahead(picture, distance);
      if (later == null || later.discontinuity) {
        return later == null && !followed && isUnlikelyAtTheEnd(picture, anchor, errorUs);
      }
      // A picture that is shown earlier may well come from before a pause.
      if (later.stampUs == NO_TIME || later.slot < picture.slot) {
        continue;
      }
      followed = true;
      long laterUs = later.stampUs + offsetUs;
      double missUs = laterUs - expectedUs(later, anchor);
      if (Math.abs(missUs) < Math.abs(errorUs) / 2
          && laterUs > anchor.trustedUs
          && (errorUs < 0 || laterUs <= timeUs)) {
        return true;
      }
      odd += Math.abs(missUs - errorUs) > Math.abs(errorUs) / 2 ? 1 : 0;
      boolean caughtUp = errorUs > 0 && expectedUs(later, anchor) > timeUs;
      if (caughtUp || odd > MIXED_STRAYS || (!window.mayWait() && distance >= MIXED_STRAYS)) {
        return false;
      }
    }
    return false;
  }

  /** No later stamp can confirm a sender's last one, so it has to keep to the sender's habits. */
  private boolean isUnlikelyAtTheEnd(
      TimelinePicture picture, TimelinePicture anchor, double errorUs) {
    boolean unusual =
        Math.abs(errorUs)
            > (uneven || interrupted ? Math.max(Gap.SHORT_US, 50 * periodUs) : 2 * periodUs);
    return kind == ClockKind.SENDER
        && window.hasEnded()
        && picture.index > MIXED_STRAYS
        && (unusual || picture.slot < anchor.slot);
  }

  private Gap.Audio audioDuring(TimelinePicture before, TimelinePicture after, double lengthUs) {
    List<TimelinePicture> later = following(after, 4 * MAX_REORDER);
    TimelinePicture last = later.isEmpty() ? after : later.get(later.size() - 1);
    if (last.audioLengthUs - before.audioLengthUs > lengthUs / 2) {
      return Gap.Audio.PLAYS_THROUGH;
    }
    // Audio may trail its video by a second or so.
    boolean goesOn = last.audioLengthUs - after.audioLengthUs > 1_500_000;
    return goesOn && after.stampUs - last.audioStampUs > lengthUs / 2
        ? Gap.Audio.IGNORES_IT
        : Gap.Audio.SAYS_NOTHING;
  }

  /** Changes the offset so that the picture follows on from those before it. */
  private boolean join(
      TimelinePicture picture,
      TimelinePicture anchor,
      List<TimelinePicture> history,
      String reason) {
    long offsetUs = Math.round(expectedUs(picture, anchor)) - picture.stampUs;
    if (!picture.hasOrder || isBehind(picture, picture.stampUs + offsetUs, history)) {
      offsetUs = anchor.trustedUs + Math.round(periodUs) - picture.stampUs;
    }
    setOffset(offsetUs);
    facts.note(InputNote.Kind.RETIMED, 1, InputNote.Measure.PLACES, reason);
    return true;
  }

  private void setOffset(long offsetUs) {
    offsets.remove(offsetUs);
    offsets.add(offsetUs);
    if (offsets.size() > KEPT_OFFSETS) {
      offsets.removeFirst();
    }
  }

  private boolean reject(String reason) {
    facts.note(InputNote.Kind.RETIMED, 1, InputNote.Measure.PICTURES, reason);
    return false;
  }
}
