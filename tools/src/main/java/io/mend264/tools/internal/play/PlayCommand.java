package io.mend264.tools.internal.play;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.UnusableStreamException;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.WorkerPool;
import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.swing.SwingUtilities;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Plays a video in a window. */
@Command(
    name = "play",
    description = "Play H.264 video in a window, switching methods as it runs.",
    customSynopsis = "mend264 play IN [OPTIONS]",
    footer = {
      "%nKeys: " + PlayerWindow.KEYS,
      "In a file: " + PlayerWindow.SEEK_KEYS,
      "%nExample: mend264 play damaged.264"
    })
public final class PlayCommand implements Callable<Integer> {
  @Mixin RepairOptions repair;
  @Mixin StreamInput input;

  /** Creates the command, for picocli to fill in. */
  public PlayCommand() {}

  @Override
  public Integer call() throws IOException {
    DecoderOptions options = repair.decoderOptions().withDefaultEffort(Effort.REALTIME);
    requireDisplay();
    Controls controls = new Controls(options);
    UnitSource source = input.open();
    input.announce(source);
    VideoReader video = VideoReader.open(source, options);
    DamageMap map = video.isSeekable() ? new DamageMap() : null;
    // Playback has a thread of its own, so that quitting need not wait for a silent pipe.
    FutureTask<Integer> quit = new FutureTask<>(controls::quit, 0);
    FutureTask<PlayerWindow> opening =
        new FutureTask<>(
            () -> new PlayerWindow(input.location(), controls, methods(options), map, quit));
    SwingUtilities.invokeLater(opening);
    PlayerWindow window = WorkerPool.await(opening);
    FutureTask<Integer> playing =
        new FutureTask<>(() -> play(video, controls, window)) {
          @Override
          protected void done() {
            quit.run();
          }
        };
    start("mend264-playback", playing);
    if (map != null) {
      start("mend264-damage-scan", () -> scan(video, map, controls));
    }
    try {
      WorkerPool.await(quit);
      return playing.isDone() ? WorkerPool.await(playing) : 0;
    } finally {
      window.dispose();
    }
  }

  private static void start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  private static int play(VideoReader video, Controls controls, PlayerWindow window)
      throws IOException, InterruptedException {
    try (Playback playback = new Playback(video, controls, window)) {
      playback.play();
      return 0;
    }
  }

  private void scan(VideoReader playing, DamageMap map, Controls controls) {
    try (VideoReader video =
        VideoReader.open(input.open(), DamageMap.scanning(controls.options()))) {
      map.setExtent(playing.startUs(), playing.durationUs());
      map.scan(video, controls::hasQuit);
    } catch (IOException | UnusableStreamException e) {
      // The rest of the bar stays dark, and playback reports the fault when it comes to it.
    }
  }

  /** Returns every method, the chosen one with the parameters that the user gave it. */
  private static List<Concealer> methods(DecoderOptions options) {
    Concealer chosen = options.concealer().orElseGet(Concealers::balanced);
    return Concealers.all().stream()
        .map(method -> method.name().equals(chosen.name()) ? chosen : method)
        .toList();
  }

  private static void requireDisplay() throws IOException {
    String problem =
        "there is no display to play on; run this on a desktop with a JDK that is not headless, or"
            + " write a file with 'mend264 decode IN -o repaired.mp4'";
    try {
      if (GraphicsEnvironment.isHeadless()
          || GraphicsEnvironment.getLocalGraphicsEnvironment().getScreenDevices().length == 0) {
        throw new IOException(problem);
      }
    } catch (AWTError | LinkageError e) {
      throw new IOException(problem, e);
    }
  }
}
