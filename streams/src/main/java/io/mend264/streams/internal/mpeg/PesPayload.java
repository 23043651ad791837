package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.sample.MediaSample;

/** Takes the payloads of one packetised elementary stream. */
interface PesPayload {
  /**
   * What a packet's header, and the transport around it, say.
   *
   * @param presentationUs the PTS, or no time
   * @param decodeUs the DTS, or else the PTS
   * @param flags those of {@link MediaSample}
   */
  record Times(long presentationUs, long decodeUs, int flags) {}

  /** Begins a packet, whose first bytes are shown here and then pushed. */
  void begin(Times times, byte[] data, int from, int to);

  /** Takes bytes that begin at an offset in the input. */
  void push(byte[] data, int from, int to, long offset);

  /** Says that bytes are missing here. */
  void signalLoss();

  /** Hands over all that is held. */
  void end();
}
