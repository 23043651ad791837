package io.mend264.codec.internal.pipeline;

import io.mend264.codec.DecoderOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The caller's executor, or else threads of the decoder's own. Those are daemons that also end when
 * idle, so that even a decoder that is never closed leaves none behind.
 */
final class WorkerThreads {
  private static final int IDLE_SECONDS = 5;

  private final Executor executor;
  private final @Nullable ThreadPoolExecutor own;
  private final List<Thread> started = new ArrayList<>();

  WorkerThreads(DecoderOptions options) {
    if (options.executor().isPresent()) {
      executor = options.executor().get();
      own = null;
    } else {
      int count = Math.max(1, options.threads() - 1);
      own =
          new ThreadPoolExecutor(
              count,
              count,
              IDLE_SECONDS,
              TimeUnit.SECONDS,
              new LinkedBlockingQueue<>(),
              this::newThread);
      own.allowCoreThreadTimeOut(true);
      executor = own;
    }
  }

  private synchronized Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "mend264-decoder");
    thread.setDaemon(true);
    started.removeIf(earlier -> earlier.getState() == Thread.State.TERMINATED);
    started.add(thread);
    return thread;
  }

  /** Returns whether the executor took the work. */
  boolean start(Runnable work) {
    try {
      executor.execute(work);
      return true;
    } catch (RejectedExecutionException busy) {
      return false;
    }
  }

  /** Ends the own threads, which must have nothing left to do, and waits for them. */
  void close() {
    if (own == null) {
      return;
    }
    own.shutdownNow();
    try {
      for (Thread thread : startedThreads()) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized List<Thread> startedThreads() {
    return List.copyOf(started);
  }
}
