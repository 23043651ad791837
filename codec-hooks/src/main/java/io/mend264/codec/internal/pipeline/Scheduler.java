package io.mend264.codec.internal.pipeline;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.pipeline.JobProgress.Piece;
import io.mend264.codec.internal.pipeline.JobProgress.Stage;
import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.codec.internal.repair.PictureRepair;
import io.mend264.core.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Spreads the pieces of {@link PictureJob}s over threads, oldest picture first.
 *
 * <p>The parsing thread works on pieces whenever it would otherwise wait, so the load balances
 * itself, and decoding goes on even if the executor never runs anything. Helpers never block: one
 * that finds nothing to do ends, and a new one is started when there is work again. One picture at
 * a time is concealed, with every idle thread helping.
 */
public final class Scheduler {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final List<JobProgress> jobs = new ArrayList<>();

  /** Shares of a concealment, which come before all else. */
  private final Deque<Runnable> errands = new ArrayDeque<>();

  private final Deque<Macroblocks> idleMacroblocks = new ArrayDeque<>();
  private final Deque<Reconstructor> idleReconstructors = new ArrayDeque<>();
  private final WorkerThreads threads;
  private final Runnable helper = this::help;
  private final PictureRepair repair;
  private final int maxHelpers;
  private final int maxJobs;
  private int helpers;
  private int running;

  private boolean stopped;
  private @Nullable Throwable failure;

  /** Creates a scheduler, which starts no thread until there is work. */
  public Scheduler(DecoderOptions options) {
    threads = new WorkerThreads(options);
    maxHelpers = options.threads() - 1;
    maxJobs = maxHelpers == 0 ? 0 : Math.max(1, options.pipelineDepth());
    repair = new PictureRepair(options, Workers.of(this::addErrand, options.threads()));
  }

  /** Returns an executor that lends the decoder's own threads, when they are free. */
  public Executor executor() {
    return this::addErrand;
  }

  /** Works off any excess of pictures, before another frame is started. */
  public void makeRoom() {
    workUntil(null);
  }

  /** Returns storage for a picture's macroblocks. */
  public Macroblocks reserve(int columns, int rows) {
    lock.lock();
    try {
      for (Macroblocks idle : idleMacroblocks) {
        if (idle.columns == columns && idle.rows == rows) {
          idleMacroblocks.remove(idle);
          return idle;
        }
      }
      idleMacroblocks.pollLast();
    } finally {
      lock.unlock();
    }
    return new Macroblocks(columns, rows);
  }

  /** Adds a job. Every picture that it depends on must have been submitted. */
  public void submit(PictureJob job) {
    lock.lock();
    try {
      Reconstructor idle = idleReconstructors.poll();
      jobs.add(new JobProgress(job, idle != null ? idle : new Reconstructor()));
    } finally {
      lock.unlock();
    }
    recruit();
  }

  /** Finishes a job at once, with a report but without samples. */
  public void skip(PictureJob job) {
    job.finishWithoutSamples();
    job.releaseBuffers();
    lock.lock();
    try {
      idleMacroblocks.push(job.picture.macroblocks);
    } finally {
      lock.unlock();
    }
  }

  /** Works until a submitted picture is finished, and rethrows any failure of a job. */
  public void await(FrameBuffer frame) {
    workUntil(frame);
  }

  /** Abandons all jobs, waits for the pieces that are running, and ends the own threads. */
  public void close() {
    lock.lock();
    try {
      stopped = true;
      while (running > 0) {
        changed.awaitUninterruptibly();
      }
      jobs.clear();
      errands.clear();
      idleMacroblocks.clear();
    } finally {
      lock.unlock();
    }
    threads.close();
  }

  /** Works until a frame is finished or, without one, until there is room for another job. */
  private void workUntil(@Nullable FrameBuffer frame) {
    lock.lock();
    try {
      while (failure == null && (frame == null ? jobs.size() > maxJobs : !frame.isFinished())) {
        if (!runOne()) {
          changed.awaitUninterruptibly();
        }
      }
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    } finally {
      lock.unlock();
    }
    recruit();
  }

  private void help() {
    lock.lock();
    try {
      boolean worked = true;
      while (worked) {
        worked = runOne();
      }
      helpers--;
    } finally {
      lock.unlock();
    }
  }

  /** Runs an errand or a piece with the lock released, and returns false if there is none. */
  private boolean runOne() {
    Runnable errand = stopped ? null : errands.poll();
    Piece piece = errand == null ? claim() : null;
    if (errand == null && piece == null) {
      return false;
    }
    running++;
    boolean more = hasWork();
    lock.unlock();
    Throwable thrown = null;
    try {
      if (more) {
        recruit();
      }
      if (piece != null) {
        piece.run(repair);
      } else if (errand != null) {
        errand.run();
      }
    } catch (RuntimeException | Error e) {
      thrown = e;
    } finally {
      lock.lock();
    }
    running--;
    if (thrown != null) {
      failure = failure == null ? thrown : failure;
      stopped = true;
    } else if (piece != null) {
      complete(piece);
    }
    changed.signalAll();
    return true;
  }

  /** Damaged pictures are repaired one by one in decoding order, as repair learns from each. */
  private @Nullable Piece claim() {
    boolean mayRepair = true;
    for (int i = 0; !stopped && i < jobs.size(); i++) {
      JobProgress progress = jobs.get(i);
      Stage stage = progress.runnable(mayRepair);
      mayRepair &= !progress.job.damaged;
      if (stage != null) {
        return progress.claim(stage);
      }
    }
    return null;
  }

  private void complete(Piece piece) {
    JobProgress progress = piece.owner();
    if (piece.stage() != Stage.FINISH) {
      progress.complete(piece);
      return;
    }

    jobs.remove(progress);
    progress.job.releaseBuffers();
    idleMacroblocks.push(progress.job.picture.macroblocks);
    idleReconstructors.push(progress.reconstructor);
  }

  private boolean hasWork() {
    boolean found = !errands.isEmpty();
    boolean mayRepair = true;
    for (int i = 0; !found && i < jobs.size(); i++) {
      found = jobs.get(i).runnable(mayRepair) != null;
      mayRepair &= !jobs.get(i).job.damaged;
    }
    return found && !stopped;
  }

  private void addErrand(Runnable errand) {
    lock.lock();
    try {
      errands.add(errand);
      changed.signalAll();
    } finally {
      lock.unlock();
    }
    recruit();
  }

  /** Starts a helper if one is allowed and has something to do. The lock must not be held. */
  private void recruit() {
    if (adjustHelpers(1) && !threads.start(helper)) {
      adjustHelpers(-1);
    }
  }

  private boolean adjustHelpers(int change) {
    lock.lock();
    try {
      boolean allowed = change < 0 || (helpers < maxHelpers && hasWork());
      helpers += allowed ? change : 0;
      return allowed;
    } finally {
      lock.unlock();
    }
  }
}
