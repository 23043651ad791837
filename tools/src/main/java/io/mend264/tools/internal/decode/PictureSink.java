package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import java.io.Closeable;
import java.io.IOException;

/** Where decoded pictures go. Closing it completes the output, however few pictures came. */
interface PictureSink extends Closeable {
  /** Takes the next picture in display order, without keeping it. */
  void write(DecodedPicture picture) throws IOException;

  @Override
  default void close() throws IOException {}

  /** Returns a sink that writes with one action and closes with another. */
  static PictureSink of(PictureSink writer, Closeable output) {
    return new PictureSink() {
      @Override
      public void write(DecodedPicture picture) throws IOException {
        writer.write(picture);
      }

      @Override
      public void close() throws IOException {
        output.close();
      }
    };
  }
}
