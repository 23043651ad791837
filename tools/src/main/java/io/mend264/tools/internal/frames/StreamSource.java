package io.mend264.tools.internal.frames;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The pictures of an H.264 stream, decoded with the default concealment. */
final class StreamSource implements FrameSource {
  private final VideoReader reader;
  private final VideoInfo info;
  private @Nullable DecodedPicture first;

  private StreamSource(VideoReader reader, DecodedPicture first) throws IOException {
    this.reader = reader;
    this.first = first;
    this.info = VideoInfo.of(first.format(), reader.source());
  }

  static FrameSource open(UnitSource source) throws IOException {
    VideoReader reader = VideoReader.open(source, DecoderOptions.defaults());
    try {
      DecodedPicture first = reader.next();
      if (first == null) {
        throw StreamInput.noPictures();
      }
      return new StreamSource(reader, first);
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  @Override
  public @Nullable Frame next() throws IOException {
    try (DecodedPicture picture = first != null ? first : reader.next()) {
      first = null;
      return picture == null ? null : picture.frame().copy();
    }
  }

  @Override
  public @Nullable SampleFrame nextSamples() throws IOException {
    try (DecodedPicture picture = first != null ? first : reader.next()) {
      first = null;
      return picture == null ? null : picture.samples().copy();
    }
  }

  @Override
  public VideoInfo info() {
    return info;
  }

  @Override
  public double progress() {
    return Progress.share(reader.source());
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
