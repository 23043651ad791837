package io.mend264.tools.internal.common;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.mend264.codec.FieldOrder;
import io.mend264.core.ChromaFormat;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames as Y4M or as headerless planes. Rows go straight from the picture into the buffer
 * that the system writes from, and each frame is flushed whole, for a live reader.
 */
public final class RawVideoWriter implements Closeable {
  /** It holds the longest row, and stays in the processor's cache. */
  private static final int BUFFER_BYTES = 1 << 18;

  private static final byte[] FRAME_MARKER = "FRAME\n".getBytes(US_ASCII);

  private final WritableByteChannel out;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final @Nullable VideoInfo y4m;
  private @Nullable Size size;

  private RawVideoWriter(OutputStream out, @Nullable VideoInfo y4m) {
    this.out = Channels.newChannel(out);
    this.y4m = y4m;
  }

  /**
   * Returns a writer of bare planes, in which each frame has its own size and format, and wide
   * samples take two bytes, low byte first. It closes {@code out}.
   */
  public static RawVideoWriter i420(OutputStream out) {
    return new RawVideoWriter(out, null);
  }

  /**
   * Returns a writer of Y4M, whose frames must all have one size and one {@linkplain
   * PixelFormat#forY4m format that Y4M has}. It closes {@code out}.
   */
  public static RawVideoWriter y4m(OutputStream out, VideoInfo info) {
    return new RawVideoWriter(out, info);
  }

  /** Writes a progressive frame, without keeping it. */
  public void write(Frame frame) throws IOException {
    write(SampleFrame.of(frame), FieldOrder.PROGRESSIVE);
  }

  /** Writes a frame, without keeping it. Y4M states the field order of the first one. */
  public void write(SampleFrame frame, FieldOrder order) throws IOException {
    if (y4m != null) {
      Size own = new Size(frame.width(), frame.height());
      if (size == null) {
        size = own;
        buffer.put(header(frame, order, y4m).getBytes(US_ASCII));
      } else if (!size.equals(own)) {
        throw new IOException(
            "the size changes from " + size + " to " + own + "; write .yuv instead");
      }
      buffer.put(FRAME_MARKER);
    }
    for (SamplePlane plane : frame.planes()) {
      write(plane);
    }
    flush();
  }

  private void write(SamplePlane plane) throws IOException {
    int width = plane.width();
    int rowBytes = plane.isWide() ? 2 * width : width;
    for (int y = 0; y < plane.height(); y++) {
      if (buffer.remaining() < rowBytes) {
        flush();
      }
      int start = plane.offset() + y * plane.stride();
      if (plane.isWide()) {
        buffer.asShortBuffer().put(plane.shorts(), start, width);
        buffer.position(buffer.position() + rowBytes);
      } else {
        buffer.put(plane.bytes(), start, width);
      }
    }
  }

  private void flush() throws IOException {
    buffer.flip();
    while (buffer.hasRemaining()) {
      out.write(buffer);
    }
    buffer.clear();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static String header(SampleFrame frame, FieldOrder order, VideoInfo info) {
    String scan =
        switch (order) {
          case PROGRESSIVE -> "p";
          case TOP_FIRST -> "t";
          case BOTTOM_FIRST -> "b";
        };
    return ("YUV4MPEG2 W" + frame.width() + " H" + frame.height())
        + (" F" + info.rateNumerator() + ":" + info.rateDenominator())
        + (" I" + scan + " A" + info.aspectWidth() + ":" + info.aspectHeight())
        + (" C" + colourSpace(PixelFormat.of(frame, VideoInfo.BT601)))
        + (" XCOLORRANGE=" + (info.fullRange() ? "FULL" : "LIMITED") + "\n");
  }

  /** H.264 sites chroma as MPEG-2 does unless the stream says otherwise. */
  private static String colourSpace(PixelFormat format) {
    String chroma = format.chroma().label().replace(":", "");
    if (format.isWide()) {
      return chroma + "p" + format.lumaDepth();
    }
    return format.chroma() == ChromaFormat.YUV420 ? "420mpeg2" : chroma;
  }
}
