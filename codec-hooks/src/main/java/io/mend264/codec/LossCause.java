package io.mend264.codec;

/** Why a macroblock had to be concealed. */
public enum LossCause {
  /** No slice that covers it arrived. */
  MISSING_SLICE,
  /** Its slice ends too early. */
  TRUNCATED_SLICE,
  /** Its slice has invalid data at or before it. */
  CORRUPT_SLICE,
  /** Its whole picture is missing. */
  MISSING_PICTURE,
  /** It is predicted from a picture from before the stream's start. */
  MISSING_REFERENCE,
  /** It was discarded by {@link DecoderOptions#withSimulatedLoss}. */
  SIMULATED,
  /** Its residual was in a data partition that did not arrive; its modes and vectors are known. */
  MISSING_PARTITION,
  /** It has rows of a field that is missing whole, while the frame's other field arrived. */
  MISSING_FIELD
}
