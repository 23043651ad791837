package io.mend264.tools.internal.common;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.LossMap;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalConcealers;
import io.mend264.core.TemporalMethod;
import io.mend264.core.TimedPicture;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A temporal method as a user names it.
 *
 * @param builtIn the built-in method, which counts only without a plug-in
 * @param plugIn a method of the user's own, or null
 */
public record TemporalChoice(TemporalMethod builtIn, @Nullable TemporalConcealer plugIn) {
  /** The default method. */
  public static final TemporalChoice ON = new TemporalChoice(TemporalMethod.ADAPTIVE, null);

  /** No temporal method. */
  public static final TemporalChoice OFF = new TemporalChoice(TemporalMethod.OFF, null);

  /** Finds a method in any letter case, or throws {@link IllegalArgumentException}. */
  public static TemporalChoice parse(String text) {
    List<String> names = new ArrayList<>();
    for (TemporalMethod method : TemporalMethod.values()) {
      names.add(RepairOptions.name(method));
      if (RepairOptions.name(method).equalsIgnoreCase(text)
          || Messages.name(method).equalsIgnoreCase(text)) {
        return new TemporalChoice(method, null);
      }
    }
    for (TemporalConcealer method : TemporalConcealers.all()) {
      names.add(method.name());
      if (method.name().equalsIgnoreCase(text)) {
        return new TemporalChoice(TemporalMethod.ADAPTIVE, method);
      }
    }
    throw new IllegalArgumentException(
        "'" + text + "' is not a temporal method; use one of " + String.join(", ", names));
  }

  /** Returns the method that some options choose. */
  public static TemporalChoice of(DecoderOptions options) {
    return new TemporalChoice(options.temporal(), options.temporalConcealer().orElse(null));
  }

  /** Returns the name that {@link #parse} takes. */
  public String name() {
    return plugIn != null ? plugIn.name() : RepairOptions.name(builtIn);
  }

  /** Returns the name under which damage reports list the method. */
  public String reportedName() {
    return plugIn != null ? plugIn.name() : Messages.name(builtIn);
  }

  /**
   * Returns this method under a name that damage reports can tell from a spatial method's. One
   * class may implement both kinds, and then has one name for them.
   */
  public TemporalChoice apartFrom(Concealer spatial) {
    return plugIn != null && plugIn.name().equals(spatial.name())
        ? new TemporalChoice(builtIn, new Renamed(plugIn.name() + "-temporal", plugIn))
        : this;
  }

  private record Renamed(String name, TemporalConcealer method) implements TemporalConcealer {
    @Override
    public void conceal(
        TimedPicture picture, LossMap lost, List<TimedPicture> references, Workers workers) {
      method.conceal(picture, lost, references, workers);
    }
  }

  /** Returns the options with this method. */
  public DecoderOptions applyTo(DecoderOptions options) {
    return plugIn != null ? options.withTemporalConcealer(plugIn) : options.withTemporal(builtIn);
  }
}
