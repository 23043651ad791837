package io.mend264.streams.internal.avi;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the chunks of an AVI file, front to back. Lists are entered whatever their sizes say, so a
 * recording that was never finished reads like any other. The index is needed only after damage.
 */
public final class AviDemuxer implements RestartableDemuxer {
  static final int MAX_STREAMS = 100;

  private static final int HEADER = 8;
  private static final int LIST_HEADER = 12;
  private static final int MAX_DESCRIPTION = 256 << 10;
  private static final int SEARCH_STEP = 64 << 10;
  private static final int CHECKPOINT_DISTANCE = 4 << 20;

  /** The state at a chunk, from which a restart counts on. */
  @SuppressWarnings("ArrayRecordComponent") // Checkpoints are never compared.
  private record Checkpoint(long[] ticks, boolean counted, long lostUs) {}

  private final ByteInput input;
  private final InputFacts facts;
  private final AviTracks tracks;
  private final List<AviStream> streams = new ArrayList<>();
  private final NavigableMap<Long, Checkpoint> checkpoints = new TreeMap<>();
  private @Nullable AviIndex index;
  private long[] ticks = new long[MAX_STREAMS];
  private long listStart = -1;
  private long listEnd;
  private long fileEnd;
  private long firstWanted;

  /** Where the damage began that has not been accounted for, or -1. */
  private long damageStart = -1;

  /** False once chunks have been lost whose number no index gave. */
  private boolean counted = true;

  /** How long those chunks probably lasted. */
  private long lostUs;

  /** Reads from the input's position. */
  public AviDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.facts = sink.facts();
    this.tracks = new AviTracks(sink);
  }

  /** Returns whether the input begins with the signature. */
  public static boolean hasSignature(ByteInput input) {
    return input.hasTag(8, "AVI ") || (input.hasTag(0, "RIFF") && input.hasTag(8, "AVIX"));
  }

  /** Returns whether the next {@code probe} bytes hold four chunks of streams in a row. */
  public static boolean holdsChunks(ByteInput input, int probe) {
    for (int start = 0; start < probe; start++) {
      long at = start;
      int chunks = 0;
      for (;
          chunks < 4
              && at + HEADER <= probe
              && streamOf(input.array(), input.start() + (int) at) >= 0;
          chunks++) {
        at += HEADER + padded(input.littleEndian((int) at + 4, 4));
      }
      if (chunks == 4) {
        return true;
      }
    }
    return false;
  }

  /** Returns the stream's number in a chunk's type, such as {@code 01wb}, or -1 if it has none. */
  static int streamOf(byte[] data, int at) {
    int tens = data[at] - '0';
    int ones = data[at + 1] - '0';
    if (tens < 0 || tens > 9 || ones < 0 || ones > 9) {
      return -1;
    }
    return switch (Bytes.text(data, at + 2, 2)) {
      case "dc", "db", "wb", "tx", "sb" -> 10 * tens + ones;
      default -> -1;
    };
  }

  private static long padded(long size) {
    return size + (size & 1);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(HEADER)) {
      beginChunks();
      tracks.end();
      if (fileEnd > input.position() + input.available()) {
        facts.cutOff(
            fileEnd - input.position() - input.available(),
            "the file is shorter than its header says");
      }
      return false;
    }
    long size = input.littleEndian(4, 4);
    if (isList(0) || (input.position() == 0 && hasSignature(input))) {
      enter(size);
    } else if (streamAt(0) >= 0) {
      readChunk(size);
    } else if (isType(0) && (isFollowed(size) || (size > SEARCH_STEP && isBulky()))) {
      readOther(size);
    } else {
      int found = search(1, input.upTo(SEARCH_STEP));
      boolean padding = input.isZeros(0, found) && (input.position() >= fileEnd || found < HEADER);
      facts.skipped(padding ? 0 : found, "they are not AVI chunks");
      damageStart =
          damageStart < 0 && listStart >= 0 && found >= HEADER ? input.position() : damageStart;
      input.skip(found);
    }
    return true;
  }

  private void enter(long size) throws IOException {
    if (input.hasTag(0, "RIFF")) {
      // A writer that never finished leaves a size of 0, or of all ones.
      fileEnd = size < 0xffff_ff00L ? input.position() + HEADER + size : 0;
      if (size < LIST_HEADER || fileEnd == 0) {
        facts.cutOff(0, "the recording was never finished");
      }
    } else if (input.hasTag(8, "strl") && listStart < 0 && streams.size() < MAX_STREAMS) {
      streams.add(new AviStream(streams.size()));
    }
    boolean first = input.hasTag(8, "movi") && listStart < 0;
    input.skip(LIST_HEADER);
    if (first) {
      beginChunks();
      listEnd = input.position() - 4 + padded(size);
    }
  }

  private void beginChunks() {
    if (listStart < 0) {
      listStart = input.position();
      tracks.declare(streams);
    }
  }

  private void readOther(long size) throws IOException {
    String type = Bytes.text(input.array(), input.start(), 4);
    if (listStart < 0 && !streams.isEmpty() && size <= MAX_DESCRIPTION) {
      AviStream stream = streams.get(streams.size() - 1);
      int end = input.upTo(HEADER + (int) size);
      byte[] body = Arrays.copyOfRange(input.array(), input.start() + HEADER, input.start() + end);
      switch (type) {
        case "strh" -> stream.header = body;
        case "strf" -> stream.format = body;
        case "vprp" -> stream.properties = body;
        case "indx" -> stream.superIndex = body;
        default -> {}
      }
    }
    input.skip(HEADER + padded(size));
  }

  private void readChunk(long size) throws IOException {
    beginChunks();
    int number = streamAt(0);
    while (streams.size() <= number && tracks.video() == null) {
      streams.add(new AviStream(streams.size()));
    }
    int claimed = HEADER + (int) Math.min(size, tracks.chunkLimit());
    boolean followed = isFollowed(size);
    int end = followed ? claimed : search(HEADER, input.upTo(claimed));
    boolean whole = end == HEADER + size;
    if (damageStart >= 0) {
      recount();
    }
    if (checkpoints.isEmpty() || input.position() >= checkpoints.lastKey() + CHECKPOINT_DISTANCE) {
      checkpoints.put(input.position(), new Checkpoint(ticks.clone(), counted, lostUs));
    }
    if (number >= streams.size()) {
      facts.skipped(end, "they belong to a stream that the file does not list");
    } else {
      if (input.position() >= firstWanted && end > HEADER) {
        deliver(streams.get(number), end, whole, !followed);
      }
      ticks[number] +=
          streams.get(number).ticksOf(whole || !input.request(end + 1) ? size : end - HEADER);
    }
    if (!whole) {
      facts.cutOff(0, "a chunk is shorter than its size says");
      damageStart = input.position() + 1;
    }
    // Some writers leave out the byte that pads a chunk to an even size.
    input.skip(whole && (size & 1) == 1 && (begins(end + 1) || !begins(end)) ? end + 1 : end);
  }

  private void deliver(AviStream stream, int end, boolean whole, boolean suspect)
      throws IOException {
    if (input.u8(2) == 'd') {
      tracks.adopt(stream);
    }
    long before = ticks[stream.number];
    long timeUs = stream.timeUs(before);
    long durationUs = stream.timeUs(before + stream.ticksOf(end - HEADER)) - timeUs;
    int from = input.start() + HEADER;
    if (stream == tracks.video()) {
      Stamp stamp =
          new Stamp(
              counted ? timeUs : MediaSample.NO_TIME,
              MediaSample.NO_TIME,
              durationUs,
              input.position(),
              0);
      tracks.readVideo(input.array(), from, input.start() + end, stamp, whole);
    } else if (whole && stream.header.length > 0) {
      timeUs += timeUs == MediaSample.NO_TIME ? 0 : lostUs;
      tracks.readOther(
          stream,
          Arrays.copyOfRange(input.array(), from, input.start() + end),
          timeUs,
          timeUs + durationUs,
          suspect);
    } else {
      facts.skipped(end, whole ? "their stream's description is lost" : "they are a damaged chunk");
      tracks.signalLoss(stream);
    }
  }

  /** Sets the clocks at the first chunk after damage. */
  private void recount() throws IOException {
    List<AviIndex.Entry> found = new ArrayList<>();
    for (long at = 0;
        found.size() < 4
            && at < tracks.chunkLimit()
            && input.request((int) at + HEADER)
            && streamAt((int) at) >= 0; ) {
      long size = input.littleEndian((int) at + 4, 4);
      found.add(new AviIndex.Entry(streamAt((int) at), input.position() + at, size));
      at += HEADER + padded(size);
    }
    if (index == null && input.isSeekable()) {
      index = new AviIndex(input, streams, listStart, listEnd);
    }
    long[] listed = index == null ? null : index.ticksAt(damageStart, found);
    long bytes = input.position() - damageStart;
    for (AviStream stream : streams) {
      if (listed == null || listed[stream.number] != ticks[stream.number]) {
        tracks.signalLoss(stream);
      }
    }
    AviStream video = tracks.video();
    if (listed != null) {
      ticks = listed;
      counted = true;
      lostUs = 0;
    } else if (video != null && video.timeUs(0) != MediaSample.NO_TIME) {
      // The decoder counts the lost pictures; the audio's gap can only be judged by the bytes.
      counted = false;
      double playedUs = (double) (video.timeUs(ticks[video.number]) - video.timeUs(0));
      lostUs +=
          MediaClock.toMicroseconds(playedUs / 1e6 * bytes / Math.max(1, damageStart - listStart));
    }
    damageStart = -1;
  }

  private int streamAt(int at) {
    return streamOf(input.array(), input.start() + at);
  }

  private boolean isList(int at) throws IOException {
    return (input.hasTag(at, "LIST") || input.hasTag(at, "RIFF"))
        && input.request(at + LIST_HEADER)
        && isType(at + 8);
  }

  private boolean isBulky() {
    return input.hasTag(0, "JUNK") || input.hasTag(0, "idx1") || input.hasTag(0, "ix");
  }

  private boolean isType(int at) {
    for (int i = at; i < at + 4; i++) {
      if (input.u8(i) < ' ' || input.u8(i) > 'z') {
        return false;
      }
    }
    return true;
  }

  private boolean begins(int at) throws IOException {
    return input.request(at + HEADER) && isType(at);
  }

  /** Returns whether the input ends after the chunk at its position, or goes on with another. */
  private boolean isFollowed(long size) throws IOException {
    if (size > tracks.chunkLimit()) {
      return false;
    }
    int end = HEADER + (int) size;
    return begins(end + (end & 1))
        || begins(end)
        || (input.available() >= end && input.available() <= end + 1);
  }

  /** Returns the offset of the first credible chunk or list in a range, or else the range's end. */
  private int search(int from, int to) throws IOException {
    for (int at = from; at < to && input.request(at + HEADER); at++) {
      int number = streamAt(at);
      boolean known = number >= 0 && (number < streams.size() || tracks.video() == null);
      if ((known && input.littleEndian(at + 4, 4) <= tracks.chunkLimit())
          || isList(at)
          || input.hasTag(at, "idx1")) {
        return at;
      }
    }
    return to;
  }

  @Override
  public void restartAt(long position) throws IOException {
    Map.Entry<Long, Checkpoint> known = checkpoints.floorEntry(position);
    Checkpoint state =
        known != null ? known.getValue() : new Checkpoint(new long[MAX_STREAMS], true, 0);
    input.seek(known != null ? known.getKey() : Math.max(listStart, 0));
    ticks = state.ticks.clone();
    counted = state.counted;
    lostUs = state.lostUs;
    damageStart = -1;
    index = null;
    firstWanted = position;
    while (input.position() < position && advance()) {
      // The chunks before the position are only counted.
    }
    tracks.restart();
  }
}
