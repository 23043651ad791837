package io.mend264.tools.internal.common;

import io.mend264.streams.UnitSource;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command finish its files after Ctrl-C or SIGTERM: the JVM's exit waits until this is
 * closed. Stopping a live source is its normal end, so the command then ends with status 0.
 */
public final class StopSignal implements AutoCloseable {
  /** A command that is stuck reading a silent pipe must not make the process unstoppable. */
  private static final int PATIENCE_SECONDS = 10;

  private final UnitSource source;
  private final Thread hook = new Thread(this::stop, "mend264-stop");
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean raised;
  private volatile boolean succeeded;

  private StopSignal(UnitSource source) {
    this.source = source;
  }

  /** Starts watching for the signal while a command reads {@code source}. */
  public static StopSignal watch(UnitSource source) {
    StopSignal signal = new StopSignal(source);
    Runtime.getRuntime().addShutdownHook(signal.hook);
    return signal;
  }

  /** Returns whether to stop reading. A live source instead ends, and is read to that end. */
  public boolean isInterrupted() {
    return raised && !source.isLive();
  }

  /** Says that the command has done all its work. */
  public void succeed() {
    succeeded = true;
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      closed.countDown();
    }
  }

  private void stop() {
    raised = true;
    try {
      if (source.isLive()) {
        source.close();
      }
      if (closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS) && succeeded && source.isLive()) {
        System.out.flush();
        Runtime.getRuntime().halt(0);
      }
    } catch (IOException e) {
      Messages.error(Messages.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
