package io.mend264.tools.internal.experiment;

import java.util.Locale;

/** What a definition file or a flag of the same name can set. */
enum Setting {
  TITLE("TEXT", "Packet-loss experiment", "The report's heading."),
  INPUTS("FILES", "", "Clips, images, streams, or folders of them."),
  SIZE("WxH", "", "The size of raw I420 inputs whose names do not give it."),
  FRAMES("N", "all", "Use only the first N pictures of each input."),
  QP("LIST", "28", "Quantisers from 0 to 51, ranges such as 22-37:5, or lossless."),
  FMO("LIST", "dispersed:2", "Layouts: none, dispersed:N, interleaved:N or map:FILE."),
  IDR_PERIOD("N", "30", "Pictures from one IDR picture to the next; 1 is all-intra, 0 only one."),
  SLICE_MBS("N", "0", "The most macroblocks in a slice; 0 is no limit."),
  SLICE_BYTES("N", "1400", "The most bytes in a slice; 0 is no limit."),
  CONSTRAINED_INTRA("yes|no", "no", "Predict intra macroblocks from intra ones only."),
  LOSS(
      "LIST",
      "bernoulli:0.03, bernoulli:0.05, bernoulli:0.1, bernoulli:0.2",
      "Loss models as for drop, or pattern:P with a macroblock pattern as for conceal."),
  MTU("BYTES", "0", "Split units into RTP fragments of this size; 0 is one packet per unit."),
  SPLICE("yes|no", "no", "Join the fragments after a lost one to those before it."),
  PICTURES("RANGES", "all", "The pictures exposed to loss, such as 1- or 0,5-9 or 5-/10."),
  INTRA_ONLY("yes|no", "no", "Expose only intra pictures."),
  SEEDS("N|A-B", "5", "Seeds 1 to N, or A to B."),
  METHODS(
      "LIST",
      "bilinear+copy, bilinear+boundary-matching, balanced",
      "Each is SPATIAL[:KEY=VALUE]...[+TEMPORAL][@EFFORT]."),
  TEMPORAL("T", "on", "For methods that name none: on, off, copy, boundary-matching or a plug-in."),
  EFFORT("E", "realtime", "For methods that name none: realtime, which is causal, or full.");

  private final String label;
  private final String fallback;
  private final String description;

  Setting(String label, String fallback, String description) {
    this.label = label;
    this.fallback = fallback;
    this.description = description;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String label() {
    return label;
  }

  String fallback() {
    return fallback;
  }

  String description() {
    return description;
  }

  boolean isList() {
    return label.equals("LIST") || this == INPUTS;
  }

  boolean isSwitch() {
    return label.equals("yes|no");
  }
}
