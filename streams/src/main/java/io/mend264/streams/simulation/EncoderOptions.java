package io.mend264.streams.simulation;

import io.mend264.streams.internal.encode.DisplayInfo;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.encode.SliceGroupLayout;
import java.io.IOException;
import java.nio.file.Path;

/** The settings of a {@link VideoEncoder}. Immutable: each {@code with} method returns a copy. */
public final class EncoderOptions {
  private static final int IDR_PERIOD = 250;
  private static final int RATE = 25;

  private final EncoderSettings settings;

  private EncoderOptions(EncoderSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns the defaults of the {@code encode} command: QP 28, one slice for each picture, an IDR
   * picture every 250, and 25 pictures per second.
   */
  public static EncoderOptions defaults() {
    return new EncoderOptions(EncoderSettings.defaults().withIdrPeriod(IDR_PERIOD))
        .withFrameRate(RATE, 1);
  }

  /**
   * Sets the quantiser of every picture.
   *
   * @throws IllegalArgumentException unless it is from 0 to 51
   */
  public EncoderOptions withQp(int qp) {
    return new EncoderOptions(settings.withQp(qp).withEffort(EncoderSettings.Effort.THOROUGH));
  }

  /** Stores every sample as it is, in I_PCM macroblocks, in place of a quantiser. */
  public EncoderOptions withoutLoss() {
    return new EncoderOptions(settings.withEffort(EncoderSettings.Effort.LOSSLESS));
  }

  /**
   * Sets the slice groups (FMO): {@code none}, {@code dispersed:N} or {@code interleaved:N}, with N
   * from 2 to 8.
   *
   * @throws IllegalArgumentException for any other text
   */
  public EncoderOptions withSliceGroups(String layout) {
    return new EncoderOptions(settings.withGroups(SliceGroupLayout.parse(layout)));
  }

  /**
   * Reads the slice groups from a text file with a digit for each macroblock.
   *
   * @throws IOException if the file cannot be read or has a mistake
   */
  public EncoderOptions withSliceGroupMap(Path file) throws IOException {
    return new EncoderOptions(settings.withGroups(SliceGroupLayout.read(file)));
  }

  /** Sets the pictures from one IDR picture to the next: 1 is all-intra, and 0 only the first. */
  public EncoderOptions withIdrPeriod(int pictures) {
    return new EncoderOptions(settings.withIdrPeriod(pictures));
  }

  /** Sets the most macroblocks in a slice; 0 is no limit. */
  public EncoderOptions withSliceMacroblocks(int count) {
    return new EncoderOptions(settings.withSliceMacroblocks(count));
  }

  /** Sets the most bytes in a slice, from 32; 0 is no limit. Only a lone macroblock exceeds it. */
  public EncoderOptions withSliceBytes(int bytes) {
    return new EncoderOptions(settings.withSliceBytes(bytes));
  }

  /** Sets whether intra macroblocks ignore inter neighbours, and so inherit no damage. */
  public EncoderOptions withConstrainedIntra(boolean constrained) {
    return new EncoderOptions(settings.withConstrainedIntra(constrained));
  }

  /**
   * Sets the pictures per second that the stream states, as a fraction.
   *
   * @throws IllegalArgumentException unless both terms are positive
   */
  public EncoderOptions withFrameRate(int numerator, int denominator) {
    if (numerator <= 0 || denominator <= 0) {
      throw new IllegalArgumentException(numerator + "/" + denominator + " is not a picture rate");
    }
    return new EncoderOptions(
        settings.withDisplay(
            new DisplayInfo(numerator, denominator, 0, 0, false, DisplayInfo.UNKNOWN.matrix())));
  }

  EncoderSettings settings() {
    return settings;
  }

  @Override
  public String toString() {
    return settings.toString();
  }
}
