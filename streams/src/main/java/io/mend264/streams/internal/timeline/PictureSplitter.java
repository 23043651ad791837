package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.MediaSample;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells which picture each slice belongs to, as far as its time is concerned. */
final class PictureSplitter {
  /** A slice that arrives twice, or late, is recognised for so many pictures. */
  private static final int REMEMBERED = 7;

  private static final int MAX_SLICES = 512;

  /** A picture, and what tells its slices from another picture's. */
  private static final class Open {
    final TimelinePicture picture;
    final Set<Long> slices = new HashSet<>();
    @Nullable SliceHeader secondField;
    boolean hasStart;

    Open(TimelinePicture picture) {
      this.picture = picture;
    }

    boolean matches(SliceHeader header) {
      return (picture.header != null && header.isSamePicture(picture.header))
          || (secondField != null && header.isSamePicture(secondField));
    }
  }

  private final Deque<Open> recent = new ArrayDeque<>();
  private long count;

  /** Returns the slice's picture: a recent one, or a new one with the next index. */
  TimelinePicture pictureOf(MediaSample sample, NalUnit slice, @Nullable SliceHeader header) {
    boolean starts =
        header == null
            ? UnitShapes.isFirstSlice(slice)
            : header.firstMb == 0 && !header.redundant && header.colourPlane == 0;
    long print = fingerprint(slice);
    Open open = earlierWith(sample, slice, print);
    Open current = recent.peekLast();
    if (open == null && current != null) {
      open = continued(current, sample, header, starts);
    }
    if (open == null) {
      open = new Open(new TimelinePicture(count++, header, sample));
      recent.add(open);
      if (recent.size() > REMEMBERED) {
        recent.remove();
      }
    }
    open.hasStart |= starts;
    if (open.slices.size() < MAX_SLICES) {
      open.slices.add(print);
    }
    return open.picture;
  }

  private static long fingerprint(NalUnit slice) {
    return (long) slice.size() << 32 ^ slice.bytes().limit(Math.min(48, slice.size())).hashCode();
  }

  /** Finds the picture of a repeated slice. After an IDR picture the same bytes mean a new one. */
  private @Nullable Open earlierWith(MediaSample sample, NalUnit slice, long print) {
    for (Iterator<Open> back = recent.descendingIterator(); back.hasNext(); ) {
      Open open = back.next();
      if (open.slices.contains(print) && open.picture.givenUs == sample.presentationUs()) {
        return open;
      }
      boolean restarts = open.picture.isIdr() || slice.type() == UnitShapes.IDR_SLICE;
      if (restarts && sample.presentationUs() == NO_TIME) {
        break;
      }
    }
    return null;
  }

  private @Nullable Open continued(
      Open current, MediaSample sample, @Nullable SliceHeader header, boolean starts) {
    TimelinePicture picture = current.picture;
    boolean sameStamp =
        sample.presentationUs() == picture.givenUs && sample.decodeUs() == picture.givenDecodeUs;
    if (header == null || picture.header == null) {
      boolean unstamped = sample.presentationUs() == NO_TIME && sample.decodeUs() == NO_TIME;
      return (sameStamp || unstamped) && !starts ? current : null;
    }
    if (current.secondField == null && isSecondField(picture, picture.header, header, sample)) {
      current.secondField = header;
      current.hasStart = false;
      return current;
    }
    if (current.matches(header)) {
      boolean goesOn = sameStamp || !(starts || sample.is(MediaSample.AFTER_LOSS));
      return goesOn && !(starts && current.hasStart) ? current : null;
    }
    if (starts || !sameStamp) {
      return null;
    }
    // Within a stamped picture, an odd header is a damaged one.
    boolean stamped = picture.givenUs != NO_TIME || picture.givenDecodeUs != NO_TIME;
    return stamped && !sample.is(MediaSample.AFTER_LOSS) ? current : interrupted(header);
  }

  /** Finds the picture that goes on after a damaged header seemed to begin another. */
  private @Nullable Open interrupted(SliceHeader header) {
    Iterator<Open> back = recent.descendingIterator();
    back.next();
    Open before = back.hasNext() ? back.next() : null;
    return before != null && before.matches(header) ? before : null;
  }

  private static boolean isSecondField(
      TimelinePicture picture, SliceHeader first, SliceHeader second, MediaSample sample) {
    boolean sameTime =
        !sample.is(MediaSample.AFTER_LOSS)
            || picture.givenUs == NO_TIME
            || sample.presentationUs() == NO_TIME
            || Math.abs(sample.presentationUs() - picture.givenUs) < 30_000;
    return first.fieldPic
        && second.fieldPic
        && first.bottomField != second.bottomField
        && first.frameNum == second.frameNum
        && first.reference == second.reference
        && !second.idr
        && sameTime;
  }
}
