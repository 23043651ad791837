package io.mend264.streams.repair;

import io.mend264.codec.UnitUsage;
import io.mend264.streams.track.InputNote;
import java.util.List;

/** What a repair did. Immutable. Only the library implements this; methods may be added. */
public interface RepairSummary {
  /** Returns the kind of input in a few words. */
  String inputFormat();

  /** Returns the number of pictures written; a pair of fields counts as one. */
  long pictures();

  /** Returns how many of them were copied and not re-encoded. */
  long copiedPictures();

  /** Returns how many of the copied pictures have new counters in their slice headers. */
  long renumberedPictures();

  /** Returns the time from the first picture to the end of the last. */
  long durationUs();

  /** Returns what was repaired, in order. All other pictures are exactly as they were recorded. */
  List<RepairedSpan> spans();

  /** Returns what became of the audio, subtitle and data tracks. */
  List<TrackOutcome> tracks();

  /** Returns what was wrong with the input's container or transport. */
  List<InputNote> notes();

  /** Returns which of the video's units could not be used, and so were left out. */
  UnitUsage usage();

  /** Returns what the output could not keep, as sentences for the user. */
  List<String> warnings();

  /** Returns whether nothing was found wrong with the pictures, the audio or the container. */
  default boolean wasIntact() {
    return spans().isEmpty()
        && notes().isEmpty()
        && !usage().showsDamage()
        && tracks().stream().allMatch(track -> track.gaps().isEmpty());
  }
}
