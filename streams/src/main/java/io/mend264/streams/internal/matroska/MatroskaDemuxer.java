package io.mend264.streams.internal.matroska;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.SampleReader;
import io.mend264.streams.internal.raw.Stamp;
import io.mend264.streams.internal.raw.VideoAssembler;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first H.264 track of a Matroska file, front to back and without seeking. After damage
 * it goes on at the next cluster or the next block of video, whichever comes first.
 */
public final class MatroskaDemuxer implements Demuxer {
  /** A block is in memory up to four times over while it is split. */
  private static final int MAX_BLOCK = 64 << 20;

  private static final int SEARCH_STEP = 64 << 10;

  /** After a block's track number come a 16-bit timestamp and the flags. */
  private static final int BLOCK_FIELDS = 3;

  private final ByteInput input;
  private final SampleReader samples;
  private Track entry = new Track();
  private @Nullable Track video;
  private @Nullable Track otherVideo;
  private boolean inClusters;
  private boolean lost;
  private long tickNs = 1_000_000;

  /** The current cluster's time in ticks, or -1 if it is not known. */
  private long clusterTime = -1;

  /** Reads from the input's position. */
  public MatroskaDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.samples = new SampleReader(new VideoAssembler(sink));
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(2)) {
      beginClusters();
      return false;
    }
    Element element = lost ? null : Element.peek(input, 0);
    if (element == null || (inClusters && !element.fitsAmongClusters())) {
      resynchronise();
    } else if (element.isEntered()) {
      enter(element);
    } else if (element.isBlock()) {
      readBlock(element);
    } else if (element.size() <= AvcConfig.MAX_SIZE) {
      readLeaf(element);
    } else if (element.isTopLevel() || (element.id() == Element.VOID && !inClusters)) {
      input.skip(element.headerSize() + element.size());
    } else {
      resynchronise();
    }
    return true;
  }

  private void enter(Element element) throws IOException {
    input.skip(element.headerSize());
    switch (element.id()) {
      case Element.TRACK_ENTRY -> endEntry();
      case Element.CLUSTER -> {
        beginClusters();
        clusterTime = -1;
      }
      case Element.TRACKS -> {
        // Files joined end to end, and live streams that restart, list their tracks again.
        inClusters = false;
        video = null;
      }
      case Element.INFO -> inClusters = false;
      default -> entry.set(element.id(), new byte[0]);
    }
  }

  private void readLeaf(Element element) throws IOException {
    int end = element.headerSize() + (int) element.size();
    if (!isFollowed(end) && search(1, input.upTo(end)) < end) {
      resynchronise();
      return;
    }
    input.skip(element.headerSize());
    byte[] body = input.take((int) element.size());
    long value = Bytes.bigEndian(body, 0, Math.min(body.length, 8));
    if (element.id() == Element.TIMESTAMP) {
      clusterTime = value;
    } else if (element.id() == Element.TIMESTAMP_SCALE && value > 0) {
      tickNs = value;
    } else if (!inClusters) {
      entry.set(element.id(), body);
    }
  }

  private void endEntry() {
    if (video == null && entry.isH264()) {
      video = entry;
    } else if (otherVideo == null && entry.isVideo()) {
      otherVideo = entry;
    }
    entry = new Track();
  }

  private void beginClusters() {
    if (inClusters) {
      return;
    }
    inClusters = true;
    endEntry();
    Track track = video != null ? video : otherVideo;
    if (track != null) {
      track.requireReadable();
      samples.configure(track.config());
    }
  }

  private void readBlock(Element block) throws IOException {
    beginClusters();
    boolean wanted = isVideoBlock(block, 0, false);
    int end = block.headerSize() + (int) Math.min(block.size(), MAX_BLOCK);
    if (!isFollowed(end)) {
      // The size is wrong or bytes are missing, so the next element may lie inside this one.
      end = search(block.headerSize(), input.upTo(end));
    }
    if (!wanted) {
      input.skip(end);
      return;
    }
    input.skip(block.headerSize());
    ByteInput body = new ByteInput(input.take(end - block.headerSize()));
    int numberSize = Element.numberSize(body, 0);
    if (numberSize > 0 && body.request(numberSize + BLOCK_FIELDS)) {
      readFrames(body, numberSize);
    }
  }

  private void readFrames(ByteInput body, int numberSize) throws IOException {
    Track track = video != null ? video : new Track();
    video = track;
    track.number = Element.number(body, 0, numberSize);
    double timeNs = ((double) clusterTime + (short) body.bigEndian(numberSize, 2)) * tickNs;
    int flags = body.u8(numberSize + 2);
    body.skip((long) numberSize + BLOCK_FIELDS);
    boolean timed = clusterTime >= 0;
    for (int size : Lacing.frameSizes(body, flags)) {
      long timestampUs = timed ? MediaClock.toMicroseconds(timeNs / 1e9) : NalUnit.NO_TIMESTAMP;
      byte[] frame = track.restore(body.take(size));
      samples.read(frame, 0, frame.length, Stamp.at(timestampUs));
      timeNs += (double) track.frameNs;
      timed &= track.frameNs > 0;
    }
  }

  /**
   * Returns whether a block belongs to the video. Its content must show that too when it was found
   * by searching, or when the track's number was lost.
   */
  private boolean isVideoBlock(Element block, int at, boolean searched) throws IOException {
    int numberAt = at + block.headerSize();
    int numberSize = Element.numberSize(input, numberAt);
    long number = video == null ? 0 : video.number;
    if (numberSize == 0 || (number != 0 && Element.number(input, numberAt, numberSize) != number)) {
      return false;
    }
    if (number != 0 && !searched) {
      return true;
    }
    int frameAt = numberAt + numberSize + BLOCK_FIELDS;
    if (!input.request(frameAt + 6) || (input.u8(frameAt - 1) & 0x76) != 0) {
      return false;
    }
    int length = input.upTo(frameAt + 16) - frameAt;
    int from = input.start() + frameAt;
    byte[] head = Arrays.copyOfRange(input.array(), from, from + length);
    head = video == null ? head : video.restore(head);
    return head[0] == 0 && samples.beginsWithUnit(head, 0, head.length);
  }

  /** Returns whether the input ends at an offset, or goes on with an element that fits there. */
  private boolean isFollowed(int end) throws IOException {
    Element next = Element.peek(input, end);
    if (next == null) {
      return input.available() == end;
    }
    return !inClusters || next.fitsAmongClusters();
  }

  private void resynchronise() throws IOException {
    int reach = input.upTo(SEARCH_STEP);
    int found = search(lost ? 0 : 1, reach);
    input.skip(found);
    lost = found == reach;
    clusterTime = -1;
    samples.signalLoss();
  }

  /** Returns the offset of the first place in a range to go on from, or else the range's end. */
  private int search(int from, int to) throws IOException {
    for (int at = from; at < to; at++) {
      int first = input.u8(at);
      boolean mayBegin = first >> 4 == 1 || first == Element.SIMPLE_BLOCK || first == Element.BLOCK;
      Element element = mayBegin ? Element.peek(input, at) : null;
      if (element != null
          && (element.id() == Element.CLUSTER
              || element.id() == Element.TRACKS
              || (element.isBlock()
                  && element.size() <= MAX_BLOCK
                  && isVideoBlock(element, at, true)))) {
        return at;
      }
    }
    return to;
  }
}
