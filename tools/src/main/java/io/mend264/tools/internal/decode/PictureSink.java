package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.tools.internal.common.Messages;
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

  /** Returns a sink whose failures name its output, which the system's own messages do not. */
  default PictureSink named(String output) {
    return of(
        picture -> {
          try {
            write(picture);
          } catch (IOException e) {
            throw failure(output, e);
          }
        },
        () -> {
          try {
            close();
          } catch (IOException e) {
            throw failure(output, e);
          }
        });
  }

  private static IOException failure(String output, IOException cause) {
    return new IOException("cannot write " + output + ": " + Messages.describe(cause), cause);
  }
}
