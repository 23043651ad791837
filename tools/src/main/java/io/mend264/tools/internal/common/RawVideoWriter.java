package io.mend264.tools.internal.common;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes frames as Y4M or as headerless I420. Each frame is flushed whole, for a live reader. */
public final class RawVideoWriter implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final byte[] FRAME_MARKER = "FRAME\n".getBytes(US_ASCII);

  private final OutputStream out;
  private final @Nullable VideoInfo y4m;
  private @Nullable Size size;

  private RawVideoWriter(OutputStream out, @Nullable VideoInfo y4m) {
    this.out = new BufferedOutputStream(out, BUFFER_BYTES);
    this.y4m = y4m;
  }

  /** Returns a writer of I420, in which each frame has its own size. It closes {@code out}. */
  public static RawVideoWriter i420(OutputStream out) {
    return new RawVideoWriter(out, null);
  }

  /** Returns a writer of Y4M, whose frames must all have one size. It closes {@code out}. */
  public static RawVideoWriter y4m(OutputStream out, VideoInfo info) {
    return new RawVideoWriter(out, info);
  }

  /** Writes a frame, without keeping it. */
  public void write(Frame frame) throws IOException {
    if (y4m != null) {
      if (size == null) {
        size = Size.of(frame);
        out.write(header(size, y4m).getBytes(US_ASCII));
      } else if (!size.fits(frame)) {
        throw new IOException(
            "the size changes from " + size + " to " + Size.of(frame) + "; write .yuv instead");
      }
      out.write(FRAME_MARKER);
    }
    for (Plane plane : frame.planes()) {
      for (int y = 0; y < plane.height(); y++) {
        out.write(plane.data(), plane.offset() + y * plane.stride(), plane.width());
      }
    }
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /** H.264 sites chroma as MPEG-2 does unless the stream says otherwise. */
  private static String header(Size size, VideoInfo info) {
    return ("YUV4MPEG2 W" + size.width() + " H" + size.height())
        + (" F" + info.rateNumerator() + ":" + info.rateDenominator())
        + (" Ip A" + info.aspectWidth() + ":" + info.aspectHeight())
        + (" C420mpeg2 XCOLORRANGE=" + (info.fullRange() ? "FULL" : "LIMITED") + "\n");
  }
}
