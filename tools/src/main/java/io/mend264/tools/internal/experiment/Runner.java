package io.mend264.tools.internal.experiment;

import io.mend264.core.ConcealerException;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.WorkerPool;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Does the runs that a folder lacks, on several threads, saving each as it ends. */
final class Runner {
  private static final int LOG_STEPS = 10;

  private final ResultFolder folder;
  private final int threads;

  private interface Job<T> {
    void run(T item) throws IOException;
  }

  Runner(ResultFolder folder, int threads) {
    this.folder = folder;
    this.threads = threads;
  }

  void complete(Sweep sweep, List<Run> runs) throws IOException {
    List<Run> open = new ArrayList<>();
    Map<String, Encoding> encodings = new LinkedHashMap<>();
    for (Run run : runs) {
      if (folder.load(run).isEmpty()) {
        open.add(run);
        encodings.putIfAbsent(sweep.trial(run).encoding().id(), sweep.trial(run).encoding());
      }
    }
    System.err.println(
        Messages.count(runs.size(), "run") + ", " + (runs.size() - open.size()) + " already done");
    forEach("Encoding", List.copyOf(encodings.values()), encoding -> encoding.prepare(folder));
    forEach("Running", open, run -> attempt(run, sweep.trial(run)));
  }

  private void attempt(Run run, Trial trial) throws IOException {
    try {
      folder.save(run, trial.run(folder));
    } catch (ConcealerException e) {
      Messages.debug(e);
      String cause = String.valueOf(e.getMessage());
      folder.save(run, new RunResult.Failure(Manifest.FORMAT_VERSION, cause));
    }
  }

  private <T> void forEach(String task, List<T> items, Job<T> job) {
    AtomicInteger finished = new AtomicInteger();
    try (WorkerPool pool = new WorkerPool(threads);
        Progress progress = new Progress(task)) {
      pool.workers()
          .forEach(
              items.size(),
              index -> {
                try {
                  job.run(items.get(index));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
                show(progress, task, finished.incrementAndGet(), items.size());
              });
    }
  }

  /** Without a terminal, as in a scheduler's log, each tenth gets a line. */
  private static void show(Progress progress, String task, int done, int total) {
    if (progress.isShown()) {
      progress.update((double) done / total, done + " of " + total);
    } else if (done * LOG_STEPS / total > (done - 1) * LOG_STEPS / total) {
      System.err.println(task + ": " + done + " of " + total);
    }
  }
}
