package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Samples;

/**
 * Brings the lines that a row of macroblocks will need into the cache. Blocks walk across dozens of
 * lines at once, which the processor cannot foresee, and would wait for each in turn; reading one
 * byte of every cache line in memory order lets it fetch them all together.
 */
final class Prefetcher {
  private static final int CACHE_LINE = 64;

  /** Vectors and filter taps reach below the row; what lies above was fetched for the last one. */
  private static final int LINES_AHEAD = 8;

  /** Keeps the JIT from dropping the reads. */
  @SuppressWarnings("UnusedVariable")
  private int sum;

  /** Fetches a row's own lines, and the same place in the first reference of each list. */
  void fetchRow(CodedPicture picture, int row) {
    int columns = picture.macroblocks.columns;
    int middle = row * columns + columns / 2;
    if (!picture.macroblocks.isPresent(middle)) {
      return;
    }
    fetch(picture.frame.samples, 16 * row);
    for (int list = 0; list < 2; list++) {
      int[] slots = picture.sliceOf(middle).list(list).slots();
      if (slots.length > 0 && slots[0] >= 0) {
        fetch(picture.references.get(slots[0]).samples, 16 * row + LINES_AHEAD);
        fetch(picture.frame.motion.vectors[list], 16 * row * columns, 16 * columns);
      }
    }
  }

  private void fetch(int[] vectors, int from, int count) {
    int read = 0;
    for (int at = from; at < from + count; at += CACHE_LINE / Integer.BYTES) {
      read += vectors[at];
    }
    sum += read;
  }

  private void fetch(Samples samples, int line) {
    fetch(samples.planes[0], line, 16);
    fetch(samples.planes[1], line * samples.chromaHeight / 16, samples.chromaHeight);
    fetch(samples.planes[2], line * samples.chromaHeight / 16, samples.chromaHeight);
  }

  private void fetch(Surface plane, int firstLine, int lines) {
    int read = 0;
    for (int y = firstLine; y < firstLine + lines; y++) {
      int start = plane.at(0, y);
      read +=
          plane.wide
              ? touch(plane.shorts, start, start + plane.width)
              : touch(plane.bytes, start, start + plane.width);
    }
    sum += read;
  }

  private static int touch(byte[] samples, int from, int to) {
    int read = 0;
    for (int at = from; at < to; at += CACHE_LINE) {
      read += samples[at];
    }
    return read;
  }

  private static int touch(short[] samples, int from, int to) {
    int read = 0;
    for (int at = from; at < to; at += CACHE_LINE / Short.BYTES) {
      read += samples[at];
    }
    return read;
  }
}
