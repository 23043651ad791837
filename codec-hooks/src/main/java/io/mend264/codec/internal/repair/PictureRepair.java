package io.mend264.codec.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.core.Effort;
import io.mend264.core.LossMap;
import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.ConcealerSettings;
import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.MotionVectors;
import io.mend264.core.internal.temporal.PictureConcealer;
import io.mend264.core.internal.temporal.TimedFrame;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The concealment stage. It works on one picture at a time, on any thread, in decoding order. The
 * picture's references and recent pictures are finished by then.
 */
public final class PictureRepair {
  /** The method's name in the report of a picture in which a flipped bit was put right. */
  public static final String BIT_CORRECTION = "bit-correction";

  /** The name for macroblocks that keep their coded prediction, without the lost residual. */
  private static final String PREDICTION = "prediction";

  private final DecoderOptions options;
  private final Workers workers;
  private @Nullable GarbageFinder finder;
  private @Nullable PictureConcealer concealer;
  private long searchNs;

  /** Creates the stage. Without a time budget this is cheap, as most streams never need it. */
  public PictureRepair(DecoderOptions options, Workers workers) {
    this.options = options;
    this.workers = workers;
    if (options.timeBudget().isPresent()) {
      concealer().warmUp();
      finder = new GarbageFinder(true);
    }
  }

  /**
   * Takes a reconstructed picture the rest of its way: decides what is lost, has the remainder
   * deblocked, and conceals the losses.
   *
   * @param lateLosses macroblocks to discard that were reconstructed for their neighbours' sake
   * @param deblocking filters the received macroblocks, if that had to wait for the losses
   */
  public RepairOutcome repair(
      CodedPicture picture, Map<LossCause, LossMap> lateLosses, Runnable deblocking) {
    long start = System.nanoTime();
    List<Integer> corrected = picture.hasFaultySlice() ? discardGarbage(picture) : List.of();
    long elapsedNs = System.nanoTime() - start;
    lateLosses.forEach((cause, map) -> discard(picture, cause, map));
    int predictedOnly = keepPredictions(picture);
    deblocking.run();

    Map<String, Double> filled = new LinkedHashMap<>();
    if (!corrected.isEmpty()) {
      filled.put(BIT_CORRECTION, (double) corrected.size());
    }
    if (predictedOnly > 0) {
      filled.put(PREDICTION, (double) predictedOnly);
    }
    LossMap lost = TimedFrames.losses(picture);
    if (!lost.isEmpty()) {
      start = System.nanoTime();
      conceal(picture, lost);
      filled.putAll(picture.hindsight().improve(lost, concealer().filled()));
      elapsedNs += System.nanoTime() - start;
    }
    return RepairOutcome.of(picture, corrected, filled, filled.isEmpty() ? 0 : elapsedNs);
  }

  /** Says what parsing alone shows, and repairs nothing. A faulty slice is lost from its start. */
  public static RepairOutcome survey(CodedPicture picture, Map<LossCause, LossMap> lateLosses) {
    for (Slice slice : picture.slices) {
      LossCause cause = slice.cause();
      if (cause != null) {
        picture.discardFrom(slice, slice.header.firstMb, cause);
      }
    }
    lateLosses.forEach((cause, map) -> discard(picture, cause, map));
    clearLostMotion(picture);
    return RepairOutcome.of(picture, List.of(), Map.of(), 0);
  }

  /**
   * Sorts the macroblocks whose partition B or C is missing, and returns how many are kept. An
   * inter macroblock's true vectors are better than any guess. An intra one without its residual
   * would only smear its neighbours, so it is concealed.
   */
  private static int keepPredictions(CodedPicture picture) {
    if (!picture.hasLostResidual()) {
      return 0;
    }
    int[] flags = picture.macroblocks.flags;
    for (int address = 0; address < flags.length; address++) {
      if (lacksResidual(picture, address) && (flags[address] & Mb.INTRA) != 0) {
        picture.discard(address, LossCause.MISSING_PARTITION);
      }
    }
    return (int) IntStream.range(0, flags.length).filter(at -> lacksResidual(picture, at)).count();
  }

  private static boolean lacksResidual(CodedPicture picture, int address) {
    return picture.macroblocks.isPresent(address)
        && (picture.macroblocks.flags[address] & Mb.RESIDUAL_LOST) != 0;
  }

  private static void clearLostMotion(CodedPicture picture) {
    for (int address = 0; address < picture.macroblocks.count(); address++) {
      if (!picture.macroblocks.isPresent(address)) {
        picture.frame.motion.clear(address);
      }
    }
  }

  private static void discard(CodedPicture picture, LossCause cause, LossMap map) {
    for (int address = 0; address < picture.macroblocks.count(); address++) {
      if (map.isLost(address) && picture.macroblocks.isPresent(address)) {
        picture.discard(address, cause);
      }
    }
  }

  /**
   * Discards the macroblocks that faulty slices decoded after their damage began, unless the damage
   * can be undone. The picture is reconstructed, but not deblocked.
   *
   * @return the macroblocks in which a flipped bit was corrected; they are present
   */
  public List<Integer> discardGarbage(CodedPicture picture) {
    if (finder == null) {
      finder = new GarbageFinder(false);
    }
    long start = System.nanoTime();
    List<Integer> corrected = finder.clean(picture);
    searchNs = System.nanoTime() - start;
    return corrected;
  }

  /**
   * Fills the lost macroblocks of a deblocked picture, and returns the names of the methods used.
   */
  public String conceal(CodedPicture picture, LossMap lost) {
    clearLostMotion(picture);
    PictureConcealer ready = concealer();
    ready.charge(picture.hasFaultySlice() ? searchNs : 0);
    TimedFrame target = TimedFrames.target(picture);
    List<TimedFrame> sources = TimedFrames.sources(picture);
    Supplier<MotionField> following = () -> TimedFrames.following(picture);
    int parity = picture.frame.samples.parity;
    if (picture.frame.isField()) {
      List<TimedFrame> opposite = TimedFrames.sources(picture, 1 - parity);
      ready.concealField(target, parity, lost, sources, opposite, following);
    } else if (picture.frame.layout.hasFields()) {
      ready.concealInterlacedFrame(target, lost, sources, following);
    } else {
      ready.conceal(target, lost, sources, following);
    }
    leaveMotion(picture, lost, ready);
    return String.join("+", ready.filled().keySet());
  }

  private PictureConcealer concealer() {
    if (concealer == null) {
      concealer =
          new PictureConcealer(
              new ConcealerSettings(
                  options.temporal(),
                  options.temporalConcealer().orElse(null),
                  options.concealer().orElse(null),
                  options.effort().orElse(Effort.REALTIME),
                  options.timeBudget().orElse(null)),
              workers);
    }
    return concealer;
  }

  /**
   * Stores the recovered vectors for direct prediction, as if coded from the first reference. An
   * intra picture gets none: the encoder's direct prediction found none there either.
   */
  private static void leaveMotion(CodedPicture picture, LossMap lost, PictureConcealer concealer) {
    int slot = firstReference(picture);
    if (slot < 0) {
      return;
    }
    Motion motion = picture.frame.motion;
    float scale =
        (float) TimedFrames.offset(motion.slotTimes[slot], picture.frame.time())
            / concealer.vectorTimeOffset();
    // A coded vector includes the half line between fields of opposite parity.
    int parities = picture.frame.samples.parity - FrameBuffer.parityOf(motion.slotIds[slot]);
    int betweenFields = MotionVectors.of(0, 2 * parities);
    for (int address = 0; address < picture.macroblocks.count(); address++) {
      if (lost.isLost(address) && concealer.vector(address) != PictureConcealer.NO_VECTOR) {
        motion.setReference(0, address, 0, slot);
        int vector = MotionVectors.scale(concealer.vector(address), scale);
        motion.setVector(0, address, MotionVectors.add(vector, betweenFields));
      }
    }
  }

  private static int firstReference(CodedPicture picture) {
    for (Slice slice : picture.slices) {
      if (slice.header.type != PictureType.I) {
        return slice.list(0).slots()[0];
      }
    }
    // For a missing picture, the reference decoded last.
    return picture.slices.isEmpty() ? picture.references.size() - 1 : -1;
  }
}
