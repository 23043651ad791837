package io.mend264.tools.internal.frames;

import io.mend264.core.Frame;
import io.mend264.tools.internal.common.NumberedFiles;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** One image, or a numbered series of them, as frames. */
final class ImageSource implements FrameSource {
  private static final VideoInfo INFO = new VideoInfo(25, 1, 1, 1, true, VideoInfo.BT601);

  private final Loader loader;
  private final int count;
  private int position;

  private ImageSource(Loader loader, int count) {
    this.loader = loader;
    this.count = count;
  }

  static ImageSource single(StillImage image) {
    return new ImageSource(index -> image, 1);
  }

  /** The series starts at 0 or 1 and ends before the first missing number. */
  static ImageSource numbered(NumberedFiles files) throws IOException {
    long first = Files.exists(files.get(0)) ? 0 : 1;
    UserFiles.requireReadable(files.get(first));
    int count = 1;
    while (Files.exists(files.get(first + count))) {
      count++;
    }
    return new ImageSource(index -> ImageFiles.read(files.get(first + index)), count);
  }

  @Override
  public @Nullable Frame next() throws IOException {
    return position < count ? loader.load(position++).toFrame() : null;
  }

  @Override
  public VideoInfo info() {
    return INFO;
  }

  @Override
  public double progress() {
    return (double) position / count;
  }

  @Override
  public void close() {}

  private interface Loader {
    StillImage load(int index) throws IOException;
  }
}
