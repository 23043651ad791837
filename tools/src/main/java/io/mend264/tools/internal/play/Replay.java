package io.mend264.tools.internal.play;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a source's units since its last intact IDR picture, so that a decoder with other
 * options can catch up with the picture on screen. That works for a pipe or a live stream too.
 * Closing this leaves the source open.
 */
final class Replay implements UnitSource {
  private static final int IDR_SLICE = 5;
  private static final int SPS = 7;
  private static final int PPS = 8;
  private static final int MAX_PARAMETER_SETS = 32 + 256;
  private static final long MAX_BYTES = 64 << 20;
  private static final int MAX_UNITS = 1 << 19;

  private final UnitSource source;
  private final List<NalUnit> units = new ArrayList<>();
  private long bytes;
  private int position;
  private long pictures;
  private int firstPictureSlices;

  Replay(UnitSource source) {
    this.source = source;
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    if (position == units.size()) {
      if (bytes > MAX_BYTES || units.size() > MAX_UNITS) {
        // A decoder that starts from here joins mid-stream, and conceals until the next IDR.
        forgetBefore(position);
        firstPictureSlices = 0;
      }
      NalUnit unit = source.next();
      if (unit == null) {
        return null;
      }
      units.add(unit);
      bytes += unit.size();
    }
    return units.get(position++);
  }

  @Override
  public boolean isLive() {
    return source.isLive();
  }

  /** Notes a picture that was shown for the first time. */
  void shown(DecodedPicture picture) {
    if (picture.isIdr() && !picture.damage().isDamaged() && !picture.slices().isEmpty()) {
      startAt(picture);
    }
    pictures++;
  }

  /** Goes back, and returns how many pictures a new decoder gives up to the one last shown. */
  long rewind() {
    position = 0;
    return pictures;
  }

  /** The decoder has read ahead, so the picture's first unit is found by its size. */
  private void startAt(DecodedPicture picture) {
    int size = picture.slices().get(0).sizeBytes();
    int seen = 0;
    for (int index = 0; index < position; index++) {
      NalUnit unit = units.get(index);
      if (unit.type() == IDR_SLICE && seen++ >= firstPictureSlices && unit.size() == size) {
        forgetBefore(index);
        firstPictureSlices = picture.slices().size();
        return;
      }
    }
  }

  /** Keeps the parameter sets, each once and in the order of their last arrival. */
  private void forgetBefore(int end) {
    Map<ByteBuffer, NalUnit> sets = new LinkedHashMap<>();
    for (NalUnit unit : units.subList(0, end)) {
      if (unit.type() == SPS || unit.type() == PPS) {
        sets.remove(unit.bytes());
        sets.put(unit.bytes(), unit);
      }
    }
    List<NalUnit> kept =
        sets.values().stream().skip(Math.max(0, sets.size() - MAX_PARAMETER_SETS)).toList();
    units.subList(0, end).clear();
    units.addAll(0, kept);
    position += kept.size() - end;
    bytes = units.stream().mapToLong(NalUnit::size).sum();
    pictures = 0;
  }
}
