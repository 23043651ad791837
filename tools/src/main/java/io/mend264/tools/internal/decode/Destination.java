package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.VideoFormat;
import io.mend264.streams.FrameRate;
import io.mend264.streams.PictureImages;
import io.mend264.streams.UnitSource;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.NumberedFiles;
import io.mend264.tools.internal.common.RawVideoWriter;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.Terminal;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.common.WorkerPool;
import io.mend264.tools.internal.image.AwtImages;
import io.mend264.tools.internal.image.ImageFiles;
import java.awt.image.BufferedImage;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The output that the user named. It is checked at once but opened only for the first picture, so
 * an unusable input leaves an existing file as it was.
 */
final class Destination {
  private enum Kind {
    NOTHING,
    STANDARD_OUTPUT,
    I420,
    Y4M,
    MP4,
    IMAGES
  }

  private final Path path;
  private final Kind kind;
  private final @Nullable FrameRate rate;
  private final StreamInput input;
  private final boolean deinterlace;

  /** A rate overrules the timing of the source. */
  Destination(Path path, StreamInput input, @Nullable FrameRate rate, boolean deinterlace)
      throws IOException {
    this.deinterlace = deinterlace;
    this.rate = rate;
    this.path = path;
    this.kind = kindOf(path);
    this.input = input;
    if (kind == Kind.STANDARD_OUTPUT) {
      if (Terminal.isStandardOutput()) {
        throw new UsageException("standard output is a terminal; pipe it to a player or a file");
      }
    } else if (kind != Kind.NOTHING) {
      input.requireWritable(path);
    }
  }

  private static Kind kindOf(Path path) {
    if (path.toString().equals("null") || path.toString().equals("/dev/null")) {
      return Kind.NOTHING;
    }
    if (UserFiles.isStandardStream(path)) {
      return Kind.STANDARD_OUTPUT;
    }
    if (ImageFiles.canWrite(path)) {
      if (NumberedFiles.of(path).isEmpty()) {
        throw new UsageException(path + NumberedFiles.NOT_NUMBERED);
      }
      return Kind.IMAGES;
    }
    return switch (UserFiles.extension(path)) {
      case "yuv" -> Kind.I420;
      case "y4m" -> Kind.Y4M;
      case "mp4" -> Kind.MP4;
      default ->
          throw new UsageException(
              "cannot tell the format of " + path + "; use .mp4, .y4m, .yuv, %04d.png, - or null");
    };
  }

  /** Returns the end of a sentence that says where the pictures went. */
  String describe() {
    return switch (kind) {
      case NOTHING -> "";
      case STANDARD_OUTPUT -> " to standard output";
      default -> " to " + path;
    };
  }

  /** An MP4 file looks like a whole recording, so its user must hear that it is not. */
  void warnOfDroppedAudio(UnitSource source) throws IOException {
    if (kind == Kind.MP4
        && source.tracks().stream().anyMatch(track -> track.kind() == MediaTrack.Kind.AUDIO)) {
      Messages.warn(
          "the input has audio, which 'decode' drops; 'mend264 repair' keeps it, and copies intact"
              + " pictures without encoding them again");
    }
  }

  /** Opens the output for the video that {@code source} gives and that starts with a format. */
  PictureSink open(VideoFormat format, UnitSource source, int threads) throws IOException {
    String name = kind == Kind.STANDARD_OUTPUT ? "standard output" : path.toString();
    return create(format, source, threads).named(name);
  }

  private PictureSink create(VideoFormat format, UnitSource source, int threads)
      throws IOException {
    VideoInfo info = VideoInfo.of(format, source);
    if (rate != null) {
      info = info.withRate(rate.numerator(), rate.denominator());
    }
    return switch (kind) {
      case NOTHING -> picture -> {};
      case STANDARD_OUTPUT -> y4m(new FileOutputStream(FileDescriptor.out), info, source.display());
      case Y4M -> y4m(new FileOutputStream(path.toFile()), info, source.display());
      case I420 -> {
        RawVideoWriter writer = RawVideoWriter.i420(new FileOutputStream(path.toFile()));
        yield PictureSink.of(
            picture -> writer.write(picture.samples(), picture.fieldOrder()), writer);
      }
      case MP4 -> new Mp4Sink(path, format, info, source.display(), rate == null, threads);
      case IMAGES -> new ImageSink(source.display(), threads);
    };
  }

  private PictureSink y4m(OutputStream out, VideoInfo info, DisplayData display) {
    if (display.rotationDegrees() != 0 || display.isMirrored()) {
      Messages.warn("Y4M cannot say that the video is turned; .mp4 and images show it upright");
    }
    return new Y4mSink(out, info, rate == null);
  }

  /** A class of its own, so that no other output loads AWT. */
  private final class ImageSink implements PictureSink {
    private final NumberedFiles files = NumberedFiles.of(path).orElseThrow();
    private final DisplayData display;
    private final WorkerPool pool;
    private long number;

    ImageSink(DisplayData display, int threads) {
      this.display = display;
      this.pool = new WorkerPool(threads);
    }

    @Override
    public void write(DecodedPicture picture) throws IOException {
      Path file = files.get(number++);
      input.requireWritable(file);
      BufferedImage image = PictureImages.toBufferedImage(picture, display, deinterlace);
      ImageFiles.write(AwtImages.toStill(image), file, pool.workers());
    }

    @Override
    public void close() {
      pool.close();
    }
  }
}
