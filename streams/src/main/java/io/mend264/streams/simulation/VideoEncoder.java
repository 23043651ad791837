package io.mend264.streams.simulation;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.streams.internal.encode.Encoder;
import java.util.List;

/**
 * Encodes 8-bit 4:2:0 pictures of one size as a Baseline stream of IDR and P pictures, with slice
 * groups if the options ask for them. The same pictures and options always give the same bytes,
 * which are those of the {@code encode} command. One thread at a time may call an encoder.
 */
public final class VideoEncoder {
  private final Encoder encoder;
  private boolean started;

  /**
   * Creates an encoder. An odd side grows by one repeated row or column.
   *
   * @throws IllegalArgumentException if no level allows the size, or a group map has another
   */
  public VideoEncoder(int width, int height, EncoderOptions options) {
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException(width + "x" + height + " is not a picture size");
    }
    encoder = new Encoder(options.settings(), width, height);
  }

  /**
   * Returns the units of the next picture, which is not kept. Those of an IDR picture start with
   * the parameter sets.
   *
   * @throws IllegalArgumentException if the picture has another size
   */
  public List<NalUnit> encode(Frame picture) {
    List<NalUnit> units = encoder.encode(picture);
    started = true;
    return List.copyOf(units);
  }

  /**
   * Returns a copy of the last picture as a decoder gives it when nothing is lost.
   *
   * @throws IllegalStateException before the first picture
   */
  public Frame reconstruction() {
    if (!started) {
      throw new IllegalStateException("no picture has been encoded yet");
    }
    return encoder.reconstruction().copy();
  }
}
