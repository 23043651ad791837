package io.mend264.streams.internal.mp4;

import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The video samples that a movie fragment box lists. */
final class Fragment implements Samples {
  private static final int HAS_BASE_OFFSET = 0x1;
  private static final int HAS_DESCRIPTION = 0x2;
  private static final int HAS_DEFAULT_DURATION = 0x8;
  private static final int HAS_DEFAULT_SIZE = 0x10;
  private static final int BASE_IS_FRAGMENT = 0x20000;

  private static final int HAS_DATA_OFFSET = 0x1;
  private static final int HAS_FIRST_FLAGS = 0x4;
  private static final int HAS_DURATION = 0x100;
  private static final int HAS_SIZE = 0x200;
  private static final int HAS_FLAGS = 0x400;
  private static final int HAS_DELAY = 0x800;
  private static final int PER_SAMPLE = HAS_DURATION | HAS_SIZE | HAS_FLAGS | HAS_DELAY;

  private final Movie movie;
  private final long position;
  private final Iterator<Box> tracks;
  private Iterator<Box> runs = Collections.emptyIterator();
  private Movie.Defaults defaults;
  private Fields run;
  private int runFlags;
  private long leftInRun;
  private boolean video;
  private boolean sawRun;
  private boolean damaged;
  private long base;
  private long offset;
  private long decodeTime;

  /** Reads the box at {@code position}; without a time of its own it begins at the given one. */
  Fragment(Movie movie, Box fragment, long position, long decodeTime) throws IOException {
    this.movie = movie;
    this.position = position;
    this.offset = position;
    this.decodeTime = decodeTime;
    this.tracks = fragment.children().iterator();
    this.defaults = movie.defaults(movie.trackId());
    this.run = fragment.fields();
  }

  @Override
  public @Nullable Sample next() throws IOException {
    while (true) {
      if (leftInRun > 0) {
        Sample sample = readSample();
        if (video) {
          return sample;
        }
      } else if (runs.hasNext()) {
        beginRun(runs.next());
      } else if (tracks.hasNext()) {
        beginTrack(tracks.next());
      } else {
        return null;
      }
    }
  }

  private void beginTrack(Box track) throws IOException {
    if (!track.type().equals("traf")) {
      return;
    }
    Fields header = track.find("tfhd").fields();
    int flags = (int) header.u32();
    long id = header.u32();
    video = id == movie.trackId();
    damaged |= id == 0;
    if ((flags & HAS_BASE_OFFSET) != 0) {
      offset = header.read(8) & (-1L >>> 8);
    } else if ((flags & BASE_IS_FRAGMENT) != 0) {
      offset = position;
    }
    base = offset;
    Movie.Defaults usual = movie.defaults(id);
    defaults =
        new Movie.Defaults(
            (flags & HAS_DESCRIPTION) != 0 ? header.u32() : usual.description(),
            (flags & HAS_DEFAULT_DURATION) != 0 ? header.u32() : usual.duration(),
            (flags & HAS_DEFAULT_SIZE) != 0 ? header.u32() : usual.size());
    Fields time = track.find("tfdt").fields();
    if (video && time.has(8)) {
      decodeTime = time.read(time.timeSize());
    }
    runs = track.children().iterator();
  }

  private void beginRun(Box box) throws IOException {
    if (!box.type().equals("trun")) {
      return;
    }
    sawRun = true;
    run = box.fields();
    runFlags = (int) run.u32();
    leftInRun = run.u32();
    if ((runFlags & HAS_DATA_OFFSET) != 0) {
      offset = base + (int) run.u32();
    }
    field(HAS_FIRST_FLAGS, 0);
    // A run without entries can claim any count, so it must not be walked for nothing.
    if ((runFlags & PER_SAMPLE) == 0 && (!video || defaults.size() == 0)) {
      offset += leftInRun * defaults.size();
      damaged |= video && leftInRun > 0;
      leftInRun = 0;
    }
  }

  private Sample readSample() throws IOException {
    long duration = field(HAS_DURATION, defaults.duration());
    long size = field(HAS_SIZE, defaults.size());
    field(HAS_FLAGS, 0);
    int delay = (int) field(HAS_DELAY, 0);
    Sample sample = new Sample(offset, size, decodeTime + delay, defaults.description(), true);
    offset += size;
    decodeTime += video ? duration : 0;
    leftInRun--;
    if (leftInRun > 0 && !run.has(4 * Integer.bitCount(runFlags & PER_SAMPLE))) {
      damaged = true;
      leftInRun = 0;
    }
    return sample;
  }

  private long field(int flag, long otherwise) throws IOException {
    return (runFlags & flag) != 0 ? run.u32() : otherwise;
  }

  @Override
  public boolean isComplete() {
    return sawRun && !damaged;
  }

  @Override
  public long decodeTime() {
    return decodeTime;
  }
}
