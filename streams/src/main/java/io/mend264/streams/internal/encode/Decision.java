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
    for (int block : new int[] {0, Candidate.LUMA_BLOCKS, Candidate.LUMA_BLOCKS + 4}) {
      byte[] plane = DecoderMirror.plane(mirror.source, block);
      int side = block == 0 ? 16 : 8;
      for (int y = 0; y < side; y++) {
        int at = mirror.at(block) + y * mirror.stride(block);
        for (int x = 0; x < side; x++) {
          candidate.levels[next++] = plane[at + x] & 0xff;
        }
      }
    }
    mirror.decode(candidate);
    return candidate;
  }
}
