package io.mend264.tools.internal.play;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.streams.track.DisplayData;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes a video and hands each picture to a screen when it is due. */
final class Playback implements Closeable {
  /** Nobody wants to sit through a longer pause or outage. */
  private static final long MAX_STEP_NS = 2_000_000_000L;

  /** Where pictures are shown. */
  interface Screen {
    void show(Shot shot);

    void showEnd();
  }

  private final VideoReader video;
  private final Controls controls;
  private final Screen screen;

  /** Stands in for seeking in a pipe or a live stream, which then has a reader of its own. */
  private final @Nullable Replay replay;

  private DecoderOptions options;
  private VideoReader reader;
  private long shownUs = NalUnit.NO_TIMESTAMP;
  private long shownNs;

  /** Takes over a reader that has the options of the controls. */
  Playback(VideoReader video, Controls controls, Screen screen) {
    this.video = video;
    this.controls = controls;
    this.screen = screen;
    this.options = controls.options();
    this.replay = video.isSeekable() ? null : new Replay(video.source());
    this.reader = replay == null ? video : VideoReader.open(replay, options);
  }

  /** Plays until the viewer quits. */
  void play() throws IOException, InterruptedException {
    DecodedPicture next = nextShown();
    if (next == null) {
      throw StreamInput.noPictures();
    }
    next = advance(next, System.nanoTime());
    while (true) {
      if (next == null) {
        screen.showEnd();
      }
      long dueNs = next == null ? 0 : shownNs + stepNs(next);
      switch (controls.await(next == null, dueNs)) {
        case ADVANCE -> next = next == null ? null : advance(next, dueNs);
        case SWITCH -> next = replay == null ? seek(shownUs) : replayWithOptions(replay);
        case SEEK -> next = replay == null ? seek(controls.takeTargetUs()) : next;
        case QUIT -> {
          return;
        }
      }
    }
  }

  /** Returns the next picture that no edit list hides. */
  private @Nullable DecodedPicture nextShown() throws IOException {
    for (DecodedPicture picture = reader.next(); picture != null; picture = reader.next()) {
      List<DisplayData.Edit> edits = video.display().edits();
      long timeUs = picture.timestampUs();
      if (edits.isEmpty()
          || edits.stream()
              .anyMatch(
                  edit ->
                      timeUs >= edit.startUs() && timeUs - edit.startUs() < edit.durationUs())) {
        return picture;
      }
      if (replay != null) {
        replay.shown(picture);
      }
      picture.close();
    }
    return null;
  }

  private @Nullable DecodedPicture advance(DecodedPicture picture, long dueNs) throws IOException {
    try (picture) {
      long nowNs = System.nanoTime();
      // A picture that is a little late keeps the beat; after a pause, the clock starts anew.
      shownNs = nowNs >= dueNs && nowNs - dueNs < 2 * stepNs(picture) ? dueNs : nowNs;
      if (replay != null) {
        replay.shown(picture);
      }
      show(picture);
    }
    return nextShown();
  }

  /** Shows the picture at a time with the present options, and returns the one after it. */
  private @Nullable DecodedPicture seek(long timeUs) throws IOException {
    options = controls.options();
    reader.seek(timeUs, options);
    DecodedPicture picture = nextShown();
    return picture == null ? null : advance(picture, System.nanoTime());
  }

  /** Decodes the picture on screen again with the new options, and returns the one after it. */
  private @Nullable DecodedPicture replayWithOptions(Replay units) throws IOException {
    reader.close();
    options = controls.options();
    reader = VideoReader.open(units, options);
    for (long left = units.rewind(); left > 0 && !controls.hasQuit(); left--) {
      try (DecodedPicture picture = reader.next()) {
        if (left == 1 && picture != null) {
          show(picture);
        }
      }
    }
    return nextShown();
  }

  private void show(DecodedPicture picture) throws IOException {
    DisplayData display = video.display();
    shownUs = picture.timestampUs();
    screen.show(
        new Shot(
            shownUs,
            PictureImages.toBufferedImage(picture, display.withRotation(0, false), true),
            display,
            picture.type(),
            picture.format(),
            picture.damage(),
            options));
  }

  /** Returns the time from the picture on screen to the next. A live stream sets its own pace. */
  private long stepNs(DecodedPicture next) throws IOException {
    UnitSource source = video.source();
    if (source.isLive()) {
      return 0;
    }
    if (shownUs != NalUnit.NO_TIMESTAMP && next.timestampUs() > shownUs) {
      return 1000 * Math.min(next.timestampUs() - shownUs, MAX_STEP_NS / 1000);
    }
    return Math.min(MAX_STEP_NS, Math.round(1e9 / VideoInfo.of(next.format(), source).rate()));
  }

  @Override
  public void close() throws IOException {
    try (video) {
      reader.close();
    }
  }
}
