package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Matroska file, front to back and without seeking. After damage it goes on at the next
 * cluster or block, whichever comes first.
 */
public final class MatroskaDemuxer implements RestartableDemuxer {
  private static final int SEARCH_STEP = 64 << 10;

  /** How far before a block its cluster's header is looked for. */
  private static final int CLUSTER_REACH = 256 << 20;

  private static final int MAX_GROUP_CHILDREN = 8;
  private static final Instant EPOCH = Instant.parse("2001-01-01T00:00:00Z");

  private final ByteInput input;
  private final InputFacts facts;
  private final MatroskaTracks tracks;
  private final ClusterClock clock;
  private @Nullable Instant created;
  private boolean inClusters;
  private boolean lost;
  private boolean afterDamage;
  private long segmentEnd = -1;

  /** Where the current block group begins, or -1, and what it says about its block. */
  private long groupPosition = -1;

  private long groupTicks;
  private boolean groupIsKey;

  /** Reads from the input's position. */
  public MatroskaDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.facts = sink.facts();
    this.tracks = new MatroskaTracks(sink);
    this.clock = new ClusterClock(input);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(2)) {
      beginClusters();
      long missing = segmentEnd - input.position() - input.available();
      if (missing > 0) {
        facts.cutOff(missing, "the file is shorter than its header says");
      }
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
    switch (element.id()) {
      case Element.SEGMENT ->
          segmentEnd =
              element.isUnsized() ? -1 : input.position() + element.headerSize() + element.size();
      case Element.TRACK_ENTRY -> tracks.addEntry();
      case Element.CLUSTER -> {
        beginClusters();
        clock.begin(element);
      }
      case Element.BLOCK_GROUP -> readGroup(element);
      case Element.TRACKS -> {
        inClusters = false;
        tracks.clear();
      }
      case Element.INFO -> inClusters = false;
      default -> tracks.set(element.id(), new byte[0]);
    }
    input.skip(element.headerSize());
  }

  /** What a group says about its block comes after the block, so it is read ahead. */
  private void readGroup(Element group) throws IOException {
    groupPosition = input.position();
    groupTicks = 0;
    groupIsKey = true;
    long at = group.headerSize();
    long end = Math.min(at + group.size(), tracks.blockLimit());
    for (int i = 0; i < MAX_GROUP_CHILDREN && at < end; i++) {
      Element child = Element.peek(input, (int) at);
      if (child == null) {
        return;
      }
      at += child.headerSize();
      groupIsKey &= child.id() != Element.REFERENCE_BLOCK;
      if (child.id() == Element.BLOCK_DURATION
          && child.size() <= 6
          && input.request((int) (at + child.size()))) {
        groupTicks = input.bigEndian((int) at, (int) child.size());
      }
      at += child.size();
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
      clock.setTime(value);
    } else if (element.id() == Element.TIMESTAMP_SCALE && value > 0) {
      clock.setTickNs(value);
    } else if (element.id() == Element.DATE) {
      created = EPOCH.plusNanos(value);
    } else if (!inClusters && !element.isTopLevel()) {
      tracks.set(element.id(), body);
    }
  }

  private void beginClusters() {
    if (!inClusters) {
      inClusters = true;
      tracks.declare(clock.tickNs(), created);
    }
  }

  private void readBlock(Element block) throws IOException {
    beginClusters();
    long claimed = block.headerSize() + block.size();
    int end = (int) Math.min(claimed, tracks.blockLimit());
    boolean followed = isFollowed(end);
    if (!followed) {
      // The size is wrong or bytes are missing, so the next element may lie inside this one.
      end = search(block.headerSize(), input.upTo(end));
    }
    if (end < claimed) {
      facts.cutOff(0, "a block is shorter than its size says");
    }
    BlockHeader header = BlockHeader.peek(input, block.headerSize());
    int frameAt = header == null ? end : block.headerSize() + header.size();
    if (header != null && frameAt < end) {
      if (tracks.videoNumber() == 0 && tracks.looksLikeVideo(input, header, frameAt)) {
        tracks.adoptVideo(header.track());
      }
      boolean grouped = block.id() == Element.BLOCK && groupPosition >= 0;
      MatroskaTracks.Facts known =
          new MatroskaTracks.Facts(
              clock.timeNs(header),
              grouped ? (double) groupTicks * clock.tickNs() : 0,
              grouped ? groupIsKey : header.isKey(),
              grouped ? groupPosition : input.position(),
              end == claimed,
              !followed || afterDamage);
      tracks.read(
          header,
          new ByteInput(input.array(), input.start() + frameAt, input.start() + end),
          known);
    }
    input.skip(end);
    groupPosition = -1;
    afterDamage = false;
    if (end < claimed && input.request(1)) {
      resume();
    }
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
    boolean padding = segmentEnd >= 0 && input.position() >= segmentEnd && input.isZeros(0, found);
    facts.skipped(padding ? 0 : found, "they are not Matroska elements");
    input.skip(found);
    lost = found == reach;
    groupPosition = -1;
    tracks.signalLoss();
    if (!lost) {
      resume();
    }
  }

  private void resume() throws IOException {
    afterDamage = true;
    clock.recover(tracks.videoNumber(), tracks.videoFrameNs());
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
              || isCredibleBlock(element, at))) {
        return at;
      }
    }
    return to;
  }

  /** Video shows by its content; a block of another track must lead to two more. */
  private boolean isCredibleBlock(Element element, int at) throws IOException {
    BlockHeader header =
        element.isBlock() && element.size() <= tracks.blockLimit()
            ? BlockHeader.peek(input, at + element.headerSize())
            : null;
    if (header == null) {
      return false;
    }
    if (!tracks.isOther(header.track())) {
      return tracks.looksLikeVideo(input, header, at + element.headerSize() + header.size());
    }
    int next = at;
    for (int i = 0; i < 3; i++) {
      Element block = Element.peek(input, next);
      if (block != null && block.id() == Element.CLUSTER) {
        return true;
      }
      header =
          block == null || !block.isBlock()
              ? null
              : BlockHeader.peek(input, next + block.headerSize());
      if (block == null
          || header == null
          || header.hasReservedBits()
          || block.size() > SEARCH_STEP * 16L
          || !(tracks.isOther(header.track()) || header.track() == tracks.videoNumber())) {
        return false;
      }
      next += block.headerSize() + (int) block.size();
    }
    return true;
  }

  @Override
  public void restartAt(long position) throws IOException {
    inClusters = true;
    lost = false;
    groupPosition = -1;
    tracks.restart();
    clock.setTime(-1);
    boolean found = false;
    for (long end = position;
        !found && end > 0 && position - end < CLUSTER_REACH;
        end -= SEARCH_STEP) {
      input.seek(Math.max(0, end - SEARCH_STEP));
      for (int at = input.upTo((int) Math.min(end, SEARCH_STEP)) - 1; !found && at >= 0; at--) {
        found = input.u8(at) == Element.CLUSTER >> 24 && enterClusterAt(at);
      }
    }
    input.seek(position);
    // The block may be one of a later cluster, whose header was lost.
    clock.recover(tracks.videoNumber(), tracks.videoFrameNs());
  }

  private boolean enterClusterAt(int at) throws IOException {
    Element cluster = Element.peek(input, at);
    int stampAt =
        cluster != null && cluster.id() == Element.CLUSTER
            ? ClusterClock.timestampAt(input, at + cluster.headerSize())
            : -1;
    Element stamp = stampAt < 0 ? null : Element.peek(input, stampAt);
    if (cluster == null || stamp == null) {
      return false;
    }
    long ticks = input.bigEndian(stampAt + stamp.headerSize(), (int) stamp.size());
    input.skip(at);
    clock.begin(cluster);
    clock.setTime(ticks);
    return true;
  }
}
