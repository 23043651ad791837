package io.mend264.tools.internal.common;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A pipe that ends after Ctrl-C, once what had arrived is read. Nothing can wake a thread that
 * waits in a pipe's {@code read}, so a thread of its own does the waiting and is left behind.
 */
final class StoppablePipe extends InputStream {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SILENCE_MS = 100;

  /** After the signal, this much more is read from a writer that goes on. */
  private static final int LAST_BYTES = 2 * BUFFER_BYTES;

  private final InputStream pipe;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "mend264-pipe");
            thread.setDaemon(true);
            return thread;
          });
  private int position;
  private int limit;
  private int bytesAfterSignal;
  private boolean ended;

  StoppablePipe(InputStream pipe) {
    this.pipe = pipe;
    StopSignal.notePipeOpened();
  }

  @Override
  public int read() throws IOException {
    return fill() ? buffer[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(buffer, position, target, offset, count);
    position += count;
    return count;
  }

  @Override
  public int available() throws IOException {
    return position < limit || ended ? limit - position : pipe.available();
  }

  private boolean fill() throws IOException {
    while (position == limit && !ended) {
      int count = await(reader.submit(() -> pipe.read(buffer)));
      position = 0;
      limit = Math.max(count, 0);
      bytesAfterSignal += StopSignal.isRaised() ? limit : 0;
      ended = count < 0 || bytesAfterSignal >= LAST_BYTES;
    }
    return position < limit;
  }

  private static int await(Future<Integer> read) throws IOException {
    while (true) {
      try {
        return read.get(SILENCE_MS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException silent) {
        if (StopSignal.isRaised()) {
          return -1;
        }
      } catch (ExecutionException e) {
        throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while reading a pipe");
      }
    }
  }

  @Override
  public void close() throws IOException {
    reader.shutdown();
    pipe.close();
  }
}
