package io.mend264.tools.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Lines of a command's result. {@code System.out} swallows the cause of a failure, and so cannot
 * tell a full disk, which is an error, from a reader such as {@code head} that has seen enough.
 */
public final class StandardOutput {
  private static boolean direct;

  private final OutputStream out = direct ? new FileOutputStream(FileDescriptor.out) : System.out;
  private boolean readerGone;

  /** Starts a command's output. */
  public StandardOutput() {}

  /** Writes to the process's own descriptor from now on, and not to {@code System.out}. */
  public static void useDescriptor() {
    direct = true;
  }

  /** Writes some text and ends the line. Once the reader has gone, it does nothing. */
  public void println(String text) throws IOException {
    if (readerGone) {
      return;
    }
    try {
      out.write((text + "\n").replace("\n", System.lineSeparator()).getBytes(UTF_8));
    } catch (IOException e) {
      if (!Messages.isClosedPipe(e)) {
        throw new IOException("standard output cannot be written: " + Messages.describe(e), e);
      }
      readerGone = true;
    }
  }

  /** Returns whether the program that read the pipe has closed it. */
  public boolean isReaderGone() {
    return readerGone;
  }
}
