package io.mend264.tools.internal.compare;

import io.mend264.core.SampleFrame;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.Resampler;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One side of a comparison, with the picture that it has come to. */
final class ComparedInput implements Closeable {
  private final Path path;
  private final FrameSource source;
  private @Nullable SampleFrame picture;

  /**
   * Opens an input and reads its first picture. Raw video whose size or format is not given takes
   * that of the other side, if that is open.
   */
  ComparedInput(
      Path path, @Nullable Size size, @Nullable PixelFormat format, @Nullable ComparedInput other)
      throws IOException {
    this.path = path;
    Size rawSize = size;
    PixelFormat rawFormat = format == null ? PixelFormat.I420 : format;
    if (other != null && FrameSource.isRaw(path)) {
      rawSize = size == null && Size.inName(path) == null ? other.size() : size;
      if (format == null && !other.format().equals(rawFormat)) {
        rawFormat = other.format();
        Messages.warn(
            (path + " is read as " + rawFormat + ", like " + other.path)
                + "; if it has another format, give --pixel-format");
      }
    }
    source = FrameSource.open(path, rawSize, rawFormat);
    try {
      if (!advance()) {
        throw new IOException(path + " holds no picture; check the file");
      }
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Goes on to the next picture, and returns whether there is one. */
  boolean advance() throws IOException {
    picture = source.nextSamples();
    return hasPicture();
  }

  boolean hasPicture() {
    return picture != null;
  }

  Path path() {
    return path;
  }

  double progress() {
    return source.progress();
  }

  Size size() {
    return new Size(picture().width(), picture().height());
  }

  PixelFormat format() {
    return PixelFormat.of(picture(), source.info().matrix());
  }

  /** Returns the conversion of the present picture to a format, to be done on any thread. */
  Supplier<SampleFrame> as(PixelFormat common) {
    SampleFrame samples = picture();
    PixelFormat own = format();
    boolean fullRange = source.info().fullRange();
    return () -> Resampler.convert(samples, own, common, fullRange);
  }

  private SampleFrame picture() {
    return Objects.requireNonNull(picture);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
