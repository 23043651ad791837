package io.mend264.codec.internal.sequence;

import io.mend264.codec.UnusableStreamException;

/** The messages with which a stream is refused. */
final class Refusals {
  private Refusals() {}

  static UnusableStreamException unsupported(String feature) {
    return new UnusableStreamException(
        feature
            + " is not supported: only progressive 8-bit 4:2:0 or monochrome H.264 up to level 6.2"
            + " is; use a general decoder such as FFmpeg");
  }

  static UnusableStreamException noParameterSets() {
    return new UnusableStreamException(
        "the stream has no usable SPS and PPS; lend them from a sound file made by the same device"
            + " with the same settings (--headers-from)");
  }
}
