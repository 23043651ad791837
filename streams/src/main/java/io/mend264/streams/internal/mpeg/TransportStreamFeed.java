package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.sample.SampleSink;

/** A transport stream of 188-byte packets that arrives in datagrams. */
public final class TransportStreamFeed extends MpegFeed {
  private final Demuxer demuxer;

  /** Writes to a sink. */
  public TransportStreamFeed(SampleSink sink) {
    demuxer = new TransportStreamDemuxer(input, TransportPacket.SIZE, sink);
  }

  @Override
  Demuxer demuxer() {
    return demuxer;
  }

  @Override
  boolean holdsPiece() {
    int held = input.available();
    return held >= TransportPacket.SIZE
        && (input.u8(0) == TransportPacket.SYNC || held > 3 * TransportPacket.SIZE);
  }

  /** The continuity counters say which streams the loss hit. */
  @Override
  void afterLoss() {}
}
