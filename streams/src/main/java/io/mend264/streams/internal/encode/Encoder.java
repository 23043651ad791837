package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import io.mend264.streams.internal.encode.MotionSearch.Depth;
import java.util.ArrayList;
import java.util.List;

/**
 * Encodes pictures of one size as a Baseline stream of IDR and P pictures, each P predicted from
 * the picture before it. An odd side grows by one repeated row or column. One thread at a time may
 * call an encoder; the same pictures and settings always give the same bytes.
 */
public final class Encoder {
  private static final int IDR_IDS = 16;

  private final EncoderSettings settings;
  private final int width;
  private final int height;
  private final List<NalUnit> parameterSets;
  private final PictureCoder coder;
  private int sinceIdr;
  private int idrPicId;
  private boolean idrIsNext = true;

  /**
   * Creates an encoder.
   *
   * @throws IllegalArgumentException as {@link #requireEncodable} does
   */
  public Encoder(EncoderSettings settings, int width, int height) {
    this.settings = settings;
    this.width = width;
    this.height = height;
    NalUnit sequence = new SequenceParameters(settings, width, height).toUnit();
    Sps sps = new Sps(new Rbsp().load(sequence));
    PictureParameters pps =
        new PictureParameters(
            0,
            false,
            false,
            settings.qp(),
            settings.constrainedIntra(),
            settings.deblocks(),
            settings.groups());
    parameterSets = List.of(sequence, pps.joinedTo(sps).pps.unit());
    boolean banded = settings.effort() == EncoderSettings.Effort.TRANSPARENT;
    SliceCoder.Rules rules =
        new SliceCoder.Rules(
            decisions(settings.effort(), width, height),
            banded,
            settings.sliceMacroblocks(),
            settings.sliceBytes());
    coder = new PictureCoder(sps, pps, PictureHeader.FRAME, rules);
  }

  private static SliceCoder.Decisions decisions(
      EncoderSettings.Effort effort, int width, int height) {
    return (mirror, qp, search) ->
        switch (effort) {
          case THOROUGH -> new RateDistortionDecision(mirror, qp, search.apply(Depth.THOROUGH));
          case TRANSPARENT ->
              new TransparentDecision(mirror, search.apply(Depth.QUICK), width, height);
          case LOSSLESS -> () -> Decision.uncompressed(mirror, new Candidate(mirror.layout));
        };
  }

  /**
   * Checks a size against the settings.
   *
   * @throws IllegalArgumentException if no level allows it, or an explicit group map has another
   */
  public static void requireEncodable(EncoderSettings settings, int width, int height) {
    SequenceParameters sequence = new SequenceParameters(settings, width, height);
    settings.groups().map(sequence.columns, sequence.rows);
  }

  /** Makes this new encoder go on with the stream of another, as at a change of size. */
  public Encoder following(Encoder previous) {
    // Two IDR pictures in a row must differ in idr_pic_id.
    idrPicId = (previous.idrPicId + 1) % IDR_IDS;
    return this;
  }

  /** Returns a picture's units; those of an IDR picture start with the parameter sets. */
  public List<NalUnit> encode(Frame frame) {
    return encode(frame, Workers.serial());
  }

  List<NalUnit> encode(Frame frame, Workers workers) {
    if (frame.width() != width || frame.height() != height) {
      throw new IllegalArgumentException("this encoder takes pictures of " + width + "x" + height);
    }
    Padding.copy(SampleFrame.of(frame), coder.source(), 0, 0);
    Slot slot = new Slot(idrIsNext, idrPicId, true, sinceIdr, 0, 0, Marking.SLIDING_WINDOW, false);
    int reference = idrIsNext ? 0 : PictureHeader.FIRST_LISTED;
    PictureHeader header =
        new PictureHeader(slot, PictureHeader.FRAME, 0, reference, settings.qp());
    List<NalUnit> units = new ArrayList<>(idrIsNext ? parameterSets : List.of());
    units.addAll(coder.code(header, coder.reconstruction(), PictureHeader.FRAME, workers));
    idrIsNext = ++sinceIdr == settings.idrPeriod();
    if (idrIsNext) {
      sinceIdr = 0;
      idrPicId = (idrPicId + 1) % IDR_IDS;
    }
    return units;
  }

  /** Returns the last picture as a decoder gives it. Valid until the next {@link #encode}. */
  public Frame reconstruction() {
    return coder.reconstruction().crop(0, 0, width + width % 2, height + height % 2).toFrame();
  }
}
