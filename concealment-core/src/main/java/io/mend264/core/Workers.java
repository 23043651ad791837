package io.mend264.core;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/**
 * Runs independent jobs on the calling thread and on as many of an executor's threads as are free.
 * The caller never waits for a job that has not started, so a busy executor cannot block it. The
 * executor stays its owner's to shut down.
 */
public final class Workers {
  private final Executor executor;
  private final int threads;

  private Workers(Executor executor, int threads) {
    this.executor = executor;
    this.threads = threads;
  }

  /** Returns workers that run everything on the calling thread. */
  public static Workers serial() {
    return new Workers(Runnable::run, 1);
  }

  /** Returns workers that use up to {@code threads} threads, counting the caller's. */
  public static Workers of(Executor executor, int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("the number of threads must be at least 1");
    }
    return new Workers(executor, threads);
  }

  /** Returns the most threads that can run jobs at once. */
  public int threads() {
    return threads;
  }

  /**
   * Calls {@code job} once with each index from 0 to {@code count - 1}, starting them in rising
   * order, and returns when all have ended. If a job throws, the jobs not yet started are skipped
   * and the first failure is rethrown.
   */
  public void forEach(int count, IntConsumer job) {
    if (threads == 1 || count <= 1) {
      for (int index = 0; index < count; index++) {
        job.accept(index);
      }
      return;
    }
    Batch batch = new Batch(count, job);
    int helpers = Math.min(threads, count) - 1;
    while (helpers > 0 && offer(batch)) {
      helpers--;
    }
    batch.run();
    batch.await();
  }

  private boolean offer(Batch batch) {
    try {
      executor.execute(batch);
      return true;
    } catch (RejectedExecutionException busy) {
      return false;
    }
  }

  private static final class Batch implements Runnable {
    private final int count;
    private final IntConsumer job;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final CountDownLatch unfinished;

    Batch(int count, IntConsumer job) {
      this.count = count;
      this.job = job;
      this.unfinished = new CountDownLatch(count);
    }

    @Override
    public void run() {
      for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            job.accept(index);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        } finally {
          unfinished.countDown();
        }
      }
    }

    /** Waits out an interrupt too: running jobs still write into the caller's buffers. */
    void await() {
      boolean interrupted = false;
      while (unfinished.getCount() > 0) {
        try {
          unfinished.await();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      Throwable thrown = failure.get();
      if (thrown instanceof RuntimeException e) {
        throw e;
      }
      if (thrown instanceof Error e) {
        throw e;
      }
    }
  }
}
