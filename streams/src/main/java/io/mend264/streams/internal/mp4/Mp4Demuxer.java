package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.mp4.Samples.Sample;
import io.mend264.streams.internal.raw.LengthPrefixedDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Walks the top-level boxes of an MP4 or QuickTime file. Bytes that no sound index covers, as in a
 * recording that was never finished, are searched for units.
 */
public final class Mp4Demuxer implements Demuxer {
  private static final int SEARCH_STEP = 256 << 10;
  private static final long END_OF_FILE = Long.MAX_VALUE / 2;

  /** How far from the end a movie box is looked for: room for the index of a day of video. */
  private static final int MOVIE_REACH = 128 << 20;

  /** A larger box of an unknown type is taken for damage. */
  private static final int MAX_SKIPPED = 1 << 20;

  private final ByteInput input;
  private final MediaData media;
  private @Nullable Movie movie;
  private @Nullable Samples index;
  private int description;
  private long describedBytes;
  private long decodeTime;
  private long moviePosition = -1;
  private boolean soughtMovie;

  /** The end of the media data box being read, or -1 between boxes. */
  private long dataEnd = -1;

  private boolean missedSamples;
  private @Nullable Sample heldSample;

  /** Reads from the input's position. */
  public Mp4Demuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.media = new MediaData(input, sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (media.continueSearch()) {
      return true;
    }
    if (dataEnd >= 0) {
      readData();
      return true;
    }
    if (!input.request(8)) {
      return false;
    }
    readBox();
    return true;
  }

  private void readBox() throws IOException {
    long position = input.position();
    String type = Bytes.text(input.array(), input.start() + 4, 4);
    long size = input.bigEndian(0, 4);
    int headerSize = size == 1 && input.request(16) ? 16 : 8;
    size = headerSize == 16 ? input.bigEndian(8, 8) : size;
    boolean sized = size >= headerSize && size < END_OF_FILE;
    if (type.equals("mdat")) {
      input.skip(headerSize);
      beginData(sized ? position + size : END_OF_FILE);
    } else if (type.equals("moov") && position != moviePosition) {
      input.skip(headerSize);
      readMovie(Box.load(type, input, sized ? size - headerSize : END_OF_FILE));
    } else if (type.equals("moof") && sized && size <= MAX_SKIPPED * 8L) {
      input.skip(headerSize);
      Box fragment = Box.load(type, input, size - headerSize);
      use(movie == null ? null : new Fragment(movie, fragment, position, decodeTime));
    } else if (sized && isSkippable(type, size)) {
      input.skip(size);
    } else {
      searchToNextBox();
    }
  }

  /** A box is skipped only if its size leads to another box, or if it is too large to check. */
  private boolean isSkippable(String type, long size) throws IOException {
    if (size > MAX_SKIPPED) {
      return "moov free skip uuid udta meta sidx mfra".contains(type);
    }
    if (!isType(4)) {
      return false;
    }
    return input.request((int) size + 8) ? isType((int) size + 4) : input.available() >= size;
  }

  private boolean isType(int offset) {
    for (int i = offset; i < offset + 4; i++) {
      if (input.u8(i) < ' ' || input.u8(i) > '~') {
        return false;
      }
    }
    return true;
  }

  private void searchToNextBox() throws IOException {
    int reach = input.upTo(SEARCH_STEP);
    int at = 1;
    while (at + 8 <= reach && !beginsBox(at)) {
      at++;
    }
    boolean inData = at + 8 > reach;
    if (inData && movie == null) {
      seekMovie(-1);
    }
    if (inData && index instanceof SampleTable) {
      dataEnd = END_OF_FILE;
    } else {
      media.search(input.position() + at);
    }
  }

  private boolean beginsBox(int at) throws IOException {
    return input.u8(at + 4) == 'm'
        && (input.hasTag(at + 4, "mdat")
            || ((input.hasTag(at + 4, "moof") || input.hasTag(at + 4, "moov")) && hasChild(at)));
  }

  /** Any four bytes occur by chance in a long film; a small box just after them does not. */
  private boolean hasChild(int at) throws IOException {
    return input.request(at + 16) && input.u8(at + 8) == 0 && isType(at + 12);
  }

  private void readMovie(Box box) throws IOException {
    Movie parsed = Movie.parse(box);
    if (parsed != null) {
      movie = parsed;
      description = 1;
      media.configure(parsed.config(description));
      use(parsed.samples());
    }
  }

  private void use(@Nullable Samples samples) {
    index = samples;
    heldSample = null;
  }

  private void beginData(long end) throws IOException {
    if (movie == null) {
      seekMovie(end);
    }
    if (movie == null) {
      int length = input.upTo(SEARCH_STEP);
      LengthPrefixedDemuxer.refuseH265(input.array(), input.start(), input.start() + length);
    }
    dataEnd = end;
    missedSamples = false;
  }

  /** Reads a movie box that comes after the media, and returns to the media. */
  private void seekMovie(long expected) throws IOException {
    if (soughtMovie) {
      return;
    }
    soughtMovie = true;
    input.makeSeekable();
    long resume = input.position();
    input.seek(Math.max(resume, Math.min(expected, input.size())));
    boolean found = findMovie(SEARCH_STEP);
    if (!found) {
      input.seek(Math.max(resume, input.size() - MOVIE_REACH));
      found = findMovie(MOVIE_REACH);
    }
    if (found) {
      moviePosition = input.position();
      input.skip(8);
      readMovie(Box.load("moov", input, END_OF_FILE));
    }
    input.seek(resume);
  }

  /** Moves to the next movie box, and returns false if there is none within reach. */
  private boolean findMovie(long reach) throws IOException {
    long limit = input.position() + reach;
    while (input.position() < limit && input.request(20)) {
      int at = input.find("moov", SEARCH_STEP);
      if (at < 0) {
        input.skip(Math.min(input.available(), SEARCH_STEP) - 8L);
      } else if (at >= 4 && hasChild(at - 4)) {
        input.skip(at - 4L);
        return true;
      } else {
        input.skip(at + 1L);
      }
    }
    return false;
  }

  private void readData() throws IOException {
    Sample sample = heldSample != null || index == null ? heldSample : index.next();
    heldSample = null;
    if (sample == null || movie == null) {
      endData(index != null && index.isComplete());
      return;
    }
    if (index instanceof Fragment && (sample.offset() < 0 || sample.offset() >= dataEnd)) {
      // A fragment may have one media box for each track.
      heldSample = sample;
      endData(false);
      return;
    }
    describe(movie, sample.description());
    if (sample.size() > 0 && !media.read(sample, movie.timestampUs(sample.time()))) {
      missedSamples = true;
      use(null);
    }
  }

  /** Changes are rationed, so that an index cannot have large descriptions read without end. */
  private void describe(Movie from, long wanted) throws IOException {
    long size = from.descriptionSize(wanted);
    if (wanted != description && size > 0 && describedBytes <= input.position() + MAX_SKIPPED) {
      describedBytes += size;
      description = (int) wanted;
      media.configure(from.config(description));
    }
  }

  private void endData(boolean covered) throws IOException {
    long end = dataEnd;
    dataEnd = -1;
    if (index != null) {
      decodeTime = index.decodeTime();
    }
    if (heldSample == null) {
      use(null);
    }
    if (!covered || missedSamples || media.isAstray()) {
      // The box's size is in doubt too, so the search stops at the next box, wherever it is.
      if (input.request(8) && !beginsBox(0)) {
        searchToNextBox();
      }
    } else if (end > input.position()) {
      input.skip(end - input.position());
    }
  }
}
