package io.mend264.streams.track;

import java.util.Locale;

/**
 * Something that was wrong with an input. An intact input gives none.
 *
 * @param kind what happened
 * @param amount how much was affected, summed over the input, or 0 if that is not known
 * @param measure what the amount counts
 * @param reason why, as a clause without a capital or a full stop
 */
public record InputNote(Kind kind, long amount, Measure measure, String reason) {
  /** What happened. Later releases may add constants. */
  public enum Kind {
    /** Part of the input could not be used. */
    SKIPPED,
    /** The input, or a piece of it, ends before it should. */
    CUT_OFF,
    /** Data was found by searching, because no intact index lists it. */
    UNINDEXED,
    /** The transport shows that data is missing. */
    LOST,
    /** Timestamps were not believed, and were replaced. */
    RETIMED
  }

  /** What an amount counts. */
  public enum Measure {
    /** Bytes of the input. */
    BYTES,
    /** Packets of the transport. */
    PACKETS,
    /** Pictures. */
    PICTURES,
    /** Coded frames of audio. */
    AUDIO_FRAMES,
    /** Separate places in the input. */
    PLACES
  }

  /** Returns the note in words, such as {@code 4,096 bytes skipped: they are zeros}. */
  @Override
  public String toString() {
    String what = words(kind);
    if (amount == 0) {
      return what + ": " + reason;
    }
    String plural = words(measure);
    String noun = amount == 1 ? plural.substring(0, plural.length() - 1) : plural;
    return String.format(Locale.ROOT, "%,d %s %s: %s", amount, noun, what, reason);
  }

  private static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
