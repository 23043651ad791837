package io.mend264.streams.internal.encode;

import java.util.function.Consumer;

/** An encoder's settings. Immutable: each {@code with} method returns a changed copy. */
public final class EncoderSettings {
  /** The coarsest quantiser. */
  public static final int MAX_QP = 51;

  private static final int MIN_SLICE_BYTES = 32;

  private int qp = 28;
  private Effort effort = Effort.THOROUGH;
  private SliceGroupLayout groups = SliceGroupLayout.NONE;
  private int idrPeriod = 30;
  private int sliceMacroblocks;
  private int sliceBytes;
  private boolean constrainedIntra;
  private DisplayInfo display = DisplayInfo.UNKNOWN;
  private int primaries = DisplayInfo.UNSPECIFIED;
  private int transfer = DisplayInfo.UNSPECIFIED;

  /** How macroblocks are chosen. */
  public enum Effort {
    /** Codes the candidates and compares their true rate and distortion. */
    THOROUGH,
    /** Decides quickly, without FMO or deblocking, and keeps every macroblock above 45 dB. */
    TRANSPARENT,
    /** Stores every sample as it is, in I_PCM macroblocks. */
    LOSSLESS
  }

  private EncoderSettings() {}

  /** Returns QP 28, thorough, one slice per picture and an IDR picture every 30. */
  public static EncoderSettings defaults() {
    return new EncoderSettings();
  }

  /** Sets the quantiser of every picture, for {@link Effort#THOROUGH}. */
  public EncoderSettings withQp(int value) {
    require(value >= 0 && value <= MAX_QP, "QP must be from 0 to " + MAX_QP, value);
    return change(copy -> copy.qp = value);
  }

  /** Sets how macroblocks are chosen. */
  public EncoderSettings withEffort(Effort value) {
    return change(copy -> copy.effort = value);
  }

  /** Sets the FMO layout. */
  public EncoderSettings withGroups(SliceGroupLayout value) {
    return change(copy -> copy.groups = value);
  }

  /** Sets the pictures from one IDR picture to the next: 1 is all-intra, 0 only the first. */
  public EncoderSettings withIdrPeriod(int pictures) {
    require(pictures >= 0, "the IDR period must be 0 or more", pictures);
    return change(copy -> copy.idrPeriod = pictures);
  }

  /** Sets the most macroblocks in a slice; 0 is no limit. */
  public EncoderSettings withSliceMacroblocks(int count) {
    require(count >= 0, "the macroblocks in a slice must be 0 (no limit) or more", count);
    return change(copy -> copy.sliceMacroblocks = count);
  }

  /** Sets the most bytes in a slice's unit; 0 is no limit. Only a lone macroblock exceeds it. */
  public EncoderSettings withSliceBytes(int bytes) {
    require(
        bytes == 0 || bytes >= MIN_SLICE_BYTES,
        "the bytes in a slice must be 0 (no limit) or at least " + MIN_SLICE_BYTES,
        bytes);
    return change(copy -> copy.sliceBytes = bytes);
  }

  /** Sets whether intra macroblocks are predicted from intra ones only. */
  public EncoderSettings withConstrainedIntra(boolean value) {
    return change(copy -> copy.constrainedIntra = value);
  }

  /** Sets what the stream says about showing its pictures. */
  public EncoderSettings withDisplay(DisplayInfo value) {
    return change(copy -> copy.display = value);
  }

  /** Sets the colour primaries and transfer characteristics, by their codes in ITU-T H.273. */
  public EncoderSettings withColour(int newPrimaries, int newTransfer) {
    return change(
        copy -> {
          copy.primaries = newPrimaries;
          copy.transfer = newTransfer;
        });
  }

  int primaries() {
    return primaries;
  }

  int transfer() {
    return transfer;
  }

  int qp() {
    return effort == Effort.TRANSPARENT ? TransparentDecision.QP : qp;
  }

  Effort effort() {
    return effort;
  }

  SliceGroupLayout groups() {
    return effort == Effort.TRANSPARENT ? SliceGroupLayout.NONE : groups;
  }

  boolean deblocks() {
    return effort == Effort.THOROUGH;
  }

  int idrPeriod() {
    return idrPeriod;
  }

  int sliceMacroblocks() {
    return sliceMacroblocks;
  }

  int sliceBytes() {
    return sliceBytes;
  }

  boolean constrainedIntra() {
    return constrainedIntra;
  }

  DisplayInfo display() {
    return display;
  }

  /** Returns text that differs whenever the settings do. */
  @Override
  public String toString() {
    boolean plain = primaries == DisplayInfo.UNSPECIFIED && transfer == DisplayInfo.UNSPECIFIED;
    return "qp %s %s groups %s idr %s slices %s/%s constrained %s %s"
            .formatted(
                qp,
                effort,
                groups,
                idrPeriod,
                sliceMacroblocks,
                sliceBytes,
                constrainedIntra,
                display)
        + (plain ? "" : " colour " + primaries + "/" + transfer);
  }

  private EncoderSettings change(Consumer<EncoderSettings> edit) {
    EncoderSettings copy = new EncoderSettings();
    copy.qp = qp;
    copy.effort = effort;
    copy.groups = groups;
    copy.idrPeriod = idrPeriod;
    copy.sliceMacroblocks = sliceMacroblocks;
    copy.sliceBytes = sliceBytes;
    copy.constrainedIntra = constrainedIntra;
    copy.display = display;
    copy.primaries = primaries;
    copy.transfer = transfer;
    edit.accept(copy);
    return copy;
  }

  private static void require(boolean holds, String rule, int value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }
}
