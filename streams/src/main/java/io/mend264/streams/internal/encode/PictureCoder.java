package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Codes frames, or the fields of one parity, under one pair of parameter sets. */
final class PictureCoder {
  /** Bands of about this many macroblock rows are coded side by side. */
  private static final int BAND_ROWS = 8;

  private static final int MAX_BANDS = 16;

  final BlockLayout layout;
  private final List<SliceCoder> coders = new ArrayList<>();
  private final DecoderMirror.Buffers buffers;
  private final SearchPicture search;
  private final boolean deblocks;

  PictureCoder(Sps sps, PictureParameters pps, int parity, SliceCoder.Rules rules) {
    layout = new BlockLayout(sps, parity != PictureHeader.FRAME);
    deblocks = pps.deblocks();
    Parameters parameters = pps.joinedTo(sps);
    buffers = new DecoderMirror.Buffers(sps, parity);
    search = new SearchPicture(layout.columns, layout.rows);
    for (List<int[]> part : rules.banded() ? bands() : List.of(groups(pps.groups()))) {
      coders.add(new SliceCoder(new DecoderMirror(layout, parameters, buffers), pps, rules, part));
    }
  }

  private List<List<int[]>> bands() {
    int bands = Math.max(1, Math.min(MAX_BANDS, layout.rows / BAND_ROWS));
    int tier = layout.pairs ? 2 : 1;
    int tiers = layout.rows / tier;
    int perTier = tier * layout.columns;
    return IntStream.range(0, bands)
        .mapToObj(
            b -> IntStream.range(b * tiers / bands * perTier, (b + 1) * tiers / bands * perTier))
        .map(
            ranks ->
                ranks.map(
                    n -> n / perTier * perTier + n % tier * layout.columns + n % perTier / tier))
        .map(addresses -> List.of(addresses.toArray()))
        .toList();
  }

  private List<int[]> groups(SliceGroupLayout groups) {
    int[] map = groups.map(layout.columns, layout.rows);
    return IntStream.range(0, groups.count())
        .mapToObj(group -> IntStream.range(0, map.length).filter(a -> map[a] == group).toArray())
        .toList();
  }

  /** Returns where the next picture is to be put, in whole macroblocks. */
  SampleFrame source() {
    return buffers.source();
  }

  /** Returns the last picture as a decoder gives it, valid until the next is coded. */
  SampleFrame reconstruction() {
    return buffers.target();
  }

  /**
   * Codes the {@link #source}.
   *
   * @param reference what to predict from, unless the header says intra
   * @param referenceParity its parity, if it is a field
   */
  List<NalUnit> code(
      PictureHeader header, SampleFrame reference, int referenceParity, Workers workers) {
    if (!header.isIntra()) {
      buffers.setReference(reference, referenceParity);
      search.load(source().luma(), reference.luma(), workers);
    }
    List<List<NalUnit>> slices = new ArrayList<>(Collections.nCopies(coders.size(), List.of()));
    workers.forEach(coders.size(), part -> slices.set(part, coders.get(part).code(header, search)));
    if (deblocks) {
      DecoderMirror.deblock(coders.stream().map(coder -> coder.mirror).toList());
    }
    return slices.stream().flatMap(List::stream).toList();
  }

  /** Makes the next picture independent of those coded before. */
  void forgetMotion() {
    coders.forEach(SliceCoder::forgetMotion);
  }
}
