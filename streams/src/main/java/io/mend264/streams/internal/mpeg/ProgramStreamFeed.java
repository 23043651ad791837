package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.sample.SampleSink;

/** A program stream that arrives in datagrams, as cameras send it under GB/T 28181. */
public final class ProgramStreamFeed extends MpegFeed {
  private final ProgramStreamDemuxer demuxer;

  /** Writes to a sink. */
  public ProgramStreamFeed(SampleSink sink) {
    demuxer = new ProgramStreamDemuxer(input, sink);
  }

  @Override
  Demuxer demuxer() {
    return demuxer;
  }

  @Override
  boolean holdsPiece() {
    return demuxer.holdsPiece();
  }

  @Override
  void afterLoss() {
    demuxer.signalLoss();
  }
}
