package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.track.InputNote;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Hands timestamps that run in decoding order to the pictures in display order. AVI has no others,
 * and tools that wrap a raw stream or rebuild an index write such timestamps into any container.
 */
final class StampOrder extends Step {
  private final InputFacts facts;
  private boolean sawPresentationTime;
  private boolean inDecodingOrder;

  /** The last picture that has been given its stamp. */
  private long doneIndex = -1;

  private double highestSlot;

  StampOrder(PictureWindow window, Step previous, InputFacts facts) {
    super(window, previous);
    this.facts = facts;
  }

  @Override
  void settle(TimelinePicture picture) {
    if (picture.index <= doneIndex) {
      return;
    }
    sawPresentationTime |= picture.givenUs != NO_TIME;
    picture.stampUs = stamp(picture);
    if (!picture.mayReorder() || !window.hasStamps()) {
      return;
    }
    boolean mayWait = window.mayWait() || inDecodingOrder;
    List<TimelinePicture> later = following(picture, mayWait ? MAX_REORDER + 1 : 0);
    later.add(0, picture);
    List<TimelinePicture> near = window.before(picture, MAX_REORDER);
    near.addAll(later);
    weigh(near);
    if (inDecodingOrder) {
      reassign(closedGroup(later));
    } else {
      highestSlot = Math.max(highestSlot, picture.slot);
    }
  }

  private long stamp(TimelinePicture picture) {
    return picture.givenUs != NO_TIME || sawPresentationTime
        ? picture.givenUs
        : picture.givenDecodeUs;
  }

  /** Asks what the stamps do wherever the display order steps back. */
  private void weigh(List<TimelinePicture> pictures) {
    int follow = 0;
    int ignore = 0;
    boolean bipredicted = false;
    for (int i = 1; i < pictures.size(); i++) {
      TimelinePicture first = pictures.get(i - 1);
      TimelinePicture second = pictures.get(i);
      boolean stamped = stamp(first) != NO_TIME && stamp(second) != NO_TIME;
      if (stamped && first.hasOrder && second.hasOrder && second.slot < first.slot) {
        follow += stamp(second) < stamp(first) ? 1 : 0;
        if (stamp(second) >= stamp(first) && !second.afterLoss) {
          ignore++;
          bipredicted |= second.header != null && second.header.isB();
        }
      }
    }
    if (follow + ignore > 0) {
      // A damaged count steps back once; it takes a B picture or a habit to show reordering.
      inDecodingOrder = ignore > 2 * follow && (bipredicted || inDecodingOrder || ignore >= 3);
    }
  }

  /** Returns the shortest run from the first picture on that is shown before all the others. */
  private static List<TimelinePicture> closedGroup(List<TimelinePicture> pictures) {
    int size = 1;
    double highest = pictures.get(0).slot;
    for (int i = 1; i < pictures.size(); i++) {
      if (pictures.get(i).hasOrder && pictures.get(i).slot < highest) {
        for (; size <= i; size++) {
          highest = Math.max(highest, pictures.get(size).slot);
        }
      }
    }
    return pictures.subList(0, size);
  }

  private void reassign(List<TimelinePicture> group) {
    List<TimelinePicture> shown = new ArrayList<>(group);
    shown.sort(Comparator.comparingDouble(picture -> picture.slot));
    // Where pictures are missing, those that are left would get one another's stamps.
    double lastSlot = shown.get(shown.size() - 1).slot;
    boolean whole =
        group.get(0).isIdr()
            || group.get(0).index == 0
            || (lastSlot - highestSlot < group.size() + 0.5
                && group.stream().noneMatch(picture -> picture.afterLoss));
    highestSlot = lastSlot;
    for (int i = 0; i < group.size(); i++) {
      TimelinePicture picture = shown.get(i);
      picture.stampUs = whole ? stamp(group.get(i)) : NO_TIME;
      if (picture.stampUs != picture.givenUs && picture.givenUs != NO_TIME) {
        facts.note(
            InputNote.Kind.RETIMED,
            1,
            InputNote.Measure.PICTURES,
            "the timestamps ran in decoding order");
      }
    }
    doneIndex = group.get(group.size() - 1).index;
  }
}
