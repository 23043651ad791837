package io.mend264.streams.internal.timeline;

import io.mend264.streams.internal.sample.SampleSource;

/** Where an input's timestamps come from, which decides how far a long gap is believed. */
enum ClockKind {
  /** An index states how long each picture lasts. */
  DURATIONS,
  /** The program that wrote the file stamped it. */
  FILE,
  /** A sender stamped it, whose clock may be set or replaced at any moment. */
  SENDER;

  /** Returns the kind for a {@link SampleSource#format}. */
  static ClockKind of(String format) {
    if (format.startsWith("MP4") || format.startsWith("AVI")) {
      return DURATIONS;
    }
    return format.startsWith("Matroska") ? FILE : SENDER;
  }
}
