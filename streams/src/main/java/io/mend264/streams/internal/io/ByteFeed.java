package io.mend264.streams.internal.io;

/** A demuxer that is handed its bytes, as datagrams bring them, and writes to a sample sink. */
public interface ByteFeed {
  /** Takes the bytes from {@code from} up to {@code to}, which may begin and end anywhere. */
  void push(byte[] data, int from, int to);

  /** Says that bytes are missing between the last push and the next. */
  void signalLoss();

  /** Hands over all that is held, at the end of the input. */
  void end();
}
