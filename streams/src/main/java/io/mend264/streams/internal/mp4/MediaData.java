package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.mp4.SampleIndex.Sample;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.UnitChain;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.MediaSample;
import java.io.IOException;

/**
 * Reads samples where the index says they are. Where they are not, because the index is damaged or
 * bytes are missing from the file, it follows the units' own lengths until the two agree again.
 */
final class MediaData {
  /** Larger samples are read unit by unit, so that a false size cannot fill the memory. */
  private static final int MAX_CHECKED = 16 << 20;

  private static final int MAX_GAP = 1 << 20;

  /** What a seek backwards is charged at least: the window is filled anew. */
  private static final int SEEK_COST = 64 << 10;

  private final ByteInput input;
  private final SampleReader reader;
  private UnitChain chain;
  private long searchUntil;
  private boolean onlyVideo;
  private boolean astray;
  private boolean lossSignalled;
  private long rewound;
  private long samples;

  /** After the current search, the bytes up to this position are searched too. */
  private long thenUntil;

  MediaData(ByteInput input, VideoAssembler video) {
    this.input = input;
    this.reader = new SampleReader(video);
    this.chain = newChain();
  }

  SampleReader reader() {
    return reader;
  }

  /** What lies between the units of a damaged sample has the sample's note, or is other tracks'. */
  private UnitChain newChain() {
    UnitChain created = reader.chain(input);
    created.explainStrayBytes("");
    return created;
  }

  /** Forgets the search that was going on, because the input has been moved. */
  void restart() {
    chain = newChain();
    searchUntil = 0;
    thenUntil = 0;
    astray = false;
    rewound = 0;
    samples = 0;
  }

  /**
   * Begins to search a sample from which bytes are missing, up to where the next intact one is.
   *
   * @param losesMore whether further samples lay between the two
   */
  void readUpTo(Sample sample, Stamp stamp, long resume, boolean losesMore) throws IOException {
    long size = Math.min(sample.size(), resume - sample.offset());
    if (size <= 0 || !read(sample.at(sample.offset(), size), stamp)) {
      reader.signalLoss();
    }
    thenUntil = losesMore ? resume : 0;
  }

  void configure(AvcConfig config) {
    reader.configure(config);
    chain = newChain();
  }

  /** Returns whether the last sample was not where, or not what, the index said. */
  boolean isAstray() {
    return astray;
  }

  /** Reads an intact sample, or begins a search of a damaged one. Returns false if out of reach. */
  boolean read(Sample sample, Stamp stamp) throws IOException {
    // No sample is this small, so an index that runs so far ahead of the file lists nothing real.
    if (++samples > input.position() / 4 + SEEK_COST) {
      return false;
    }
    long gap = sample.offset() - input.position();
    // A sample a little ahead is checked from here, so that a search can still begin before it.
    if (gap < 0 ? !astray : gap > MAX_GAP) {
      if (!moveTo(sample.offset())) {
        return false;
      }
      gap = 0;
    }
    boolean recognised = false;
    if (gap >= 0) {
      boolean whole =
          input.request((int) (gap + Math.min(sample.size(), MAX_CHECKED)))
              && sample.size() <= MAX_CHECKED;
      int from = input.start() + (int) gap;
      if (whole && reader.isIntact(input.array(), from, from + (int) sample.size())) {
        reader.readIntact(input.array(), from, from + (int) sample.size(), stamp);
        input.skip(gap + sample.size());
        chain.noteLength(sample.size());
        astray = false;
        return true;
      }
      recognised = (gap == 0 || !astray) && reader.beginsWithUnit(input.array(), from, input.end());
    }
    if (!recognised && (!astray || (gap >= 0 && !lossSignalled))) {
      reader.signalLoss();
    }
    lossSignalled = !recognised && (!astray || gap >= 0 || lossSignalled);
    if (input.request(1)) {
      reader.noteBrokenSample();
    }
    search(sample.end());
    if (recognised) {
      input.skip(gap);
      chain.expectUnit();
      reader.setStamp(stamp);
      onlyVideo = sample.exact() && sample.size() <= MAX_CHECKED;
    }
    astray = true;
    return input.request(1);
  }

  /** Going back is rationed, so that an index which lists the same bytes again stays linear. */
  private boolean moveTo(long offset) throws IOException {
    long back = input.position() - offset;
    if (back > 0) {
      rewound += Math.max(back, SEEK_COST);
      if (offset < 0 || !input.isSeekable() || rewound > 4 * input.size() + SEEK_COST) {
        return false;
      }
    } else if (input.isSeekable() && offset >= input.size()) {
      return false;
    }
    input.seek(offset);
    return input.request(1);
  }

  /** Begins to search for units from the input's position up to a boundary. */
  private void search(long boundary) {
    searchUntil = boundary;
    onlyVideo = false;
    reader.setStamp(Stamp.at(MediaSample.NO_TIME));
  }

  /** Goes on with the current search, and returns false if there is none. */
  boolean continueSearch() throws IOException {
    if (chain.step(searchUntil, onlyVideo)) {
      return true;
    }
    searchUntil = 0;
    if (thenUntil > 0) {
      reader.signalLoss();
      search(thenUntil);
      thenUntil = 0;
      return true;
    }
    return false;
  }
}
