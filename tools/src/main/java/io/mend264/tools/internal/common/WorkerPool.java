package io.mend264.tools.internal.common;

import io.mend264.core.Workers;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Workers with threads of their own, which end when the pool is closed. */
public final class WorkerPool implements AutoCloseable {
  private final ExecutorService executor;
  private final Workers workers;

  /** Creates a pool that runs up to {@code threads} jobs at once, counting the caller's thread. */
  public WorkerPool(int threads) {
    executor = Executors.newFixedThreadPool(Math.max(1, threads - 1));
    workers = Workers.of(executor, threads);
  }

  /** Returns the workers. */
  public Workers workers() {
    return workers;
  }

  /** Starts a task beside the caller's own work. */
  public <T> Future<T> start(Callable<T> task) {
    return executor.submit(task);
  }

  /** Waits for a started task, and throws what it threw. */
  public static <T> T await(Future<T> task) throws IOException {
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    executor.shutdown();
  }
}
