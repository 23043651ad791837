package io.mend264.codec.internal.input;

import io.mend264.codec.DecoderOptions;

/** How much delay the caller accepts for a better decision about a doubtful unit. */
public enum DelayPolicy {
  /** Each picture must come out when its data has been sent. */
  NONE,
  /** Someone is watching: later units are awaited only where going on would show garbage. */
  LIVE,
  /** Delay costs nothing but memory. */
  FILE;

  /** Returns the policy that a decoder's options imply. */
  public static DelayPolicy of(DecoderOptions options) {
    return options.decodingOrder() ? NONE : options.pipelineDepth() == 0 ? LIVE : FILE;
  }
}
