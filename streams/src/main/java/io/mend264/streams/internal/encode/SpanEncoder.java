package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Encodes pictures that can be spliced into another encoder's stream: under that stream's own
 * sequence parameter set, so at its size, sample format and profile, and with a picture parameter
 * set of their own. The result of a call depends only on its arguments. One thread at a time may
 * call an encoder.
 */
public final class SpanEncoder {
  private static final int HIGH = 100;
  private static final int MARK_LONG_TERM = 6;
  private static final int INITIAL_QP = 26;

  private static final SliceCoder.Rules RULES = new SliceCoder.Rules(FastDecision::new, true, 0, 0);

  private final Sps sps;
  private final PictureParameters pps;

  /** By parity, made when first needed. */
  private final Map<Integer, PictureCoder> coders = new HashMap<>();

  /** A frame as it was coded. */
  public static final class Coded {
    private final Slot slot;
    private final List<NalUnit> slices = new ArrayList<>();
    private final SampleFrame samples;
    private final SampleFrame cropped;
    private double meanSquaredError;

    private Coded(Slot slot, Sps sps, SampleFrame samples) {
      this.slot = slot;
      this.samples = samples;
      Sps.Crop crop = sps.crop;
      int width = samples.width() - crop.left() - crop.right();
      int height = samples.height() - crop.top() - crop.bottom();
      cropped = samples.crop(crop.left(), crop.top(), width, height);
    }

    /** Returns the slices, those of both fields included. */
    public List<NalUnit> slices() {
      return List.copyOf(slices);
    }

    /** Returns the picture as a decoder gives it, which must not be changed. */
    public SampleFrame reconstruction() {
      return cropped;
    }

    /** Returns the mean squared error of all coded planes, on the scale of 8-bit samples. */
    public double meanSquaredError() {
      return meanSquaredError;
    }
  }

  /**
   * Creates an encoder.
   *
   * @param ppsId an id that the stream does not use
   * @param cabac whether to use CABAC, which the stream's profile must allow
   */
  public SpanEncoder(Sps sps, int ppsId, boolean cabac) {
    this.sps = sps;
    // Decoders disagree on the contexts of 8x8 blocks in 4:4:4, after a fault in old x264 versions.
    boolean transform8x8 = sps.profileIdc >= HIGH && sps.chromaFormatIdc < 3;
    pps =
        new PictureParameters(
            ppsId, cabac, transform8x8, INITIAL_QP, false, true, SliceGroupLayout.NONE);
  }

  private static SampleFrame allocate(Sps sps) {
    SampleFrame frame =
        SampleFrame.allocate(
            16 * sps.widthInMbs, 16 * sps.heightInMbs, sps.chroma, sps.lumaDepth, sps.chromaDepth);
    if (sps.chroma == ChromaFormat.MONOCHROME) {
      frame.cb().fill(1 << (sps.chromaDepth - 1));
      frame.cr().fill(1 << (sps.chromaDepth - 1));
    }
    return frame;
  }

  /**
   * Returns whether an interlaced picture is likely to be smaller as two fields than as a frame:
   * whether a row differs more from the other field's next row than from its own field's.
   */
  public static boolean favoursFields(SampleFrame picture) {
    SamplePlane luma = picture.luma();
    long excess = 0;
    for (int y = 0; y + 2 < luma.height(); y += 3) {
      for (int x = 0; x < luma.width(); x += 2) {
        int sample = luma.get(x, y);
        excess += Math.abs(sample - luma.get(x, y + 1)) - Math.abs(sample - luma.get(x, y + 2));
      }
    }
    return excess > 0;
  }

  /** Returns whether an encoder made with these arguments would be the same as this one. */
  public boolean isFor(Sps other, int ppsId, boolean cabac) {
    return sps.isSameAs(other) && pps.id() == ppsId && pps.cabac() == cabac;
  }

  /** Returns the picture parameter set that the slices refer to. */
  public NalUnit pps() {
    return pps.joinedTo(sps).pps.unit();
  }

  /** Returns a short-term reference of the other encoder's, uncropped, to predict from. */
  public Coded adopt(SampleFrame decoded, int frameNum) {
    return new Coded(
        new Slot(false, 0, true, frameNum, 0, 0, Marking.SLIDING_WINDOW, false), sps, decoded);
  }

  /**
   * Encodes a frame.
   *
   * @param picture the picture after cropping
   * @param predictFrom an earlier result that is still a short-term reference, or null for none
   * @param qp the quantiser without the offset for bit depth; it is brought within 1 to 51
   */
  public Coded encode(
      SampleFrame picture, Slot slot, @Nullable Coded predictFrom, int qp, Workers workers) {
    Coded coded = new Coded(slot, sps, allocate(sps));
    if (picture.chroma() != sps.chroma
        || picture.width() != coded.cropped.width()
        || picture.height() != coded.cropped.height()) {
      throw new IllegalArgumentException(
          "the picture does not have its sequence's size and format");
    }
    if (predictFrom != null && (slot.idr() || !predictFrom.slot.reference())) {
      throw new IllegalArgumentException("the picture cannot be predicted from that one");
    }
    // The input waits where its reconstruction will be.
    Padding.copy(picture, coded.samples, sps.crop.left(), sps.crop.top());
    int limitedQp = Math.max(1, Math.min(EncoderSettings.MAX_QP, qp));
    int frames = predictFrom == null ? 0 : framesBetween(predictFrom.slot, slot);
    SampleFrame reference = predictFrom == null ? coded.samples : predictFrom.samples;
    if (slot.fields()) {
      codeFields(coded, reference, frames, limitedQp, workers);
    } else {
      PictureHeader header = new PictureHeader(slot, PictureHeader.FRAME, 0, frames, limitedQp);
      code(coded, header, reference, PictureHeader.FRAME, workers);
    }
    coded.meanSquaredError = meanSquaredError(picture, coded.cropped);
    return coded;
  }

  private int framesBetween(Slot earlier, Slot later) {
    int from = earlier.marking().resets() ? 0 : earlier.frameNum();
    return Math.floorMod(later.frameNum() - from - 1, sps.maxFrameNum()) + 1;
  }

  private void codeFields(Coded coded, SampleFrame reference, int frames, int qp, Workers workers) {
    Slot slot = coded.slot;
    int first = slot.bottomPoc() < slot.topPoc() ? 1 : 0;
    code(coded, new PictureHeader(slot, first, 0, 2 * frames, qp), reference, first, workers);

    Marking marking = slot.marking();
    OptionalInt longTermIndex =
        marking.longTermIdr()
            ? OptionalInt.of(0)
            : marking.operations().stream()
                .filter(step -> step.code() == MARK_LONG_TERM)
                .mapToInt(Marking.Operation::index)
                .findFirst();
    boolean longTerm = longTermIndex.isPresent();
    Slot second =
        new Slot(
            false,
            0,
            slot.reference(),
            marking.resets() ? 0 : slot.frameNum(),
            slot.topPoc(),
            slot.bottomPoc(),
            longTerm
                ? new Marking(
                    false,
                    true,
                    List.of(new Marking.Operation(MARK_LONG_TERM, 0, longTermIndex.getAsInt())))
                : Marking.SLIDING_WINDOW,
            true);
    // The first field's marking may have removed the reference.
    boolean survives =
        !slot.reference()
            || (marking.adaptive() ? marking.operations().isEmpty() : frames < sps.maxNumRefFrames);
    if (frames > 0 && survives) {
      PictureHeader header = new PictureHeader(second, 1 - first, 0, 2 * frames, qp);
      code(coded, header, reference, 1 - first, workers);
    } else {
      int distance = slot.reference() && sps.maxNumRefFrames > 0 && !longTerm ? 1 : 0;
      code(
          coded,
          new PictureHeader(second, 1 - first, 0, distance, qp),
          coded.samples,
          first,
          workers);
    }
  }

  private void code(
      Coded coded,
      PictureHeader header,
      SampleFrame reference,
      int referenceParity,
      Workers workers) {
    PictureCoder coder =
        coders.computeIfAbsent(
            header.parity(), parity -> new PictureCoder(sps, pps, parity, RULES));
    for (int plane = 0; plane < (sps.separatePlanes ? 3 : 1); plane++) {
      SampleFrame samples = part(coded.samples, header.parity(), plane);
      Padding.copy(samples, coder.source(), 0, 0);
      coder.forgetMotion();
      SampleFrame predicted = part(reference, referenceParity, plane);
      coded.slices.addAll(coder.code(header.inPlane(plane), predicted, referenceParity, workers));
      Padding.copy(coder.reconstruction(), samples, 0, 0);
    }
  }

  /** Returns a view of a frame or field; a plane that is coded separately stands in for luma. */
  private SampleFrame part(SampleFrame frame, int parity, int plane) {
    SampleFrame picture = parity == PictureHeader.FRAME ? frame : frame.field(parity);
    SamplePlane own = picture.planes().get(plane);
    return sps.separatePlanes ? new SampleFrame(sps.chroma, own, own, own) : picture;
  }

  private double meanSquaredError(SampleFrame wanted, SampleFrame got) {
    double sum = 0;
    long count = 0;
    for (int plane = 0; plane < (sps.chromaFormatIdc == 0 ? 1 : 3); plane++) {
      SamplePlane one = wanted.planes().get(plane);
      double scale = 1 << (2 * (one.bitDepth() - 8));
      sum += Distortion.squared(one, got.planes().get(plane)) / scale;
      count += (long) one.width() * one.height();
    }
    return sum / count;
  }
}
