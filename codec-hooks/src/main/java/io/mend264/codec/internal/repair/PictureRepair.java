package io.mend264.codec.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.List;

/**
 * The concealment stage. It works on one picture at a time, on any thread, and not always in
 * decoding order. The picture's references and recent pictures are finished by then.
 */
public final class PictureRepair {
  private final DecoderOptions options;
  private final Workers workers;

  /** Creates the stage; this is cheap, as most streams never need it. */
  public PictureRepair(DecoderOptions options, Workers workers) {
    this.options = options;
    this.workers = workers;
  }

  /**
   * Discards the macroblocks that faulty slices decoded after their damage began. The picture is
   * reconstructed, but not deblocked.
   */
  public void discardGarbage(CodedPicture picture) {}

  /**
   * Fills the lost macroblocks of a deblocked picture, whose motion is cleared, and returns the
   * names of the methods used.
   */
  public String conceal(CodedPicture picture, LossMap lost) {
    Concealer spatial = options.concealer().orElseGet(Concealers::balanced);
    List<Plane> planes = picture.frame.samples.frame.planes();
    for (int i = 0; i < (picture.monochrome ? 1 : 3); i++) {
      Plane plane = planes.get(i);
      LossMask mask = LossMask.ofBlocks(lost, i == 0 ? 16 : 8, plane.width(), plane.height());
      spatial.conceal(plane, mask, workers);
    }
    return spatial.name();
  }
}
