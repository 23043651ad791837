package io.mend264.codec.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Damages slices of intact streams and notes where the garbage really began. Seeded. */
final class OnsetExamples {
  private static final int PICTURES = 40;

  /** A damaged slice: {@code onset} is its first wrong macroblock, or {@code count} if none is. */
  record Example(float[] features, int count, int onset) {}

  private final Random random = new Random(1);
  private final SliceParser parser = new SliceParser();

  /** Fixed baselines conceal, so that better concealment does not change the examples. */
  private final PictureRepair repair =
      new PictureRepair(
          DecoderOptions.defaults()
              .withTemporal(TemporalMethod.BOUNDARY_MATCHING)
              .withConcealer(Concealers.named("bilinear")),
          Workers.serial());

  private final SliceEvidence evidence = new SliceEvidence(SliceEvidence.MAX_SUSPECTS);
  private final ScratchPicture intactScratch = new ScratchPicture();
  private final ScratchPicture damagedScratch = new ScratchPicture();

  /** Returns examples from a stream, half of them among pictures that inherit earlier damage. */
  List<Example> of(byte[] stream, int wanted) {
    int half = (wanted + 1) / 2;
    List<Example> all = examples(PlainDecoder.decode(stream, PICTURES, picture -> {}), half);
    all.addAll(examples(PlainDecoder.decode(stream, PICTURES, this::spoil), half));
    return all;
  }

  /** Conceals some pictures' tails: seams that are only inherited must not pass for garbage. */
  private void spoil(CodedPicture picture) {
    if (random.nextInt(5) == 0) {
      int count = picture.macroblocks.count();
      int first = random.nextInt(count);
      repair.conceal(
          picture, LossMap.of(picture.frame.columns, picture.frame.rows, at -> at >= first));
    }
  }

  /** Damages slices at random, those with more bits per macroblock more often. */
  List<Example> examples(List<CodedPicture> pictures, int wanted) {
    List<Example> examples = new ArrayList<>();
    for (int tries = 0; examples.size() < wanted && tries < 200 * wanted; tries++) {
      CodedPicture picture = pictures.get(random.nextInt(pictures.size()));
      Slice slice = picture.slices.get(random.nextInt(picture.slices.size()));
      int header = slice.header.dataPosition / 8 + 3;
      int size = slice.unit.size() - header;
      if (size > 8 && 6 * random.nextDouble() < Math.sqrt((double) size / slice.macroblocks())) {
        addExample(picture, slice, header + random.nextInt(size - 1), examples);
      }
    }
    return examples;
  }

  private void addExample(CodedPicture picture, Slice slice, int at, List<Example> examples) {
    CodedPicture damaged = decode(damagedScratch, picture, slice, damage(slice.unit, at));
    Slice faulty = damaged.slices.get(0);
    if (!faulty.isFaulty() || faulty.macroblocks() == 0) {
      return;
    }
    // As in a decoder, the next slice ends garbage that has run into it.
    int end = slice.header.firstMb;
    for (int i = 0; i < slice.macroblocks(); i++) {
      end = slice.order.next(end);
    }
    damaged.discardFrom(faulty, end, faulty.cause());
    PlainDecoder.reconstruct(damaged);
    CodedPicture intact = decode(intactScratch, picture, slice, slice.unit);
    PlainDecoder.reconstruct(intact);
    evidence.gather(damaged, faulty, GarbageFinder.plausibility(damaged));
    int onset = 0;
    while (onset < evidence.count() && isSame(intact, damaged, evidence.address(onset))) {
      onset++;
    }
    float[] features =
        Arrays.copyOf(evidence.features(), evidence.count() * SliceEvidence.FEATURES);
    examples.add(new Example(features, evidence.count(), onset));
  }

  /** Cuts the tail, removes bytes, or flips a bit. */
  private NalUnit damage(NalUnit unit, int at) {
    byte[] bytes = unit.toByteArray();
    int kind = random.nextInt(4);
    if (kind >= 2) {
      bytes[at] ^= (byte) (1 << random.nextInt(8));
      return NalUnit.of(bytes);
    }
    int tail = bytes.length - at;
    int removed = kind == 0 ? tail : 1 + random.nextInt(Math.min(tail, bytes.length / 3));
    System.arraycopy(bytes, at + removed, bytes, at, tail - removed);
    return NalUnit.of(bytes, 0, bytes.length - removed);
  }

  private CodedPicture decode(
      ScratchPicture scratch, CodedPicture picture, Slice slice, NalUnit unit) {
    CodedPicture copy = scratch.like(picture);
    copy.slices.add(new Slice(new CodedSlice(slice.header, unit), 0, slice.references));
    parser.parse(copy, copy.slices.get(0));
    return copy;
  }

  private static boolean isSame(CodedPicture a, CodedPicture b, int address) {
    for (int index = 0; index < 3; index++) {
      int size = index == 0 ? 16 : 8;
      int x = address % a.frame.columns * size;
      int y = address / a.frame.columns * size;
      Plane first = a.frame.samples.frame().planes().get(index).crop(x, y, size, size);
      Plane second = b.frame.samples.frame().planes().get(index).crop(x, y, size, size);
      if (!Arrays.equals(first.copy().data(), second.copy().data())) {
        return false;
      }
    }
    return true;
  }
}
