package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import java.util.Arrays;

/** A way to choose how macroblocks are coded. */
@FunctionalInterface
interface Decision {
  /**
   * Chooses for the mirror's current macroblock and leaves it decoded there. The candidate is valid
   * until the next call.
   */
  Candidate choose();

  /** Makes a candidate P_Skip and decodes it. */
  static Candidate skip(DecoderMirror mirror, Candidate candidate, int qp) {
    candidate.begin(Mb.SKIP, qp);
    Arrays.fill(candidate.vectors, mirror.skipVector());
    mirror.decode(candidate);
    return candidate;
  }

  /** Makes a candidate I_PCM and decodes it. */
  static Candidate uncompressed(DecoderMirror mirror, Candidate candidate) {
    candidate.flags = Mb.PCM;
    Arrays.fill(candidate.counts, (byte) 16);
    int next = 0;
    BlockLayout layout = mirror.layout;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int y = 0; y < layout.height(plane); y++) {
        int at = mirror.at(layout.start(plane)) + y * mirror.planes[plane].stride;
        for (int x = 0; x < layout.width(plane); x++) {
          candidate.levels[next++] = mirror.planes[plane].source(at + x);
        }
      }
    }
    mirror.decode(candidate);
    return candidate;
  }
}
