package io.mend264.streams.internal.mp4;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The samples that a movie box lists. Its tables are read as they are needed and never held. */
final class SampleTable implements Samples {
  private static final long NO_CHUNK = Long.MAX_VALUE / 2;

  private final Fields sizes;
  private final Fields offsets;
  private final Fields chunkRuns;
  private final Runs durations;
  private final Runs delays;
  private final int offsetSize;
  private final long fixedSize;
  private final boolean present;
  private long samplesLeft;
  private long chunk;
  private long nextRunChunk;
  private long samplesPerChunk;
  private long description = 1;
  private long leftInChunk;
  private long offset;
  private long nextOffset;
  private long decodeTime;

  SampleTable(Box table) throws IOException {
    Box wide = table.find("co64");
    offsetSize = wide.isEmpty() ? 4 : 8;
    offsets = (wide.isEmpty() ? table.find("stco") : wide).after(8).fields();
    sizes = table.find("stsz").after(4).fields();

    fixedSize = sizes.u32();
    samplesLeft = sizes.u32();
    present = samplesLeft > 0;
    chunkRuns = table.find("stsc").after(8).fields();
    durations = new Runs(table.find("stts"));
    delays = new Runs(table.find("ctts"));
    nextRunChunk = chunkRuns.u32();
    nextOffset = readOffset();
  }

  @Override
  public @Nullable Sample next() throws IOException {
    if (samplesLeft == 0 || (fixedSize == 0 && !sizes.has(4))) {
      return null;
    }
    while (leftInChunk == 0) {
      if (nextOffset == NO_CHUNK) {
        return null;
      }
      beginChunk();
    }
    long stated = fixedSize != 0 ? fixedSize : sizes.u32();
    long size = nextOffset >= offset ? Math.min(stated, nextOffset - offset) : stated;
    Sample sample =
        new Sample(offset, size, decodeTime + delays.next(), description, size == stated);
    offset += size;
    decodeTime += Math.max(0, durations.next());
    // A damaged count of samples must not list empty ones without end.
    leftInChunk = fixedSize != 0 && size == 0 ? 0 : leftInChunk - 1;
    samplesLeft--;
    return sample;
  }

  private void beginChunk() throws IOException {
    chunk++;
    if (chunk >= nextRunChunk && chunkRuns.has(8)) {
      samplesPerChunk = chunkRuns.u32();
      description = chunkRuns.u32();
      nextRunChunk = chunkRuns.u32();
    }
    leftInChunk = samplesPerChunk;
    long stated = nextOffset;
    nextOffset = readOffset();
    // An offset that is out of line with both of its neighbours is damaged; the chunk's units are
    // then searched for from the end of the one before.
    boolean outOfLine = nextOffset >= offset && (stated < offset || stated > nextOffset);
    offset = outOfLine && nextOffset != NO_CHUNK ? offset : stated;
  }

  private long readOffset() throws IOException {
    return offsets.has(offsetSize) ? offsets.read(offsetSize) & (-1L >>> 8) : NO_CHUNK;
  }

  @Override
  public boolean isComplete() {
    return present && samplesLeft == 0;
  }

  @Override
  public long decodeTime() {
    return decodeTime;
  }

  /** A run-length table of signed values, whose last value goes on for ever. */
  private static final class Runs {
    private final Fields fields;
    private long left;
    private int value;

    Runs(Box box) {
      fields = box.after(8).fields();
    }

    int next() throws IOException {
      while (left <= 0 && fields.has(8)) {
        left = fields.u32();
        value = (int) fields.u32();
      }
      left--;
      return value;
    }
  }
}
