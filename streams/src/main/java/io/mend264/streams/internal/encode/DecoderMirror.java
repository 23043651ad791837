package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.dsp.IntraMacroblock;
import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.dsp.Kernels;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.picture.VectorPredictor;
import io.mend264.codec.internal.reconstruct.Deblocker;
import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.Arrays;
import java.util.List;

/**
 * The picture as a decoder will hold it, at the macroblock being coded. Every prediction and every
 * reconstructed sample comes from the decoder's own code, so the two cannot drift apart.
 */
final class DecoderMirror {
  final BlockLayout layout;
  final Parameters parameters;
  final SyntaxHistory history;
  final PlanePair[] planes;
  boolean intraOnly;

  private final Macroblocks macroblocks;
  private final Neighbours neighbours = new Neighbours();
  private final Reconstructor reconstructor = new Reconstructor();
  private final Kernels kernels;
  private final Buffers buffers;
  private final Rbsp headerBits = new Rbsp();
  private final int[] coefficients = new int[64];
  private final int[] blockOffsets;
  private final int[] planeAt = new int[3];
  private final CodedPicture picture;
  private final Motion motion;
  private final VectorPredictor predictor;
  private final Surface[] surfaces;
  private int address;
  private int column;
  private int row;

  /** The frames, or fields, that all slices of a picture share; of separate planes, only one. */
  static final class Buffers {
    private final SampleFrame source;
    private final FrameBuffer target;

    /** The reference frame, or its two fields. */
    private final List<FrameBuffer> references;

    private int slot;

    Buffers(Sps sps, int parity) {
      FrameLayout frames = FrameLayout.of(sps);
      SampleFrame input = new Samples(frames).view;
      source = parity == Samples.FRAME ? input : input.field(parity);
      target = allocate(frames, 1).field(parity);
      FrameBuffer reference = allocate(frames, 0);
      references =
          parity == Samples.FRAME
              ? List.of(reference)
              : List.of(reference.field(0), reference.field(1));
    }

    private static FrameBuffer allocate(FrameLayout frames, int id) {
      FrameBuffer frame = new FrameBuffer(frames, unpooled -> {});
      frame.begin(id, id);
      return frame.plane(0);
    }

    SampleFrame source() {
      return source;
    }

    SampleFrame target() {
      return target.samples.view;
    }

    /** Copies the picture to predict from, which may be the {@link #target}. */
    void setReference(SampleFrame picture, int parity) {
      slot = Math.max(0, parity);
      Samples reference = references.get(slot).samples;
      Padding.copy(picture, reference.view, 0, 0);
      reference.extendBorders(0, reference.height);
    }
  }

  DecoderMirror(BlockLayout layout, Parameters parameters, Buffers buffers) {
    this.layout = layout;
    this.parameters = parameters;
    history = new SyntaxHistory(layout);
    macroblocks = new Macroblocks(layout.columns, layout.rows);
    picture = new CodedPicture(buffers.target, macroblocks, buffers.references, List.of());
    motion = buffers.target.motion;
    predictor = new VectorPredictor(motion, neighbours);
    this.buffers = buffers;
    kernels = Kernels.of(layout.sps.isWide());
    surfaces = buffers.target.samples.planes;
    List<SamplePlane> samples = buffers.target().planes();
    planes = new PlanePair[layout.planes];
    Arrays.setAll(planes, p -> new PlanePair(buffers.source().planes().get(p), samples.get(p)));
    blockOffsets = new int[layout.blocks];
    for (int block = 0; block < layout.blocks; block++) {
      int plane = layout.planeOf(block);
      int inside = block - layout.start(plane);
      int across = layout.width(plane) / 4;
      blockOffsets[block] = 4 * (inside / across * planes[plane].stride + inside % across);
    }
  }

  void beginPicture(PictureHeader header) {
    intraOnly = header.isIntra();
    macroblocks.clear(layout.pairs);
    picture.slices.clear();
  }

  /** Starts a slice, from a unit that holds only its header. */
  void beginSlice(NalUnit unit) {
    SliceHeader header = new SliceHeader(headerBits.load(unit), parameters);
    ReferenceList list =
        intraOnly
            ? ReferenceList.EMPTY
            : new ReferenceList(new int[] {buffers.slot}, new int[1], 0, 0);
    picture.slices.add(
        new Slice(unit, header, picture.slices.size(), 0, list, ReferenceList.EMPTY));
  }

  void moveTo(int newAddress) {
    address = newAddress;
    column = address % layout.columns;
    row = address / layout.columns;
    for (int p = 0; p < planes.length; p++) {
      planeAt[p] =
          planes[p].origin + row * layout.height(p) * planes[p].stride + column * layout.width(p);
    }
    macroblocks.slice[address] = picture.slices.size() - 1;
    neighbours.moveTo(macroblocks, address, picture.slices.size() - 1);
    history.moveTo(address, neighbours.left(), neighbours.top());
  }

  int column() {
    return column;
  }

  int row() {
    return row;
  }

  /** Returns the index of a block's first sample. */
  int at(int block) {
    return planeAt[layout.planeOf(block)] + blockOffsets[block];
  }

  /** Returns the squared error of the whole macroblock. */
  int squaredError() {
    int sum = 0;
    for (int p = 0; p < planes.length; p++) {
      sum += planes[p].squaredError(planeAt[p], layout.width(p), layout.height(p));
    }
    return sum;
  }

  int transformedError(int plane) {
    return planes[plane].transformedError(
        planeAt[plane], layout.width(plane), layout.height(plane));
  }

  int intraAvailability() {
    return neighbours.intraAvailability(macroblocks.flags, parameters.pps.constrainedIntraPred);
  }

  static int blockAvailability(int available, int block, int side) {
    return IntraNxN.blockAvailability(available, block & 3, block >> 2, side / 4);
  }

  int predictedIntraMode(Candidate candidate, int block) {
    return neighbours.predictedIntraMode(
        macroblocks, candidate.intraModes, parameters.pps.constrainedIntraPred, block);
  }

  /** Returns {@code rem_intra_pred_mode}, or -1 if the block has the predicted mode. */
  int remainingIntraMode(Candidate candidate, int block) {
    int mode = (int) (candidate.intraModes >>> (4 * block)) & 15;
    int predicted = predictedIntraMode(candidate, block);
    return mode == predicted ? -1 : mode < predicted ? mode : mode - 1;
  }

  /** Predicts a 4x4 or 8x8 block, unless the mode would read samples that are not available. */
  boolean predictBlock(int block, int side, int mode, int around) {
    boolean allowed = IntraNxN.isAllowed(mode, around);
    if (allowed) {
      kernels.intra().block(surfaces[layout.planeOf(block)], at(block), side, mode, around);
    }
    return allowed;
  }

  /** Does the same for Intra 16x16. */
  boolean predictWhole(int plane, int mode, int available) {
    boolean allowed = IntraMacroblock.isLumaAllowed(mode, available);
    if (allowed) {
      kernels.intra().macroblock(surfaces[plane], planeAt[plane], mode, available);
    }
    return allowed;
  }

  /** Does the same for both chroma planes. */
  boolean predictChroma(int mode, int available) {
    boolean allowed = IntraMacroblock.isChromaAllowed(mode, available);
    for (int plane = 1; allowed && plane < 3; plane++) {
      kernels
          .intra()
          .chroma(surfaces[plane], planeAt[plane], layout.height(plane), mode, available);
    }
    return allowed;
  }

  /** Adds the levels of one block of Intra 4x4 or 8x8 to its prediction. */
  void addResidual(Candidate candidate, int block, int side) {
    if (side == 4 && candidate.counts[block] == 0) {
      return;
    }
    int index = layout.planeOf(block);
    int qp = parameters.planeQp(index, candidate.qp);
    int[] scan = side == 4 ? layout.scan4x4 : layout.scan8x8;
    int[] scale =
        side == 4
            ? parameters.levelScale4x4(true, index, qp)
            : parameters.levelScale8x8(true, index, qp);
    int precision = side == 4 ? 4 : 6;
    for (int place = 0; place < scan.length; place++) {
      int level =
          candidate.levels[side == 4 ? 16 * block + place : Candidate.indexIn8x8(block, place)];
      coefficients[scan[place]] =
          (((level * scale[scan[place]]) << (qp / 6)) + (1 << (precision - 1))) >> precision;
    }
    if (side == 4) {
      kernels.transform().add4x4(coefficients, 0, surfaces[index], at(block));
    } else {
      kernels.transform().add8x8(coefficients, 0, surfaces[index], at(block));
    }
  }

  int skipVector() {
    return predictor.predictSkip();
  }

  /** Predicts a partition's vector, given those that {@link #setVector} set before it. */
  int predictVector(int quadrant, int width, int height) {
    motion.setReference(0, address, 0, buffers.slot);
    return predictor.predict(0, 0, Motion.firstBlockOf(quadrant), width / 4, height / 4);
  }

  void setVector(int quadrant, int width, int height, int vector) {
    motion.setVector(
        0, 16 * address + Motion.firstBlockOf(quadrant), width / 4, height / 4, vector);
  }

  /** Makes the candidate the current macroblock and decodes it; without levels, that predicts. */
  void decode(Candidate candidate) {
    boolean pcm = candidate.is(Mb.PCM);
    long coded = pcm ? Mb.CODED_ALL : codedMask(candidate);
    macroblocks.flags[address] = candidate.flags;
    macroblocks.coded[address] = coded;
    macroblocks.qp[address] = (byte) (pcm ? 0 : candidate.qp);
    macroblocks.intraModes[address] = candidate.intraModes;
    motion.clear(address);
    if (!candidate.is(Mb.INTRA)) {
      motion.setReference(0, address, 0, buffers.slot);
      for (int quadrant = 0; quadrant < 4; quadrant++) {
        setVector(quadrant, 8, 8, candidate.vectors[quadrant]);
      }
    }
    // Only the reconstruction below reads levels, so one macroblock's are enough.
    macroblocks.truncateLevels(0);
    macroblocks.beginLevels(address);
    for (int i = 0; pcm && i < candidate.levels.length; i++) {
      macroblocks.addLevel(i, candidate.levels[i]);
    }
    for (int block = 0; !pcm && coded != 0 && block < layout.blocks; block++) {
      addLevels(candidate, block);
    }
    macroblocks.endLevels(address);
    reconstructor.reconstruct(picture, column, row);
  }

  private long codedMask(Candidate candidate) {
    long mask = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      mask |= (long) candidate.codedBlocks(plane) << layout.start(plane);
      mask |= candidate.hasDc(plane) ? 1L << (Mb.CODED_DC_SHIFT + plane) : 0;
    }
    return mask;
  }

  private void addLevels(Candidate candidate, int block) {
    boolean large = block < Candidate.LUMA_BLOCKS && candidate.is(Mb.TRANSFORM_8X8);
    int start = large ? 64 * Motion.quadrantOf(block) : 16 * block;
    int turn = (block & 1) + (block >> 1 & 2);
    for (int place = 0; place < (candidate.counts[block] > 0 ? 16 : 1); place++) {
      int level = candidate.levels[16 * block + place];
      if (level != 0) {
        macroblocks.addLevel(
            start + (large ? layout.scan8x8[4 * place + turn] : layout.scan4x4[place]), level);
      }
    }
  }

  /** Runs the loop filter over what the mirrors have decoded, gathered in the first of them. */
  static void deblock(List<DecoderMirror> mirrors) {
    Macroblocks all = mirrors.get(0).macroblocks;
    for (DecoderMirror mirror : mirrors.subList(1, mirrors.size())) {
      Macroblocks part = mirror.macroblocks;
      for (int address = 0; address < all.count(); address++) {
        if (part.isPresent(address)) {
          all.slice[address] = 0; // every slice is filtered alike
          all.flags[address] = part.flags[address];
          all.coded[address] = part.coded[address];
          all.qp[address] = part.qp[address];
        }
      }
    }
    for (int row = 0; row < all.rows; row++) {
      Deblocker.filterRow(mirrors.get(0).picture, row);
    }
  }
}
