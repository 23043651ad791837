package io.mend264.tools.internal.common;

import io.mend264.streams.UnitSource;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets a command finish its files and messages after Ctrl-C or SIGTERM: the JVM's shutdown waits
 * for {@link #exit}. Stopping a live source is its normal end, so the process then has the
 * command's own status and not the signal's.
 */
public final class StopSignal implements AutoCloseable {
  /** A command that is stuck writing to a full pipe must not make the process unstoppable. */
  private static final int PATIENCE_SECONDS = 20;

  private static final BlockingQueue<Integer> EXIT_STATUS = new ArrayBlockingQueue<>(1);

  /** A signal and standard input belong to the process, whichever command is watching. */
  private static volatile boolean raised;

  private static volatile boolean pipeOpened;

  private volatile boolean readsPipe;

  private volatile boolean progressed;

  private final Thread hook = new Thread(this::stop, "mend264-stop");
  private volatile @Nullable UnitSource liveSource;

  private StopSignal() {}

  /** Starts watching before the input is opened, which on a pipe may already have to wait. */
  public static StopSignal watch() {
    StopSignal signal = new StopSignal();
    Runtime.getRuntime().addShutdownHook(signal.hook);
    return signal;
  }

  /** Starts watching for the signal while a command reads {@code source}. */
  public static StopSignal watch(UnitSource source) {
    StopSignal signal = watch();
    signal.follow(source);
    return signal;
  }

  /** Names the source that the command reads, so that the signal can end it if it is live. */
  public void follow(UnitSource source) {
    // A pipe with a size has been copied to a file, as an MP4 file must be.
    readsPipe = pipeOpened && source.sizeBytes() < 0;
    if (source.isLive()) {
      liveSource = source;
      if (raised) {
        endLiveSource();
      }
    }
  }

  /** Ends the process, whether or not a signal is already waiting for that. */
  public static void exit(int status) {
    System.out.flush();
    EXIT_STATUS.add(status);
    System.exit(status);
  }

  /**
   * Returns whether to stop reading. A live source or a pipe, which cannot be read again, ends
   * instead and is read to that end, so that the pictures which the decoder still holds are kept.
   */
  public boolean isInterrupted() {
    return cutsInputShort() && !readsPipe;
  }

  /** Returns whether the signal came, and the input might have had more to give. */
  public boolean cutsInputShort() {
    return raised && liveSource == null;
  }

  /** Says that the command is not stuck, so that it may take its time to finish after a signal. */
  public void noteProgress() {
    progressed = true;
  }

  static boolean isRaised() {
    return raised;
  }

  static void notePipeOpened() {
    pipeOpened = true;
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
    endLiveSource();
    try {
      Integer status;
      do {
        progressed = false;
        status = EXIT_STATUS.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      } while (status == null && progressed);
      if (status != null && liveSource != null) {
        Runtime.getRuntime().halt(status);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void endLiveSource() {
    UnitSource source = liveSource;
    try {
      if (source != null) {
        source.close();
      }
    } catch (IOException e) {
      Messages.error(Messages.describe(e));
    }
  }
}
