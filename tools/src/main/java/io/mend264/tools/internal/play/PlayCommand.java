package io.mend264.tools.internal.play;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.streams.UnitSource;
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
    footer = {"%nKeys: " + PlayerWindow.KEYS, "%nExample: mend264 play damaged.264"})
public final class PlayCommand implements Callable<Integer> {
  @Mixin RepairOptions repair;
  @Mixin StreamInput input;

  /** Creates the command, for picocli to fill in. */
  public PlayCommand() {}

  @Override
  public Integer call() throws IOException {
    DecoderOptions options = repair.decoderOptions();
    requireDisplay();
    Controls controls = new Controls(options);
    UnitSource source = input.open();
    input.announce(source);
    boolean restartable = source.sizeBytes() >= 0;
    // Playback has a thread of its own, so that quitting need not wait for a silent pipe.
    FutureTask<Integer> quit = new FutureTask<>(controls::quit, 0);
    FutureTask<PlayerWindow> opening =
        new FutureTask<>(
            () ->
                new PlayerWindow(input.location(), controls, methods(options), restartable, quit));
    SwingUtilities.invokeLater(opening);
    PlayerWindow window = WorkerPool.await(opening);
    FutureTask<Integer> playing =
        new FutureTask<>(() -> play(source, controls, window)) {
          @Override
          protected void done() {
            quit.run();
          }
        };
    Thread thread = new Thread(playing, "mend264-playback");
    thread.setDaemon(true);
    thread.start();
    try {
      WorkerPool.await(quit);
      return playing.isDone() ? WorkerPool.await(playing) : 0;
    } finally {
      window.dispose();
    }
  }

  private int play(UnitSource first, Controls controls, PlayerWindow window)
      throws IOException, InterruptedException {
    for (UnitSource next = first; ; next = input.open()) {
      try (UnitSource source = next;
          Playback playback = new Playback(source, controls, window)) {
        if (!playback.play()) {
          return 0;
        }
      }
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
