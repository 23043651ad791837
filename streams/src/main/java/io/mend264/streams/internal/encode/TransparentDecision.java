package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;

/**
 * Codes one candidate per macroblock, and again more finely if any plane of it falls under 45 dB.
 * Nothing is deblocked afterwards, so what holds for every macroblock holds for the picture.
 */
final class TransparentDecision implements Decision {
  /** The coarsest QP at which even noise nearly always passes at the first try. */
  static final int QP = 15;

  private static final int QP_STEP = 5;

  /** Mean squared errors: 45.1 dB, and 46.4 dB for a macroblock to be left as it was. */
  private static final float MOST_ERROR = 2.0f;

  private static final float MOST_SKIPPED_ERROR = 1.5f;

  /** Under this prediction cost, intra prediction is not worth a look. */
  private static final int GOOD_MATCH = 4 * 256;

  /** Under this transformed error a macroblock is too flat for Intra 4x4 to pay. */
  private static final int FLAT = 2 * 256;

  private final DecoderMirror mirror;
  private final ResidualCoder residual;
  private final IntraSearch intra;
  private final MotionSearch motion;
  private final Candidate candidate;
  private final int width;
  private final int height;

  /** Only the top left {@code width} by {@code height} samples are ever seen. */
  TransparentDecision(DecoderMirror mirror, MotionSearch motion, int width, int height) {
    this.mirror = mirror;
    this.width = width;
    this.height = height;
    Quantiser quantiser = new Quantiser(mirror, Quantiser.Rounding.DEAD_ZONE);
    residual = new ResidualCoder(mirror, quantiser);
    intra = new IntraSearch(mirror, quantiser, QP);
    this.motion = motion;
    candidate = new Candidate(mirror.layout);
  }

  @Override
  public Candidate choose() {
    int whole = -1;
    if (mirror.intraOnly) {
      whole = intra.bestWhole();
    } else {
      Decision.skip(mirror, candidate, QP);
      if (isWithin(MOST_SKIPPED_ERROR)) {
        return candidate;
      }
      candidate.flags = 0;
      if (motion.search(candidate) > GOOD_MATCH) {
        int intraError = intra.bestWhole();
        mirror.decode(candidate);
        whole = (intraError >> 2) < mirror.transformedError(0) ? intraError : -1;
      }
    }
    for (int qp = QP; qp >= 0; qp -= QP_STEP) {
      code(whole, qp);
      mirror.decode(candidate);
      if (isWithin(MOST_ERROR)) {
        return candidate;
      }
    }
    return Decision.uncompressed(mirror, candidate);
  }

  /** Codes the searched vector if {@code whole} is negative, else an intra prediction. */
  private void code(int whole, int qp) {
    if (whole < 0) {
      candidate.begin(Mb.HAS_MVD, qp);
      mirror.decode(candidate);
      residual.codeLuma(candidate);
      residual.codeChroma(candidate);
      return;
    }
    if ((whole >> 2) < FLAT) {
      intra.codeWhole(candidate, qp, whole);
    } else {
      intra.codeBlocks(candidate, qp, 4, Float.MAX_VALUE);
    }
    intra.codeChroma(candidate);
  }

  private boolean isWithin(float meanError) {
    int across = Math.min(16, width - 16 * mirror.column());
    int down = Math.min(16, height - 16 * mirror.row());
    return isWithin(meanError, 0, across, down)
        && isWithin(meanError, 1, (across + 1) / 2, (down + 1) / 2)
        && isWithin(meanError, 2, (across + 1) / 2, (down + 1) / 2);
  }

  private boolean isWithin(float meanError, int plane, int across, int down) {
    int at = mirror.at(mirror.layout.start(plane));
    return mirror.planes[plane].squaredError(at, across, down) <= meanError * across * down;
  }
}
