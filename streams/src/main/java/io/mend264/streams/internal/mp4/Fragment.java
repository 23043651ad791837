package io.mend264.streams.internal.mp4;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The samples that a movie fragment box lists, track by track. */
final class Fragment {
  private static final int HAS_BASE_OFFSET = 0x1;
  private static final int HAS_DESCRIPTION = 0x2;
  private static final int HAS_DEFAULT_DURATION = 0x8;
  private static final int HAS_DEFAULT_SIZE = 0x10;
  private static final int HAS_DEFAULT_FLAGS = 0x20;
  private static final int BASE_IS_FRAGMENT = 0x20000;

  private static final int HAS_DATA_OFFSET = 0x1;
  private static final int HAS_FIRST_FLAGS = 0x4;
  private static final int HAS_DURATION = 0x100;
  private static final int HAS_SIZE = 0x200;
  private static final int HAS_FLAGS = 0x400;
  private static final int HAS_DELAY = 0x800;
  private static final int PER_SAMPLE = HAS_DURATION | HAS_SIZE | HAS_FLAGS | HAS_DELAY;
  private static final int IS_NOT_KEY = 0x10000;

  /** A run without entries can claim any count, so the samples that are held need a limit. */
  private static final int MAX_SAMPLES = 1 << 17;

  private final Movie movie;
  private final long position;
  private final Map<Long, Long> decodeTimes;
  private final Map<Long, List<SampleIndex.Sample>> samples = new HashMap<>();
  private boolean sawRun;
  private boolean damaged;
  private long offset;
  private long room;

  /**
   * Reads the box at {@code position}.
   *
   * @param decodeTimes where each track's last fragment ended, which is brought up to date
   * @param room how many samples the bytes after the box can hold at most
   */
  Fragment(Movie movie, Box fragment, long position, Map<Long, Long> decodeTimes, long room)
      throws IOException {
    this.movie = movie;
    this.position = position;
    this.offset = position;
    this.decodeTimes = decodeTimes;
    this.room = Math.min(room, MAX_SAMPLES);
    for (Box child : fragment.children()) {
      if (child.type().equals("traf")) {
        readTrack(child);
      }
    }
  }

  private void readTrack(Box track) throws IOException {
    Fields header = track.find("tfhd").fields();
    int flags = (int) header.u32();
    long id = header.u32();
    MovieTrack other =
        movie.others.stream().filter(known -> known.id == id).findFirst().orElse(null);
    damaged |= id == 0;
    if ((flags & HAS_BASE_OFFSET) != 0) {
      offset = header.read(8) & (-1L >>> 8);
    } else if ((flags & BASE_IS_FRAGMENT) != 0) {
      offset = position;
    }
    Movie.Defaults usual = movie.defaults(id);
    Movie.Defaults defaults =
        new Movie.Defaults(
            field(header, flags & HAS_DESCRIPTION, usual.description()),
            field(header, flags & HAS_DEFAULT_DURATION, usual.duration()),
            field(header, flags & HAS_DEFAULT_SIZE, usual.size()),
            field(header, flags & HAS_DEFAULT_FLAGS, usual.flags()));
    Fields stated = track.find("tfdt").fields();
    long time = stated.has(8) ? stated.read(stated.timeSize()) : decodeTimes.getOrDefault(id, 0L);
    boolean packed =
        other != null && other.description(1).packing().bytes() > 0 && defaults.duration() == 1;
    List<SampleIndex.Sample> listed = samples.computeIfAbsent(id, unused -> new ArrayList<>());
    long base = offset;
    for (Box child : track.children()) {
      if (child.type().equals("trun")) {
        time = readRun(child.fields(), base, defaults, packed, time, listed);
      }
    }
    if (other != null || id == movie.video.id) {
      decodeTimes.put(id, time);
    }
  }

  /** Lists a run's samples from a decoding time on, and returns the time after them. */
  private long readRun(
      Fields run,
      long base,
      Movie.Defaults defaults,
      boolean packed,
      long firstTime,
      List<SampleIndex.Sample> listed)
      throws IOException {
    sawRun = true;
    int flags = (int) run.u32();
    long left = run.u32();
    if ((flags & HAS_DATA_OFFSET) != 0) {
      offset = base + (int) run.u32();
    }
    long sampleFlags = field(run, flags & HAS_FIRST_FLAGS, defaults.flags());
    int entrySize = 4 * Integer.bitCount(flags & PER_SAMPLE);
    long time = firstTime;
    while (left > 0 && room > 0 && run.has(entrySize) && (entrySize > 0 || defaults.size() > 0)) {
      long count = packed && entrySize == 0 ? Math.min(left, Packing.MAX_RUN) : 1;
      long duration = count * field(run, flags & HAS_DURATION, defaults.duration());
      long size = count * field(run, flags & HAS_SIZE, defaults.size());
      boolean key = (field(run, flags & HAS_FLAGS, sampleFlags) & IS_NOT_KEY) == 0;
      int delay = (int) field(run, flags & HAS_DELAY, 0);
      listed.add(
          new SampleIndex.Sample(
              offset, size, time, delay, duration, defaults.description(), key, true));
      sampleFlags = defaults.flags();
      offset += size;
      time += duration;
      left -= count;
      room--;
    }
    damaged |= left > 0;
    return time;
  }

  private static long field(Fields fields, int present, long otherwise) throws IOException {
    return present != 0 ? fields.u32() : otherwise;
  }

  /** Returns the number of samples of all tracks. */
  long count() {
    return samples.values().stream().mapToLong(List::size).sum();
  }

  /** Returns a track's samples. */
  SampleIndex samples(MovieTrack track) {
    SampleIndex listed = SampleIndex.of(samples.getOrDefault(track.id, List.of()));
    return new SampleIndex() {
      @Override
      public @Nullable Sample next() throws IOException {
        return listed.next();
      }

      @Override
      public boolean isComplete() {
        return sawRun && !damaged;
      }
    };
  }
}
