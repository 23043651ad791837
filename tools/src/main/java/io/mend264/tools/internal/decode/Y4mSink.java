package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.core.SampleFrame;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.RawVideoWriter;
import io.mend264.tools.internal.common.Resampler;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes Y4M, which has one size, format and rate, and warns of what does not fit into that. */
final class Y4mSink implements PictureSink {
  /** A lone late stamp, or rounding to milliseconds, is not worth a warning. */
  private static final double TOLERATED_PERIODS = 1.25;

  private final RawVideoWriter writer;
  private final VideoInfo info;
  private final FixedSize fixed;
  private final boolean keepsTime;
  private @Nullable PixelFormat written;
  private @Nullable PixelFormat previous;
  private long pictures;
  private double originUs = Double.NaN;
  private double worstShiftUs;

  /** Unless {@code keepsTime}, the user has overruled the source's timing. */
  Y4mSink(OutputStream out, VideoInfo info, boolean keepsTime) {
    this.writer = RawVideoWriter.y4m(out, info);
    this.info = info;
    this.fixed = new FixedSize(info.fullRange());
    this.keepsTime = keepsTime;
  }

  @Override
  public void write(DecodedPicture picture) throws IOException {
    SampleFrame samples = picture.samples();
    PixelFormat own = PixelFormat.of(samples, picture.format().matrixCoefficients());
    if (written == null) {
      written = own.forY4m();
    }
    if (!own.equals(written) && !own.equals(previous)) {
      Messages.warn(
          ("Y4M cannot hold " + own + (pictures == 0 ? "" : " after " + written))
              + (", so it is converted to " + written + "; .yuv keeps the samples as they are"));
      previous = own;
    }
    samples = Resampler.convert(samples, own, written, info.fullRange());
    writer.write(fixed.fit(samples), picture.fieldOrder());
    if (picture.timestampUs() != NalUnit.NO_TIMESTAMP) {
      double startUs = picture.timestampUs() - pictures * 1e6 / info.rate();
      originUs = Double.isNaN(originUs) ? startUs : originUs;
      worstShiftUs = Math.max(worstShiftUs, Math.abs(startUs - originUs));
    }
    pictures++;
  }

  @Override
  public void close() throws IOException {
    writer.close();
    if (keepsTime && worstShiftUs > TOLERATED_PERIODS * 1e6 / info.rate()) {
      Messages.warn(
          "the timing is uneven, but Y4M has one rate, so pictures move by up to "
              + (Messages.decimal(worstShiftUs / 1e6, 2) + " s; .mp4 keeps each picture's time"));
    }
  }
}
