package io.mend264.tools.internal.common;

import io.mend264.streams.UnitSource;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command finish its files and messages after Ctrl-C or SIGTERM: the JVM's shutdown waits
 * for {@link #exit}. Stopping a live source is its normal end, so the process then has the
 * command's own status and not the signal's.
 */
public final class StopSignal implements AutoCloseable {
  /** A command that is stuck reading a silent pipe must not make the process unstoppable. */
  private static final int PATIENCE_SECONDS = 10;

  private static final BlockingQueue<Integer> EXIT_STATUS = new ArrayBlockingQueue<>(1);

  private final UnitSource source;
  private final Thread hook = new Thread(this::stop, "mend264-stop");
  private volatile boolean raised;

  private StopSignal(UnitSource source) {
    this.source = source;
  }

  /** Starts watching for the signal while a command reads {@code source}. */
  public static StopSignal watch(UnitSource source) {
    StopSignal signal = new StopSignal(source);
    Runtime.getRuntime().addShutdownHook(signal.hook);
    return signal;
  }

  /** Ends the process, whether or not a signal is already waiting for that. */
  public static void exit(int status) {
    System.out.flush();
    EXIT_STATUS.add(status);
    System.exit(status);
  }

  /** Returns whether to stop reading. A live source instead ends, and is read to that end. */
  public boolean isInterrupted() {
    return raised && !source.isLive();
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      raised = true;
    }
  }

  private void stop() {
    raised = true;
    try {
      if (source.isLive()) {
        source.close();
      }
      Integer status = EXIT_STATUS.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      if (status != null && source.isLive()) {
        Runtime.getRuntime().halt(status);
      }
    } catch (IOException e) {
      Messages.error(Messages.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
