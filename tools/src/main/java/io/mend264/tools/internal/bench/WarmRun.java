package io.mend264.tools.internal.bench;

import com.sun.management.ThreadMXBean;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.Size;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The speed and allocation of a decoder that has been running for a while: the second half of a
 * stream, after the whole of it has been decoded once.
 */
record WarmRun(long pictures, Size size, double picturesPerSecond, double bytesPerPicture) {
  static WarmRun measure(Path stream, DecoderOptions options) throws IOException {
    long pictures = 0;
    Size size = null;
    try (VideoReader reader = VideoReader.open(stream, options)) {
      for (DecodedPicture picture : reader) {
        size = size == null ? Size.of(picture.frame()) : size;
        pictures++;
      }
    }
    if (size == null) {
      throw new IOException("the stream holds no picture; check the file");
    }
    try (VideoReader reader = VideoReader.open(stream, options)) {
      skip(reader, pictures / 2);
      long timed = pictures - pictures / 2;
      long bytes = allocatedBytes();
      long start = System.nanoTime();
      skip(reader, timed);
      double seconds = (System.nanoTime() - start) / 1e9;
      return new WarmRun(
          pictures, size, timed / seconds, (double) (allocatedBytes() - bytes) / timed);
    }
  }

  private static void skip(VideoReader reader, long pictures) throws IOException {
    for (long i = 0; i < pictures; i++) {
      DecodedPicture picture = reader.next();
      if (picture != null) {
        picture.close();
      }
    }
  }

  private static long allocatedBytes() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
