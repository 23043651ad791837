package io.mend264.streams.internal.repair;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input into the log: a file as far as it is asked for, a live source on a thread of its
 * own, so that no packet is lost while a span is being encoded. A failure ends the input, and is
 * kept for the caller to report once what came before it has been written.
 */
final class InputFeed implements Closeable {
  private final SampleSource source;
  private final SampleLog log;
  private final @Nullable Thread recorder;
  private boolean ended;
  private @Nullable Exception failure;

  InputFeed(SampleSource source, SampleLog log) {
    this.source = source;
    this.log = log;
    recorder = source.isLive() ? new Thread(this::recordAll, "mend264-record") : null;
    if (recorder != null) {
      recorder.setDaemon(true);
      recorder.start();
    }
  }

  /** Returns a sample by its number, waiting for it if need be, or null past the end. */
  @Nullable MediaSample get(long number) throws IOException {
    if (recorder != null) {
      await(number);
    } else {
      while (number >= log.size() && !hasEnded()) {
        readOne();
      }
    }
    return number < log.size() ? log.get(number) : null;
  }

  /** Says that no sample before this one will be asked for again. */
  void releaseBefore(long number) throws IOException {
    log.releaseBefore(number);
  }

  /** Returns the share of the input that precedes a sample, or NaN if its size is not known. */
  double shareBefore(long number) {
    if (source.sizeBytes() <= 0) {
      return Double.NaN;
    }
    return number >= log.size()
        ? 1
        : Math.min(1, (double) log.bytesReadAt(number) / source.sizeBytes());
  }

  /** Returns what ended the input early, if anything did. */
  synchronized @Nullable Exception failure() {
    return failure;
  }

  private synchronized boolean hasEnded() {
    return ended;
  }

  private synchronized void await(long number) throws InterruptedIOException {
    try {
      while (number >= log.size() && !ended) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the repair was interrupted");
    }
  }

  private void recordAll() {
    try {
      while (!hasEnded()) {
        readOne();
      }
    } catch (RuntimeException e) {
      announce(true, e);
    } catch (OutOfMemoryError e) {
      announce(true, new IOException("out of memory; allow Java more", e));
    }
  }

  private void readOne() {
    try {
      MediaSample sample = source.next();
      if (sample != null) {
        log.add(sample, source.bytesRead());
      }
      announce(sample == null, null);
    } catch (IOException | UnusableStreamException e) {
      announce(true, e);
    }
  }

  private synchronized void announce(boolean end, @Nullable Exception cause) {
    ended = end;
    failure = cause;
    notifyAll();
  }

  /** Ends a live source and waits until nothing more is added to the log. */
  @Override
  public void close() throws IOException {
    if (recorder == null) {
      return;
    }
    source.close();
    try {
      recorder.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
