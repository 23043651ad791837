package io.mend264.streams.internal.sample;

import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an input so far, apart from its samples. Readers and the timeline add to it, and
 * any thread may ask it.
 */
public final class InputFacts {
  /** Garbage can announce tracks and reasons without end. */
  private static final int MAX_ENTRIES = 256;

  private record Topic(InputNote.Kind kind, InputNote.Measure measure, String reason) {}

  private final Map<Integer, MediaTrack> tracks = new LinkedHashMap<>();
  private final Map<Topic, Long> amounts = new LinkedHashMap<>();
  private @Nullable DisplayData display;
  private @Nullable PictureRate statedRate;
  private @Nullable Donor donor;
  private boolean notesClosed;
  private boolean rereading;

  /** Adds a track, or replaces the one with its id. */
  public synchronized void declare(MediaTrack track) {
    if (tracks.size() < MAX_ENTRIES || tracks.containsKey(track.id())) {
      tracks.put(track.id(), track);
    }
  }

  /**
   * Returns the video tracks in the order in which they were declared, and then the others by id.
   */
  public synchronized List<MediaTrack> tracks() {
    return tracks.values().stream()
        .sorted(
            Comparator.comparingInt(
                track -> track.kind() == MediaTrack.Kind.VIDEO ? Integer.MIN_VALUE : track.id()))
        .toList();
  }

  /** Sets the container's display data. */
  public synchronized void setDisplay(DisplayData data) {
    display = data;
  }

  /** Returns the container's display data, or else the donor's. */
  public synchronized DisplayData display() {
    return display != null ? display : donor != null ? donor.display() : DisplayData.NONE;
  }

  /** Sets the picture rate that the container's header states. */
  public synchronized void setStatedRate(PictureRate rate) {
    statedRate = rate;
  }

  /** Returns the rate that the header states, or else the donor's: for pictures without times. */
  public synchronized @Nullable PictureRate statedRate() {
    return statedRate == null && donor != null ? donor.rate() : statedRate;
  }

  /** Sets the donor, which must happen before the first sample is read. */
  public synchronized void setDonor(Donor lender) {
    donor = lender;
  }

  /** Returns the donor, if there is one. */
  public synchronized @Nullable Donor donor() {
    return donor;
  }

  /** Adds to the note with this kind, measure and reason. The reason should hold no numbers. */
  public synchronized void note(
      InputNote.Kind kind, long amount, InputNote.Measure measure, String reason) {
    Topic topic = new Topic(kind, measure, reason);
    if (!notesClosed
        && !rereading
        && (amounts.size() < MAX_ENTRIES || amounts.containsKey(topic))) {
      amounts.merge(topic, amount, Long::sum);
    }
  }

  /** Notes bytes that could not be used, if there are any. */
  public void skipped(long bytes, String reason) {
    if (bytes > 0) {
      note(InputNote.Kind.SKIPPED, bytes, InputNote.Measure.BYTES, reason);
    }
  }

  /** Notes that something ends early, by so many bytes or by an unknown number, 0. */
  public void cutOff(long missingBytes, String reason) {
    note(InputNote.Kind.CUT_OFF, missingBytes, InputNote.Measure.BYTES, reason);
  }

  /** Notes coded audio frames that are left out. */
  public void lostAudio(long frames, String reason) {
    if (frames > 0) {
      note(InputNote.Kind.SKIPPED, frames, InputNote.Measure.AUDIO_FRAMES, reason);
    }
  }

  /** Ignores notes while bytes are read for a second time, so that no fault counts twice. */
  public synchronized void setRereading(boolean again) {
    rereading = again;
  }

  /** Ignores further notes, once the whole input has been read and parts are to be read again. */
  public synchronized void closeNotes() {
    notesClosed = true;
  }

  /** Returns the notes so far. */
  public synchronized List<InputNote> notes() {
    List<InputNote> notes = new ArrayList<>();
    amounts.forEach(
        (topic, amount) ->
            notes.add(new InputNote(topic.kind, amount, topic.measure, topic.reason)));
    return List.copyOf(notes);
  }
}
