package io.mend264.tools.internal.common;

import io.mend264.streams.UnitSource;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar on standard error. It appears only on a terminal and only once the work has taken
 * a moment, and it erases itself when closed. Safe to update from several threads.
 */
public final class Progress implements AutoCloseable {
  private static final long DELAY_NS = 400_000_000;

  private final String task;
  private final long startNs = System.nanoTime();
  private volatile boolean shown = Terminal.isStandardError();
  private @Nullable Bar bar;

  /** Starts timing a task such as "Decoding". */
  public Progress(String task) {
    this.task = task;
  }

  /** Returns whether updates are shown, so that a caller need not word those that are not. */
  public boolean isShown() {
    return shown;
  }

  /** Shows the share that is done, from 0 to 1 or NaN if unknown, and a few words of detail. */
  public synchronized void update(double share, String detail) {
    if (shown && System.nanoTime() - startNs > DELAY_NS) {
      if (bar == null) {
        bar = new Bar(task, share);
      }
      bar.update(share, detail);
    }
  }

  /** Returns the share of a source that has been read, or NaN if its size is unknown. */
  public static double share(UnitSource source) {
    return source.sizeBytes() > 0 ? (double) source.bytesRead() / source.sizeBytes() : Double.NaN;
  }

  @Override
  public synchronized void close() {
    shown = false;
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  /** A class of its own, so that the library is loaded only when a bar appears. */
  private static final class Bar {
    private static final int STEPS = 100;
    private static final int COLUMNS = 79;

    private final ProgressBar bar;
    private String detail = "";
    private boolean closed;

    Bar(String task, double share) {
      boolean bounded = !Double.isNaN(share);
      ProgressBarBuilder builder =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(bounded ? STEPS : -1)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS));
      if (!bounded) {
        builder.setRenderer(
            (state, columns) ->
                task + ": " + detail() + ", " + state.getTotalElapsed().toSeconds() + " s");
      }
      bar = builder.build();
    }

    void update(double share, String text) {
      synchronized (this) {
        detail = text;
      }
      if (!Double.isNaN(share)) {
        bar.stepTo((long) (Math.min(share, 1) * STEPS)).setExtraMessage(text);
      }
    }

    void close() {
      synchronized (this) {
        draw("");
        System.err.print('\r');
        System.err.flush();
        closed = true;
      }
      bar.close();
    }

    private synchronized String detail() {
      return detail;
    }

    /** The library's count of steps is left out: it would be taken for a count of pictures. */
    private synchronized void draw(String rendered) {
      String line = rendered.replaceFirst("] +\\d+/" + STEPS + " ", "] ");
      if (!closed) {
        System.err.print('\r' + line + " ".repeat(Math.max(0, COLUMNS - line.length())));
        System.err.flush();
      }
    }
  }
}
