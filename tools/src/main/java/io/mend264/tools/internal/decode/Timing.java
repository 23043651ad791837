package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.Messages;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Times a decode, and its slowest picture. */
final class Timing {
  private final long startNs = System.nanoTime();
  private long pictures;
  private long slowestNs;
  private long slowestIndex;

  /** Returns the reader's next picture. */
  @Nullable DecodedPicture next(VideoReader reader) throws IOException {
    long before = System.nanoTime();
    DecodedPicture picture = reader.next();
    long elapsedNs = System.nanoTime() - before;
    if (picture != null && pictures++ > 0 && elapsedNs > slowestNs) {
      slowestNs = elapsedNs;
      slowestIndex = pictures - 1;
    }
    return picture;
  }

  String describe(long written) {
    double seconds = (System.nanoTime() - startNs) / 1e9;
    return Messages.decimal(seconds, 2) + " s (" + Math.round(written / seconds) + " per second)";
  }

  String describeSlowest() {
    return "Slowest picture: "
        + slowestIndex
        + ", "
        + Messages.decimal(slowestNs / 1e6, 1)
        + " ms.";
  }
}
