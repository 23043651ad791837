package io.mend264.tools.internal.play;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass through a video: decodes it and hands each picture to a screen when it is due. */
final class Playback implements Closeable {
  /** A longer step between timestamps is a jump in the clock, and not worth waiting for. */
  private static final long MAX_STEP_NS = 2_000_000_000L;

  /** Where pictures are shown. */
  interface Screen {
    void show(Shot shot);

    void showEnd();
  }

  private final UnitSource source;
  private final Controls controls;
  private final Screen screen;
  private final Replay replay;
  private DecoderOptions options;
  private VideoReader reader;
  private long shown;
  private long shownUs = NalUnit.NO_TIMESTAMP;
  private long shownNs;

  /** Leaves the source to its owner to close. */
  Playback(UnitSource source, Controls controls, Screen screen) {
    this.source = source;
    this.controls = controls;
    this.screen = screen;
    this.replay = new Replay(source);
    this.options = controls.options();
    this.reader = VideoReader.open(replay, options);
  }

  /** Plays until the viewer quits or restarts; returns true for a restart. */
  boolean play() throws IOException, InterruptedException {
    DecodedPicture next = reader.next();
    if (next == null) {
      throw StreamInput.noPictures();
    }
    shownNs = System.nanoTime();
    next = advance(next, shownNs);
    while (true) {
      if (next == null) {
        screen.showEnd();
      }
      long dueNs = next == null ? 0 : shownNs + stepNs(next);
      switch (controls.await(next == null, dueNs)) {
        case ADVANCE -> next = next == null ? null : advance(next, dueNs);
        case SWITCH -> next = switchOptions();
        case RESTART -> {
          return true;
        }
        case QUIT -> {
          return false;
        }
      }
    }
  }

  private @Nullable DecodedPicture advance(DecodedPicture picture, long dueNs) throws IOException {
    try (picture) {
      long nowNs = System.nanoTime();
      // A picture that is a little late keeps the beat; after a pause, the clock starts anew.
      shownNs = nowNs >= dueNs && nowNs - dueNs < 2 * stepNs(picture) ? dueNs : nowNs;
      shownUs = picture.timestampUs();
      replay.shown(picture);
      show(picture, shown++);
    }
    return reader.next();
  }

  /** Decodes the picture on screen again with the new options, and returns the one after it. */
  private @Nullable DecodedPicture switchOptions() throws IOException {
    reader.close();
    options = controls.options();
    reader = VideoReader.open(replay, options);
    for (long left = replay.rewind(); left > 0 && !controls.hasQuit(); left--) {
      try (DecodedPicture picture = reader.next()) {
        if (left == 1 && picture != null) {
          show(picture, shown - 1);
        }
      }
    }
    return reader.next();
  }

  private void show(DecodedPicture picture, long index) {
    screen.show(
        new Shot(
            index,
            PictureImages.toBufferedImage(picture),
            picture.type(),
            picture.format(),
            picture.damage(),
            options));
  }

  /** Returns the time from the picture on screen to the next. A live stream sets its own pace. */
  private long stepNs(DecodedPicture next) throws IOException {
    if (source.isLive()) {
      return 0;
    }
    if (shownUs != NalUnit.NO_TIMESTAMP && next.timestampUs() != NalUnit.NO_TIMESTAMP) {
      long stepUs = next.timestampUs() - shownUs;
      if (stepUs > 0 && stepUs <= MAX_STEP_NS / 1000) {
        return stepUs * 1000;
      }
    }
    return Math.min(MAX_STEP_NS, Math.round(1e9 / VideoInfo.of(next.format(), source).rate()));
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
