package io.mend264.streams.internal.mp4;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.raw.LengthField;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds out why a picture is not where the index says. Either the file is damaged in place, and a
 * later picture is where it should be; or bytes are missing or were added, and all later samples
 * have moved by one distance. Pictures are recognised by their sizes, which the index lists.
 */
final class Realigner {
  private static final int REACH = 8 << 20;
  private static final int MAX_AHEAD = 4096;
  private static final int MAX_UNITS = 64;
  private static final int CONFIRMATIONS = 2;

  /** A search is charged for each picture that it checks, and gives up after so many. */
  private static final int MAX_CHECKS = 1 << 18;

  /**
   * An intact picture.
   *
   * @param distance how many samples of the index come before it
   * @param shift how far it lies from its listed offset
   */
  record Match(int distance, long shift) {}

  private final ByteInput input;
  private final SampleReader reader;
  private int checks;

  Realigner(ByteInput input, SampleReader reader) {
    this.input = input;
    this.reader = reader;
  }

  /** Returns how far a search without a match has looked. */
  long horizon() {
    return input.position() + REACH / 2;
  }

  /** Returns the first picture ahead that is intact, at a known shift or another, or else null. */
  @Nullable Match find(SampleQueue queue, long shift) throws IOException {
    Map<Long, List<Integer>> bySize = new HashMap<>();
    SampleIndex.Sample sample = queue.peek(0);
    for (int i = 0; sample != null && i < MAX_AHEAD; sample = queue.peek(++i)) {
      if (isAt(sample, shift)) {
        return new Match(i, shift);
      }
      bySize.computeIfAbsent(sample.size(), unused -> new ArrayList<>()).add(i);
    }
    checks = 0;
    for (int at = 0; at < REACH && checks < MAX_CHECKS && input.request(at + 16); at++) {
      Match match = beginsUnit(at) ? matchAt(at, queue, bySize) : null;
      if (match != null) {
        return match;
      }
    }
    return null;
  }

  private boolean beginsUnit(int at) {
    return reader.beginsWithUnit(input.array(), input.start() + at, input.end());
  }

  /** Follows the units from an offset, until they add up to a picture that others confirm. */
  private @Nullable Match matchAt(int start, SampleQueue queue, Map<Long, List<Integer>> bySize)
      throws IOException {
    LengthField field = reader.lengthField();
    long end = start;
    for (int units = 0;
        units < MAX_UNITS && end < REACH && input.request((int) end + field.size());
        units++) {
      long length = field.read(input.array(), input.start() + (int) end);
      if (length == 0) {
        break;
      }
      end += field.size() + length;
      for (int distance : bySize.getOrDefault(end - start, List.of())) {
        long shift =
            input.position() + start - Objects.requireNonNull(queue.peek(distance)).offset();
        if (checks++ < MAX_CHECKS && isConfirmed(queue, distance, shift)) {
          return new Match(distance, shift);
        }
      }
    }
    return null;
  }

  private boolean isConfirmed(SampleQueue queue, int distance, long shift) throws IOException {
    for (int i = distance; i <= distance + CONFIRMATIONS; i++) {
      SampleIndex.Sample sample = queue.peek(i);
      if (sample != null && !isAt(sample, shift)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a picture lies intact, at a shift, within reach of the input's position. */
  boolean isAt(SampleIndex.Sample sample, long shift) throws IOException {
    long from = sample.offset() + shift - input.position();
    if (from < 0 || from + sample.size() > REACH || !input.request((int) (from + sample.size()))) {
      return false;
    }
    int start = input.start() + (int) from;
    int end = start + (int) sample.size();
    return reader.isIntact(input.array(), start, end) && beginsProperly(start, end);
  }

  /** Returns whether a picture at least begins, at a shift, where it should. */
  boolean beginsAt(SampleIndex.Sample sample, long shift) throws IOException {
    long from = sample.offset() + shift - input.position();
    return from >= 0 && from < REACH && input.request((int) from + 8) && beginsUnit((int) from);
  }

  private boolean beginsProperly(int start, int end) {
    int header = start + reader.lengthField().size();
    return UnitShapes.startCodeSize(input.array(), start, end) > 0
        || (header < end && UnitShapes.isHeader(u8(input.array(), header)));
  }

  /** Returns whether a sample lies so near that it can be checked from here. */
  boolean reaches(SampleIndex.Sample sample, long shift) {
    long end = sample.end() + shift - input.position();
    return sample.size() > 0 && end > -REACH && end <= REACH;
  }
}
