package io.mend264.core.internal.temporal;

import io.mend264.core.Concealer;
import io.mend264.core.Effort;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalMethod;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PictureConcealer} is asked to do.
 *
 * @param temporal the built-in temporal method
 * @param plugIn a user's temporal method, which takes the built-in one's place
 * @param spatial null for the default: the balanced preset, but the fast one behind the adaptive
 *     method in large pictures in real time, where a scene change would hold up several pictures
 * @param effort whether large pictures get cheaper methods
 * @param budget the time for one picture; without one, the result is the same on every run
 */
public record ConcealerSettings(
    TemporalMethod temporal,
    @Nullable TemporalConcealer plugIn,
    @Nullable Concealer spatial,
    Effort effort,
    @Nullable Duration budget) {

  /** Returns settings for real time with a built-in temporal method. */
  public static ConcealerSettings realtime(
      TemporalMethod temporal, @Nullable Concealer spatial, @Nullable Duration budget) {
    return new ConcealerSettings(temporal, null, spatial, Effort.REALTIME, budget);
  }
}
