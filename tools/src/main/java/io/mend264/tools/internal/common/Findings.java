package io.mend264.tools.internal.common;

import com.google.gson.stream.JsonWriter;
import io.mend264.codec.DropReason;
import io.mend264.codec.UnitUsage;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What was wrong with an input apart from its pictures' losses: the container's notes, and the
 * units that the decoder could not use. A summary may say that all is well only if there are none.
 */
public final class Findings {
  /** The findings of an input that is whole. */
  public static final Findings NONE = new Findings(List.of());

  private final List<Finding> all;

  /** The amount is 0 where it is not known. */
  private record Finding(String kind, long amount, String unit, String reason, String text) {}

  private Findings(List<Finding> all) {
    this.all = all;
  }

  /**
   * Gathers the findings so far.
   *
   * @param notes the source's notes
   * @param usage what the decoder made of the units
   * @param donor the file of {@code --headers-from}, or null
   */
  public static Findings of(List<InputNote> notes, UnitUsage usage, @Nullable Path donor) {
    List<Finding> all = new ArrayList<>();
    for (InputNote note : notes) {
      all.add(
          new Finding(
              Messages.name(note.kind()),
              note.amount(),
              Messages.name(note.measure()),
              note.reason(),
              note.toString()));
    }
    for (DropReason reason : usage.dropReasons()) {
      long bytes = usage.droppedBytes(reason);
      String text =
          String.format(
              Locale.ROOT,
              "%,d bytes of video not used: %s (%,d)",
              bytes,
              reason.description(),
              usage.droppedUnits(reason));
      all.add(new Finding("unused", bytes, "bytes", reason.description(), text));
    }
    long substituted = usage.slicesUnderSubstituteSets();
    if (substituted > 0) {
      String reason = "their SPS or PPS was lost, and another one stood in";
      String text = Messages.count(substituted, "slice") + " may be inexact: " + reason;
      all.add(new Finding("substituted", substituted, "slices", reason, text));
    }
    if (usage.parameterSetsMisfit()) {
      all.add(new Finding("misfit", 0, "slices", misfit(donor), misfit(donor)));
    }
    return new Findings(all);
  }

  /** Returns the cause and remedy of slices that make no sense under their parameter sets. */
  private static String misfit(@Nullable Path donor) {
    return (donor == null
            ? "hardly any slice makes sense, so either the damage is that heavy or the SPS and PPS do not fit the video"
            : "the headers of "
                + donor
                + " do not fit the video, so the pictures are probably wrong")
        + "; give --headers-from an intact recording made with the same camera and settings";
  }

  /** Returns whether every video byte was used and the container was whole. */
  public boolean isEmpty() {
    return all.isEmpty();
  }

  /** Returns each finding in words, without a capital or a full stop. */
  public List<String> lines() {
    return all.stream().map(Finding::text).toList();
  }

  /** Prints each finding as a warning. */
  public void warn() {
    lines().forEach(Messages::warn);
  }

  /** Writes the member {@code notes} of a report. */
  public void writeTo(JsonWriter json) throws IOException {
    json.name("notes").beginArray();
    for (Finding finding : all) {
      json.beginObject().name("kind").value(finding.kind);
      if (finding.amount > 0) {
        json.name("amount").value(finding.amount).name("unit").value(finding.unit);
      }
      json.name("reason").value(Passwords.hide(finding.reason)).endObject();
    }
    json.endArray();
  }
}
