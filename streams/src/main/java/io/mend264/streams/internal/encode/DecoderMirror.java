package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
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
import java.util.List;

/**
 * The picture as a decoder will hold it, at the macroblock being coded. Every prediction and every
 * reconstructed sample comes from the decoder's own code, so the two cannot drift apart.
 */
final class DecoderMirror {
  private static final ReferenceList ONE_REFERENCE =
      new ReferenceList(new int[1], new int[1], 0, 0);

  /** The input, laid out like {@link #samples}, so that one index serves both. */
  final Samples source;

  final Samples samples;
  final Samples reference;
  final Parameters parameters;
  final boolean intraOnly;
  final int columns;

  private final CodedPicture picture;
  private final Macroblocks macroblocks;
  private final Motion motion;
  private final Neighbours neighbours = new Neighbours();
  private final VectorPredictor predictor;
  private final Reconstructor reconstructor = new Reconstructor();
  private final Rbsp headerBits = new Rbsp();
  private final byte[] counts;
  private final int[] blockOffsets = new int[Candidate.BLOCKS];
  private int address;
  private int column;
  private int row;
  private int lumaAt;
  private int chromaAt;

  /**
   * What all the slices of a picture share.
   *
   * @param source the input
   * @param target where the reconstruction goes
   * @param reference the picture before it
   * @param place its place in the sequence
   */
  record Job(Samples source, FrameBuffer target, FrameBuffer reference, Headers.Place place) {}

  /** Starts a picture. {@code macroblocks} and {@code counts} are scratch space of its size. */
  DecoderMirror(Job job, Parameters parameters, Macroblocks macroblocks, byte[] counts) {
    this.parameters = parameters;
    this.macroblocks = macroblocks;
    this.counts = counts;
    source = job.source();
    samples = job.target().samples;
    reference = job.reference().samples;
    intraOnly = job.place().isIdr();
    columns = macroblocks.columns;
    picture =
        new CodedPicture(job.target(), macroblocks, List.of(job.reference()), List.of(), false);
    motion = job.target().motion;
    predictor = new VectorPredictor(motion, neighbours);
    for (int block = 0; block < Candidate.BLOCKS; block++) {
      int x = block < Candidate.LUMA_BLOCKS ? block & 3 : block & 1;
      int y = block < Candidate.LUMA_BLOCKS ? block >> 2 : block >> 1 & 1;
      blockOffsets[block] = 4 * (y * stride(block) + x);
    }
  }

  /** Starts a slice, from a unit that holds only its header. */
  void beginSlice(NalUnit unit) {
    SliceHeader header = new SliceHeader(headerBits.load(unit), parameters);
    ReferenceList list = intraOnly ? ReferenceList.EMPTY : ONE_REFERENCE;
    picture.slices.add(
        new Slice(unit, header, picture.slices.size(), 0, list, ReferenceList.EMPTY));
  }

  void moveTo(int newAddress) {
    address = newAddress;
    column = address % columns;
    row = address / columns;
    lumaAt = samples.lumaAt(column, row);
    chromaAt = samples.chromaAt(column, row);
    macroblocks.slice[address] = picture.slices.size() - 1;
    neighbours.moveTo(macroblocks, address, picture.slices.size() - 1);
  }

  int column() {
    return column;
  }

  int row() {
    return row;
  }

  /** Returns the index of a block's first sample. */
  int at(int block) {
    return (block < Candidate.LUMA_BLOCKS ? lumaAt : chromaAt) + blockOffsets[block];
  }

  int stride(int block) {
    return block < Candidate.LUMA_BLOCKS ? samples.lumaStride : samples.chromaStride;
  }

  static byte[] plane(Samples of, int block) {
    return block < Candidate.LUMA_BLOCKS ? of.luma : block < 20 ? of.cb : of.cr;
  }

  /** Returns the squared error of the rectangle that starts at a block. */
  int squaredError(int block, int width, int height) {
    return Distortion.squared(
        plane(source, block), plane(samples, block), at(block), stride(block), width, height);
  }

  int intraAvailability() {
    return neighbours.intraAvailability(macroblocks.flags, parameters.pps.constrainedIntraPred);
  }

  int predictedIntraMode(long modes, int available, int block) {
    return neighbours.predictedIntraMode(macroblocks, modes, available, block);
  }

  int skipVector() {
    return predictor.predictSkip();
  }

  /** Predicts a partition's vector, given those that {@link #setVector} set before it. */
  int predictVector(int quadrant, int width, int height) {
    motion.setReference(0, address, 0, 0);
    return predictor.predict(0, 0, Motion.firstBlockOf(quadrant), width / 4, height / 4);
  }

  void setVector(int quadrant, int width, int height, int vector) {
    motion.setVector(
        0, 16 * address + Motion.firstBlockOf(quadrant), width / 4, height / 4, vector);
  }

  /** Returns nC (9.2.1) for a block of the candidate. */
  int context(Candidate candidate, int block) {
    int side = block < Candidate.LUMA_BLOCKS ? 4 : 2;
    int inside = block & (side * side - 1);
    int left =
        (inside & (side - 1)) > 0
            ? candidate.counts[block - 1]
            : countIn(neighbours.left(), block + side - 1);
    int top =
        inside >= side
            ? candidate.counts[block - side]
            : countIn(neighbours.top(), block + side * (side - 1));
    return left >= 0 && top >= 0 ? (left + top + 1) >> 1 : Math.max(0, Math.max(left, top));
  }

  private int countIn(int macroblock, int block) {
    return macroblock < 0 ? -1 : counts[Candidate.BLOCKS * macroblock + block];
  }

  /** Makes the candidate the current macroblock and decodes it; without levels, that predicts. */
  void decode(Candidate candidate) {
    boolean pcm = candidate.is(Mb.PCM);
    int coded = pcm ? Mb.CODED_ALL : candidate.codedMask();
    macroblocks.flags[address] = candidate.flags;
    macroblocks.coded[address] = coded;
    macroblocks.qp[address] = (byte) (pcm ? 0 : candidate.qp);
    macroblocks.intraModes[address] = candidate.intraModes;
    System.arraycopy(candidate.counts, 0, counts, Candidate.BLOCKS * address, Candidate.BLOCKS);
    motion.clear(address);
    if (!candidate.is(Mb.INTRA)) {
      motion.setReference(0, address, 0, 0);
      for (int quadrant = 0; quadrant < 4; quadrant++) {
        setVector(quadrant, 8, 8, candidate.vectors[quadrant]);
      }
    }
    // Only the reconstruction below reads levels, so one macroblock's are enough.
    macroblocks.truncateLevels(0);
    macroblocks.beginLevels(address);
    for (int block = 0; coded != 0 && block < Candidate.BLOCKS; block++) {
      int places = candidate.counts[block] > 0 ? 16 : 1;
      for (int place = 0; place < places; place++) {
        int level = candidate.levels[16 * block + place];
        if (level != 0 || pcm) {
          macroblocks.addLevel(16 * block + (pcm ? place : Candidate.ZIGZAG[place]), level);
        }
      }
    }
    macroblocks.endLevels(address);
    reconstructor.reconstruct(picture, column, row);
  }

  /** Runs the loop filter, once every macroblock is decoded. */
  void deblock() {
    for (int y = 0; y < macroblocks.rows; y++) {
      Deblocker.filterRow(picture, y);
    }
  }
}
