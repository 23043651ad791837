package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.raw.LengthPrefixedDemuxer;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.ListedPicture;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Walks the top-level boxes of an MP4 or QuickTime file. Bytes that no intact index covers, as in a
 * recording that was never finished, are searched for units and audio.
 */
public final class Mp4Demuxer implements RestartableDemuxer {
  static final String LISTS_MORE = "the index lists samples that the file does not hold";

  private static final long END_OF_FILE = Long.MAX_VALUE / 2;
  private static final int MAX_FRAGMENT = 8 << 20;
  private static final int MAX_SHIFTS = 1 << 12;

  private enum State {
    BOXES,
    INDEXED,
    UNINDEXED
  }

  private final ByteInput input;
  private final SampleSink sink;
  private final TopLevel boxes;
  private final VideoAssembler video;
  private final MediaData media;
  private final Map<Long, Long> decodeTimes = new HashMap<>();

  /** The shift of the movie box's samples, by the position from which it holds. */
  private final NavigableMap<Long, Long> shifts = new TreeMap<>();

  private @Nullable IndexedMedia indexed;
  private @Nullable UnindexedMedia unindexed;
  private State state = State.BOXES;
  private boolean hasIndex;
  private boolean inFragment;
  private boolean soughtMovie;
  private long moviePosition = -1;
  private long fragmentSamples;
  private long firstData = -1;
  private long firstDataEnd;
  private long restartPosition;

  /** Where the media data that is being read ends, as far as that is known. */
  private long dataEnd;

  /** Where the current step of a search ends, and whether a box begins there. */
  private long searchEnd;

  private boolean searchEndsAtBox;

  /** Reads from the input's position. */
  public Mp4Demuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.sink = sink;
    this.boxes = new TopLevel(input);
    this.video = new VideoAssembler(sink);
    this.media = new MediaData(input, video);
  }

  @Override
  public boolean advance() throws IOException {
    if (media.continueSearch()) {
      return true;
    }
    if (state == State.INDEXED) {
      readIndexed();
    } else if (state == State.UNINDEXED) {
      readUnindexed();
    } else if (input.request(8)) {
      readBox();
    } else {
      if (hasIndex && indexed != null && indexed.hasPictures()) {
        sink.facts().cutOff(0, LISTS_MORE);
      }
      return false;
    }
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
    } else if (type.equals("moof") && sized && size <= MAX_FRAGMENT) {
      input.skip(headerSize);
      readFragment(Box.load(type, input, size - headerSize), position);
    } else if (sized && (position == moviePosition || boxes.isSkippable(type, size))) {
      input.skip(size);
    } else {
      passDamagedBox();
    }
  }

  private void passDamagedBox() throws IOException {
    int next = boxes.findBox(1);
    if (next < 0 && indexed == null) {
      seekMovie(-1);
    }
    if (next < 0 && hasIndex) {
      sink.facts()
          .note(InputNote.Kind.SKIPPED, 1, InputNote.Measure.PLACES, "a box's header is damaged");
      beginData(END_OF_FILE);
    } else {
      beginSearch(next < 0 ? END_OF_FILE : input.position() + next);
      searchEnd = input.position() + 1;
    }
  }

  private void readMovie(Box box) throws IOException {
    Movie movie = Movie.parse(box);
    if (movie != null) {
      indexed = new IndexedMedia(input, sink, movie, media);
      sink.facts().setDisplay(DisplayBoxes.read(movie));
      decodeTimes.clear();
      use(indexed, null);
    }
  }

  private void readFragment(Box box, long position) throws IOException {
    if (indexed != null) {
      // No sample is smaller than two bytes, so runs that claim more list nothing real.
      long room = input.position() / 2 + (1 << 17) - fragmentSamples;
      Fragment fragment = new Fragment(indexed.movie(), box, position, decodeTimes, room);
      fragmentSamples += fragment.count();
      use(indexed, fragment);
    }
  }

  private void use(IndexedMedia reader, @Nullable Fragment fragment) throws IOException {
    reader.use(fragment);
    hasIndex = true;
    inFragment = fragment != null;
    unindexed = null;
  }

  private void beginData(long end) throws IOException {
    if (indexed == null) {
      seekMovie(end);
    }
    if (firstData < 0) {
      firstData = input.position();
      firstDataEnd = end;
    }
    if (indexed == null) {
      int length = input.upTo(TopLevel.SEARCH_STEP);
      LengthPrefixedDemuxer.refuseH265(input.array(), input.start(), input.start() + length);
    }
    dataEnd = end;
    if (hasIndex) {
      state = State.INDEXED;
    } else {
      beginSearch(END_OF_FILE);
    }
  }

  /** Reads a movie box that comes after the media, and returns to the media. */
  private void seekMovie(long expected) throws IOException {
    if (soughtMovie) {
      return;
    }
    soughtMovie = true;
    input.makeSeekable();
    long resume = input.position();
    if (boxes.seekMovie(expected)) {
      moviePosition = input.position();
      input.skip(8);
      readMovie(Box.load("moov", input, END_OF_FILE));
    }
    input.seek(resume);
  }

  private void readIndexed() throws IOException {
    IndexedMedia reader = Objects.requireNonNull(indexed);
    // A fragment may have one media box for each track.
    if (reader.step(inFragment ? dataEnd : END_OF_FILE)) {
      Map.Entry<Long, Long> last = shifts.floorEntry(input.position());
      if (!inFragment
          && reader.shift() != (last == null ? 0 : last.getValue())
          && shifts.size() < MAX_SHIFTS) {
        shifts.put(input.position(), reader.shift());
      }
      return;
    }
    state = State.BOXES;
    hasIndex = reader.hasPictures();
    boolean covered = hasIndex ? !media.isAstray() : reader.isCovered();
    // A fragment's other tracks may go on in a media box of their own.
    hasIndex |= inFragment && covered;
    long end =
        inFragment && dataEnd != END_OF_FILE && reader.shift() != 0
            ? END_OF_FILE
            : dataEnd + reader.shift();
    if (covered && reader.others().coveredEnd() > input.position()) {
      input.seek(reader.others().coveredEnd());
    }
    if (input.size() >= 0
        && dataEnd != END_OF_FILE
        && reader.shift() == 0
        && dataEnd > input.size()) {
      sink.facts().cutOff(dataEnd - input.size(), "the file ends inside its media data");
    }
    if (!covered) {
      // The box's size is in doubt too, so the search stops at the next box, wherever it is.
      beginSearch(END_OF_FILE);
    } else if (end > input.position()) {
      passSlack(end);
    }
  }

  /** Muxers leave anything after the last sample, so it is read only if it begins like video. */
  private void passSlack(long end) throws IOException {
    int box = boxes.findBox(0);
    int length =
        (int) Math.min(end - input.position(), box >= 0 ? box : input.upTo(TopLevel.SEARCH_STEP));
    if (media
        .reader()
        .lengthField()
        .findsSlice(input.array(), input.start(), input.start() + length)) {
      beginSearch(end);
    } else {
      input.skip(box >= 0 ? length : end - input.position());
    }
  }

  private void beginSearch(long end) throws IOException {
    state = State.UNINDEXED;
    dataEnd = end;
    searchEnd = input.position();
    searchEndsAtBox = false;
    hasIndex &= !inFragment;
    if (unindexed == null) {
      unindexed = new UnindexedMedia(input, sink, video, media.reader(), indexed);
      unindexed.skipAudioBefore(restartPosition);
    }
    unindexed.begin();
  }

  private void readUnindexed() throws IOException {
    UnindexedMedia reader = Objects.requireNonNull(unindexed);
    if (reader.step(searchEnd, searchEndsAtBox || searchEnd == dataEnd)) {
      return;
    }
    if ((searchEndsAtBox && input.position() == searchEnd)
        || input.position() >= dataEnd
        || !input.request(1)) {
      reader.end();
      state = State.BOXES;
      return;
    }
    int box = boxes.findBox(0);
    searchEndsAtBox = box >= 0;
    searchEnd =
        Math.min(
            dataEnd,
            input.position()
                + (box >= 0 ? box : Math.max(input.upTo(TopLevel.SEARCH_STEP) - 7, 7)));
  }

  /**
   * Returns the pictures in decoding order, if the movie box has been read and lists them all where
   * they are; otherwise none. This reads little but the index.
   */
  public List<ListedPicture> listedPictures() throws IOException {
    if (indexed == null || !input.isSeekable() || !indexed.movie().box.find("mvex").isEmpty()) {
      return List.of();
    }
    return indexed.listPictures(firstDataEnd);
  }

  @Override
  public void restartAt(long position) throws IOException {
    if (unindexed != null) {
      unindexed.end();
    }
    media.restart();
    fragmentSamples = 0;
    restartPosition = position;
    if (indexed == null && unindexed != null && unindexed.restartAt(position)) {
      video.restartAt(position);
      beginSearch(END_OF_FILE);
      return;
    }
    unindexed = null;
    video.restartAt(MediaSample.NO_POSITION);
    if (indexed != null && restartIndexed(indexed, position)) {
      input.seek(position);
      state = State.INDEXED;
      return;
    }
    // The picture was found by a search, or lies after bytes that are missing; only the way from
    // the start gives it its time again.
    if (indexed != null) {
      indexed.describeAgain();
      use(indexed, null);
      decodeTimes.clear();
    }
    video.restartAt(position);
    input.seek(Math.max(firstData, 0));
    beginData(firstDataEnd);
  }

  private boolean restartIndexed(IndexedMedia reader, long position) throws IOException {
    Map.Entry<Long, Long> shift = shifts.floorEntry(position);
    use(reader, null);
    dataEnd = firstDataEnd;
    if (reader.skipTo(position, shift == null ? 0 : shift.getValue())) {
      return true;
    }
    long fragment =
        reader.movie().box.find("mvex").isEmpty() ? -1 : boxes.fragmentBefore(0, position);
    if (fragment < 0) {
      return false;
    }
    input.seek(fragment);
    state = State.BOXES;
    while (state == State.BOXES && input.position() < position && input.request(8)) {
      readBox();
    }
    return state == State.INDEXED && reader.skipTo(position, 0);
  }
}
