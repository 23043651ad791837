package io.mend264.streams.internal.mp4;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.DisplayData;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads how a movie says that its video is to be shown. */
final class DisplayBoxes {
  private static final long SECONDS_FROM_1904_TO_1970 = 2_082_844_800L;
  private static final long YEAR_2200 = 7_258_118_400L;

  /** Pictures of one size can be listed without taking room, so the count needs a limit. */
  private static final int MAX_PICTURES = 1 << 22;

  private static final long ROUNDING_US = 2000;

  private DisplayBoxes() {}

  static DisplayData read(Movie movie) throws IOException {
    Box entry = movie.video.entries.get(0);
    Box extensions = entry.after(Movie.VISUAL_ENTRY_SIZE);
    DisplayData display = withGeometry(movie.video.box.find("tkhd"), entry);
    Fields shape = extensions.find("pasp").fields();
    if (shape.has(8)) {
      display = display.withPixelShape((int) shape.u32(), (int) shape.u32());
    }
    for (Box extension : extensions.children()) {
      display =
          extension.type().equals("colr") ? withColour(display, extension.bytes(11)) : display;
    }
    return display
        .withEdits(edits(movie.video))
        .withCreationTime(creationTime(movie.box.find("mvhd")));
  }

  /** The matrix maps (x, y) to (ax + cy, bx + dy). A size other than the entry's stretches it. */
  private static DisplayData withGeometry(Box header, Box entry) throws IOException {
    Fields fields = header.after(header.fields().timeSize() == 8 ? 52 : 40).fields();
    long[] matrix = new long[9];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = (int) fields.u32();
    }
    boolean mirrored = matrix[0] * matrix[4] < matrix[1] * matrix[3];
    long turns = Math.round(Math.atan2((double) -matrix[3], (double) matrix[4]) / (Math.PI / 2));
    DisplayData display = DisplayData.NONE.withRotation(90 * (int) turns, mirrored);
    long shownWidth = fields.u32() >> 16;
    long shownHeight = fields.u32() >> 16;
    Fields coded = entry.after(24).fields();
    long width = coded.read(2);
    long height = coded.read(2);
    // Writers differ on whether cropping counts, so only a clear stretch in one direction is one.
    boolean stretched =
        (shownHeight == height && Math.abs(shownWidth - width) > 16)
            || (shownWidth == width && Math.abs(shownHeight - height) > 16);
    return stretched
        ? display.withPixelShape((int) (shownWidth * height), (int) (shownHeight * width))
        : display;
  }

  private static DisplayData withColour(DisplayData display, byte[] box) {
    if (box.length < 10 || !Bytes.hasTag(box, 0, box.length, "ncl")) {
      return display;
    }
    DisplayData.Range range = DisplayData.Range.UNSTATED;
    if (box[3] == 'x' && box.length > 10) {
      range = box[10] < 0 ? DisplayData.Range.FULL : DisplayData.Range.LIMITED;
    }
    return display.withColour(range, u8(box, 5), u8(box, 7), u8(box, 9));
  }

  private static @Nullable Instant creationTime(Box header) throws IOException {
    Fields fields = header.fields();
    long stated = fields.read(fields.timeSize());
    // Some cameras count from 1970.
    long seconds =
        stated >= SECONDS_FROM_1904_TO_1970 ? stated - SECONDS_FROM_1904_TO_1970 : stated;
    return seconds > 0 && seconds < YEAR_2200 ? Instant.ofEpochSecond(seconds) : null;
  }

  /** Returns the spans that the edit list shows, unless it is one span with every picture. */
  private static List<DisplayData.Edit> edits(MovieTrack video) throws IOException {
    if (video.edits.isEmpty() || video.timeUs(0) == MediaSample.NO_TIME) {
      return List.of();
    }
    long firstMiddle = Long.MAX_VALUE;
    long lastStart = Long.MIN_VALUE;
    long start = Long.MAX_VALUE;
    long end = 0;
    SampleIndex samples = video.samples(Packing.NONE);
    SampleIndex.Sample sample = samples.next();
    for (int i = 0; sample != null && i < MAX_PICTURES; i++, sample = samples.next()) {
      firstMiddle = Math.min(firstMiddle, sample.time() + sample.duration() / 2);
      lastStart = Math.max(lastStart, sample.time() - (sample.duration() == 0 ? 1 : 0));
      start = Math.min(start, sample.time());
      end = Math.max(end, sample.time() + sample.duration());
    }
    List<DisplayData.Edit> spans = new ArrayList<>();
    for (MovieTrack.Edit edit : video.edits) {
      long startUs = video.timeUs(edit.start());
      long lengthUs =
          edit.seconds() > 0
              ? MediaClock.toMicroseconds(edit.seconds())
              : video.timeUs(end) - startUs;
      if (lengthUs > 0) {
        spans.add(new DisplayData.Edit(startUs, lengthUs));
      }
    }
    if (end == 0 || spans.isEmpty()) {
      return List.of();
    }
    DisplayData.Edit first = spans.get(0);
    // A span as long as the video only skips a reordering delay, which a rebuilt index has lost.
    boolean whole = first.durationUs() >= video.timeUs(end) - video.timeUs(start) - ROUNDING_US;
    boolean hides =
        !whole
            && (video.timeUs(firstMiddle) < first.startUs()
                || video.timeUs(lastStart) >= first.startUs() + first.durationUs());
    return hides || spans.size() > 1 ? spans : List.of();
  }
}
