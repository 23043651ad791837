package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.Mb;
import org.jcodec.common.io.BitWriter;

/** Writes a slice's macroblocks under CAVLC. */
final class CavlcWriter implements MacroblockWriter {
  private final DecoderMirror mirror;
  private final CavlcMacroblock syntax;
  private final UnitWriter out;
  private final int mostBytes;
  private int qp;
  private int skipped;
  private boolean empty = true;

  /** A slice of several macroblocks has at most {@code mostBytes}, unless that is 0. */
  CavlcWriter(DecoderMirror mirror, UnitWriter out, int qp, int mostBytes) {
    this.mirror = mirror;
    this.out = out;
    this.qp = qp;
    this.mostBytes = mostBytes;
    syntax = new CavlcMacroblock(mirror);
  }

  @Override
  public boolean write(Candidate candidate) {
    BitWriter before = out.mark();
    int run = candidate.is(Mb.SKIP) ? skipped + 1 : 0;
    if (run == 0) {
      writeCoded(candidate);
    }
    if (!empty && !fitsWith(run)) {
      out.rewind(before);
      return false;
    }
    skipped = run;
    empty = false;
    return true;
  }

  private void writeCoded(Candidate candidate) {
    if (!mirror.intraOnly) {
      out.ue(skipped);
    }
    if (mirror.layout.pairs && (mirror.row() % 2 == 0 || skipped > 0)) {
      out.flag(false); // mb_field_decoding_flag
    }
    BitWriter start = out.mark();
    int nextQp = syntax.write(out, candidate, qp);
    // A.3.1 allows no more, which I_PCM never takes.
    if (out.position() - start.position() > 128 + mirror.layout.rawBits()) {
      out.rewind(start);
      nextQp = syntax.write(out, Decision.uncompressed(mirror, candidate), qp);
    }
    qp = nextQp;
  }

  /** Returns whether the slice keeps its size limit if it ends after a run of skips. */
  private boolean fitsWith(int run) {
    if (mostBytes == 0) {
      return true;
    }
    BitWriter here = out.mark();
    if (run > 0) {
      out.ue(run);
    }
    boolean fits = out.fits(mostBytes);
    out.rewind(here);
    return fits;
  }

  @Override
  public NalUnit finish() {
    if (skipped > 0) {
      out.ue(skipped);
    }
    return out.finish();
  }
}
