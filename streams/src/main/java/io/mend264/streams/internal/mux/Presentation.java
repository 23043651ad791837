package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.Vui;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;

/** What is known of a file as a whole, and what its user must be told. */
final class Presentation {
  /** FFmpeg refuses a track with more than 1,024. */
  private static final int MOST_DESCRIPTIONS = 255;

  final MediaTrack video;
  private final List<AvcRecord> descriptions = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private DisplayData display;
  private long pictureEndUs = Long.MIN_VALUE;

  Presentation(MediaTrack video, DisplayData display) {
    this.video = video;
    this.display = display;
  }

  DisplayData display() {
    return display;
  }

  void setDisplay(DisplayData newDisplay) {
    display = newDisplay;
  }

  /** Returns the number, from 1, of the description for a picture with these parameter sets. */
  int describe(Sps sps, NavigableMap<Integer, NalUnit> used) {
    for (int i = 0; i < descriptions.size(); i++) {
      if (descriptions.get(i).admits(sps, used)) {
        descriptions.get(i).add(used);
        return i + 1;
      }
    }
    if (descriptions.size() < MOST_DESCRIPTIONS) {
      descriptions.add(new AvcRecord(sps, used));
    }
    return descriptions.size();
  }

  List<AvcRecord> descriptions() {
    return descriptions;
  }

  boolean hasPictures() {
    return !descriptions.isEmpty();
  }

  void extendTo(long endUs) {
    pictureEndUs = Math.max(pictureEndUs, endUs);
  }

  /** Returns when the pictures given so far end, those not yet written included. */
  long pictureEndUs() {
    return pictureEndUs;
  }

  void warn(String sentence) {
    warnings.add(sentence);
  }

  /** Warns if an edit list hides pictures, for a container that has none. */
  void warnOfEdits(Container container) {
    if (!display.edits().isEmpty()) {
      warn(
          ("A ." + container.extension() + " file has no edit list, so pictures that the input")
              + " hides are shown; .mp4 and .mov keep them hidden.");
    }
  }

  /** Warns of all that only the input's container says, for a container that can say nothing. */
  void warnOfDisplayData(Container container) {
    warnOfEdits(container);
    Vui vui = descriptions.get(0).first.vui;
    List<String> lost = new ArrayList<>();
    if (display.rotationDegrees() != 0 || display.isMirrored()) {
      lost.add("rotation");
    }
    if ((long) display.pixelWidth() * Math.max(1, vui.sarHeight())
        != (long) display.pixelHeight() * Math.max(1, vui.sarWidth())) {
      lost.add("pixel shape");
    }
    if ((display.range() == DisplayData.Range.FULL && !vui.fullRange())
        || (display.matrix() != DisplayData.UNSPECIFIED && display.matrix() != vui.matrix())) {
      lost.add("colour description");
    }
    if (!lost.isEmpty()) {
      warn(
          ("A ." + container.extension() + " file cannot keep the input's ")
              + (String.join(" and ", lost) + "; .mp4, .mov and .mkv can."));
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
