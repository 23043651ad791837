package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.io.ByteFeed;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Feeds a demuxer from datagrams, giving it only as much at a time as it needs to see. */
abstract class MpegFeed implements ByteFeed {
  final ByteInput input = new ByteInput(new byte[0]);

  abstract Demuxer demuxer();

  /** Returns whether the input holds all that the demuxer's next step looks at. */
  abstract boolean holdsPiece();

  /** Tells the demuxer of a loss that the bytes themselves may not show. */
  abstract void afterLoss();

  @Override
  public final void push(byte[] data, int from, int to) {
    input.append(data, from, to);
    while (holdsPiece()) {
      advance();
    }
  }

  @Override
  public final void signalLoss() {
    drain();
    afterLoss();
  }

  @Override
  public final void end() {
    drain();
    advance();
  }

  private void drain() {
    while (input.available() > 0) {
      advance();
    }
  }

  private void advance() {
    try {
      demuxer().advance();
    } catch (IOException e) {
      throw new UncheckedIOException("bytes in memory could not be read", e);
    }
  }
}
