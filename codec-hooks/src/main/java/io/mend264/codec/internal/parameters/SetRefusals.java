package io.mend264.codec.internal.parameters;

import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.syntax.Sps;
import java.util.Optional;

/** The messages with which a stream is refused for its parameter sets. */
final class SetRefusals {
  private static final String LEND =
      "lend them from an intact file made by the same device with the same settings (--headers-from)";

  private SetRefusals() {}

  /** Refuses a sequence that is out of scope. */
  static void check(Sps sps) {
    Optional<UnusableStreamException> refusal = outOfScope(sps);
    if (refusal.isPresent()) {
      throw refusal.get();
    }
  }

  static Optional<UnusableStreamException> outOfScope(Sps sps) {
    return sps.unsupportedFeature()
        .map(
            feature ->
                new UnusableStreamException(
                    feature + " is not supported; use a general decoder such as FFmpeg"));
  }

  static UnusableStreamException missing() {
    return new UnusableStreamException("the stream has no usable SPS and PPS; " + LEND);
  }

  static UnusableStreamException misfit() {
    return new UnusableStreamException("the SPS and PPS do not fit the video; " + LEND);
  }
}
