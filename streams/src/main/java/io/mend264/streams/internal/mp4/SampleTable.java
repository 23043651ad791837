package io.mend264.streams.internal.mp4;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The samples that a movie box lists. Its tables are read as they are needed and never held. */
final class SampleTable implements SampleIndex {
  private static final long NO_CHUNK = Long.MAX_VALUE / 2;

  private final Sizes sizes;
  private final Fields keys;
  private final boolean allKeys;
  private final Packing packing;
  private long number;
  private long nextKey;
  private final Fields offsets;
  private final Fields chunkRuns;
  private final Runs durations;
  private final Runs delays;
  private final int offsetSize;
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

  SampleTable(Box table, Packing stored) throws IOException {
    Box wide = table.find("co64");
    offsetSize = wide.isEmpty() ? 4 : 8;
    offsets = (wide.isEmpty() ? table.find("stco") : wide).after(8).fields();
    sizes = new Sizes(table);
    samplesLeft = sizes.count;
    allKeys = table.find("stss").isEmpty();
    keys = table.find("stss").after(8).fields();
    present = samplesLeft > 0;
    chunkRuns = table.find("stsc").after(8).fields();
    durations = new Runs(table.find("stts"));
    delays = new Runs(table.find("ctts"));
    boolean countsSamples = table.find("stts").after(12).fields().u32() == 1;
    packing = sizes.fixed != 0 && countsSamples ? stored : Packing.NONE;
    nextRunChunk = chunkRuns.u32();
    nextOffset = readOffset();
  }

  @Override
  public @Nullable Sample next() throws IOException {
    if (samplesLeft == 0 || !sizes.hasNext()) {
      return null;
    }
    while (leftInChunk == 0) {
      if (nextOffset == NO_CHUNK) {
        return null;
      }
      beginChunk();
    }
    boolean packed = packing.bytes() > 0;
    long count =
        packed
            ? Math.min(Math.min(leftInChunk, samplesLeft), Packing.MAX_RUN * packing.samples())
            : 1;
    long stated = packed ? packing.sizeOf(count) : sizes.next();
    long size = nextOffset >= offset ? Math.min(stated, nextOffset - offset) : stated;
    long duration = packed ? count : Math.max(0, durations.next());
    Sample sample =
        new Sample(
            offset,
            size,
            decodeTime,
            delays.next(),
            duration,
            description,
            isKey(),
            size == stated);
    offset += size;
    decodeTime += duration;
    // A damaged count of samples must not list empty ones without end.
    leftInChunk = sizes.fixed != 0 && size == 0 ? 0 : leftInChunk - count;
    samplesLeft -= count;
    return sample;
  }

  private boolean isKey() throws IOException {
    number++;
    while (nextKey < number && keys.has(4)) {
      nextKey = keys.u32();
    }
    return allKeys || nextKey == number;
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

  /** The sizes of an {@code stsz} box, or of its compact form {@code stz2}. */
  private static final class Sizes {
    final long fixed;
    final long count;
    private final Fields fields;
    private final int bits;
    private long heldNibble = -1;

    Sizes(Box table) throws IOException {
      Box compact = table.find("stz2");
      fields = (compact.isEmpty() ? table.find("stsz") : compact).after(4).fields();
      long first = fields.u32();
      fixed = compact.isEmpty() ? first : 0;
      bits = compact.isEmpty() ? 32 : (first & 0xff) == 4 ? 4 : (first & 0xff) == 8 ? 8 : 16;
      count = fields.u32();
    }

    boolean hasNext() {
      return fixed != 0 || heldNibble >= 0 || fields.has((bits + 7) / 8);
    }

    long next() throws IOException {
      if (fixed != 0 || bits != 4) {
        return fixed != 0 ? fixed : fields.read(bits / 8);
      }
      long pair = heldNibble >= 0 ? heldNibble << 4 : fields.read(1);
      heldNibble = heldNibble >= 0 ? -1 : pair & 0xf;
      return pair >> 4;
    }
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
