package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.syntax.Parameters;
import java.util.ArrayList;
import java.util.List;
import org.jcodec.common.io.BitWriter;

/** Codes a fixed part of every picture into slices (7.3.4). One thread uses it at a time. */
final class SliceCoder {
  /** No macroblock may take more (A.3.1), which I_PCM never does. */
  private static final int MAX_MACROBLOCK_BITS = 3200;

  /** Room for a header, and for one oversized macroblock before it is taken back. */
  private static final int SPARE_BYTES = 4096;

  private final EncoderSettings settings;
  private final Headers headers;
  private final Parameters parameters;
  private final List<int[]> groups;
  private final Macroblocks macroblocks;
  private final byte[] counts;
  private final int[] field;
  private final UnitWriter out;

  /** Each of {@code groups} lists rising addresses that one slice may run through. */
  SliceCoder(EncoderSettings settings, Headers headers, Parameters parameters, List<int[]> groups) {
    this.settings = settings;
    this.headers = headers;
    this.parameters = parameters;
    this.groups = groups;
    macroblocks = new Macroblocks(headers.columns, headers.rows);
    counts = new byte[Candidate.BLOCKS * macroblocks.count()];
    field = new int[macroblocks.count()];
    int longest = groups.stream().mapToInt(group -> group.length).max().orElse(0);
    out = new UnitWriter(longest * (MAX_MACROBLOCK_BITS / 8 + 1) + SPARE_BYTES);
  }

  List<NalUnit> code(DecoderMirror.Job job) {
    Pass pass = new Pass(job);
    List<NalUnit> units = new ArrayList<>();
    for (int[] group : groups) {
      int done = 0;
      while (done < group.length) {
        done = pass.codeSlice(group, done);
        units.add(out.finish());
      }
    }
    if (settings.deblocks()) {
      pass.mirror.deblock();
    }
    return units;
  }

  /** The coding of one picture. */
  private final class Pass {
    private final Headers.Place place;
    private final DecoderMirror mirror;
    private final MacroblockWriter writer;
    private final Decision decision;
    private int qp;

    Pass(DecoderMirror.Job job) {
      place = job.place();
      mirror = new DecoderMirror(job, parameters, macroblocks, counts);
      writer = new MacroblockWriter(mirror);
      Candidate reused = new Candidate();
      decision =
          switch (settings.effort()) {
            case THOROUGH -> new RateDistortionDecision(mirror, settings.qp(), field);
            case TRANSPARENT ->
                new TransparentDecision(mirror, field, headers.width, headers.height);
            case LOSSLESS -> () -> Decision.uncompressed(mirror, reused);
          };
    }

    /** Writes a slice from {@code group[from]} on, and returns the index after its last. */
    int codeSlice(int[] group, int from) {
      headers.beginSlice(out, place, group[from]);
      BitWriter afterHeader = out.mark();
      mirror.beginSlice(out.finish());
      out.rewind(afterHeader);
      qp = settings.qp();
      int limit = settings.sliceMacroblocks();
      int end = limit == 0 || limit > group.length - from ? group.length : from + limit;
      int skipped = 0;
      int next = from;
      for (; next < end; next++) {
        mirror.moveTo(group[next]);
        Candidate candidate = decision.choose();
        BitWriter before = out.mark();
        int run = candidate.is(Mb.SKIP) ? skipped + 1 : 0;
        if (run == 0) {
          write(candidate, skipped);
        }
        if (next > from && !fitsWith(run)) {
          // The next slice chooses this macroblock anew, as it will have other neighbours there.
          out.rewind(before);
          break;
        }
        skipped = run;
      }
      if (skipped > 0) {
        out.ue(skipped);
      }
      return next;
    }

    private void write(Candidate candidate, int skipped) {
      if (!place.isIdr()) {
        out.ue(skipped);
      }
      BitWriter start = out.mark();
      int nextQp = writer.write(out, candidate, qp);
      if (out.position() - start.position() > MAX_MACROBLOCK_BITS) {
        out.rewind(start);
        nextQp = writer.write(out, Decision.uncompressed(mirror, candidate), qp);
      }
      qp = nextQp;
    }

    /** Returns whether the slice keeps its size limit if it ends after a run of skips. */
    private boolean fitsWith(int skipped) {
      if (settings.sliceBytes() == 0) {
        return true;
      }
      BitWriter here = out.mark();
      if (skipped > 0) {
        out.ue(skipped);
      }
      boolean fits = out.fits(settings.sliceBytes());
      out.rewind(here);
      return fits;
    }
  }
}
