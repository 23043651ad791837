package io.mend264.tools.internal.frames;

import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.streams.UnitSource;
import io.mend264.tools.internal.common.NumberedFiles;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.image.ImageFiles;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The frames of a video or an image, whatever holds them. */
public interface FrameSource extends Closeable {
  /**
   * Returns the next frame as 8-bit 4:2:0, for the caller to keep and change, or null at the end.
   */
  @Nullable Frame next() throws IOException;

  /** Returns the same in the source's own format, which is RGB if the matrix of its info is 0. */
  default @Nullable SampleFrame nextSamples() throws IOException {
    Frame frame = next();
    return frame == null ? null : SampleFrame.of(frame);
  }

  /** Returns the rate, aspect ratio and range. */
  VideoInfo info();

  /** Returns the share of the input that has been read, from 0 to 1, or NaN if unknown. */
  double progress();

  /**
   * Opens Y4M, an image, numbered images ({@code %d}), or any stream that the decoder reads, told
   * apart by content. Raw I420 needs {@code rawSize} or a size in its name, and is known by the
   * extension .yuv or by holding a whole number of such pictures. {@code -} is standard input. A
   * colour image becomes full-range BT.601; a grey one keeps its samples as luma.
   */
  static FrameSource open(Path input, @Nullable Size rawSize) throws IOException {
    return open(input, rawSize, PixelFormat.I420);
  }

  /** Returns whether a file's name says that it holds planes without a header. */
  static boolean isRaw(Path input) {
    return List.of("yuv", "i420").contains(UserFiles.extension(input));
  }

  /** Opens the same kinds, with another format for raw video. */
  static FrameSource open(Path input, @Nullable Size rawSize, PixelFormat rawFormat)
      throws IOException {
    Optional<NumberedFiles> series = NumberedFiles.of(input);
    if (series.isPresent() && !Files.exists(input)) {
      return ImageSource.numbered(series.get());
    }
    boolean standard = UserFiles.isStandardStream(input);
    if (!standard) {
      UserFiles.requireReadable(input);
    }
    String name = standard ? "standard input" : input.toString();
    long length = !standard && Files.isRegularFile(input) ? Files.size(input) : -1;
    InputStream in = new BufferedInputStream(standard ? System.in : UserFiles.openInput(input));
    try {
      in.mark(ImageFiles.SIGNATURE_BYTES);
      byte[] head = in.readNBytes(ImageFiles.SIGNATURE_BYTES);
      in.reset();
      if (RawVideoReader.isY4m(head)) {
        return RawVideoReader.y4m(in, name, length);
      }
      if (isRaw(input)) {
        Size size = rawSize != null ? rawSize : Size.inName(input);
        if (size == null) {
          throw new UsageException(name + " is raw video, which has no header; give --size WxH");
        }
        return RawVideoReader.planes(in, name, length, size, rawFormat);
      }
      if (ImageFiles.isImage(head)) {
        try (in) {
          return ImageSource.single(ImageFiles.decode(in.readAllBytes(), name));
        }
      }
      if (rawSize != null && (length < 0 || length % rawFormat.bytes(rawSize) == 0)) {
        return RawVideoReader.planes(in, name, length, rawSize, rawFormat);
      }
      if (length < 0) {
        return StreamSource.open(UnitSource.open(in));
      }
      in.close();
      return StreamSource.open(UnitSource.open(input));
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }
}
