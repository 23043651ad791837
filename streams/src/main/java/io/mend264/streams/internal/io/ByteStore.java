package io.mend264.streams.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Bytes that can be read in any order, as those of a file can. */
public interface ByteStore extends Closeable {
  /** Reads some bytes from an offset, and returns how many, or -1 at the end. */
  int read(ByteBuffer target, long offset) throws IOException;

  /** Returns the number of bytes. */
  long size() throws IOException;

  /** Returns the bytes of a file, which is closed with them. */
  static ByteStore of(FileChannel file) {
    return new ByteStore() {
      @Override
      public int read(ByteBuffer target, long offset) throws IOException {
        return file.read(target, offset);
      }

      @Override
      public long size() throws IOException {
        return file.size();
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
