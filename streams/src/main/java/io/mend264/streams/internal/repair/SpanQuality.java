package io.mend264.streams.internal.repair;

import io.mend264.streams.internal.encode.SpanEncoder;
import java.util.function.IntFunction;

/** Chooses the quantiser of each re-encoded picture. */
final class SpanQuality {
  SpanEncoder.Coded encode(boolean intra, IntFunction<SpanEncoder.Coded> attempt) {
    int qp = Integer.getInteger("qp", 18);
    return attempt.apply(intra ? qp - 3 : qp);
  }
}
