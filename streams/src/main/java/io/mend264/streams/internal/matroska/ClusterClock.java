package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Knows the time of the current cluster, from which its blocks count. After damage the next blocks
 * may belong to a cluster whose header was lost; its time is then counted back from the next one's.
 */
final class ClusterClock {
  private static final int REACH = 16 << 20;

  /** No picture is shown more than so many pictures away from its place in the file. */
  private static final int REORDERING = 16;

  private static final double SAME_CLUSTER_NS = 0.25e9;

  private final ByteInput input;
  private long tickNs = 1_000_000;

  /** The cluster's time in ticks, or NaN if it is not known. */
  private double time = Double.NaN;

  private long end = -1;
  private int lastBlockTime;

  ClusterClock(ByteInput input) {
    this.input = input;
  }

  long tickNs() {
    return tickNs;
  }

  void setTickNs(long nanoseconds) {
    tickNs = nanoseconds;
  }

  /** Begins the cluster whose header is at the input's position. */
  void begin(Element cluster) {
    time = Double.NaN;
    end =
        cluster.isUnsized()
            ? Long.MAX_VALUE
            : input.position() + cluster.headerSize() + cluster.size();
    lastBlockTime = 0;
  }

  void setTime(long ticks) {
    time = ticks < 0 ? Double.NaN : (double) ticks;
  }

  /** Returns the time of a block, or NaN. */
  double timeNs(BlockHeader block) {
    lastBlockTime = block.time();
    return (time + block.time()) * tickNs;
  }

  /** Works out which cluster the blocks from the input's position on belong to. */
  void recover(long videoTrack, long frameNs) throws IOException {
    List<Integer> own = new ArrayList<>();
    int next = walk(0, videoTrack, own, Integer.MAX_VALUE);
    if (next >= 0 && input.position() + next == end) {
      return;
    }
    double counted =
        next < 0 || own.isEmpty() ? Double.NaN : countBack(own, next, videoTrack, frameNs);
    boolean continues =
        input.position() < end
            && (own.isEmpty()
                || (double) (own.get(0) - lastBlockTime) * tickNs > -2 * SAME_CLUSTER_NS);
    // Counting is off by the few pictures that were sent before the damage and are shown after it.
    double toleranceNs = frameNs > 0 ? Math.min(SAME_CLUSTER_NS, 4.5 * frameNs) : SAME_CLUSTER_NS;
    boolean same =
        Double.isNaN(counted)
            ? continues
            : input.position() < end && Math.abs(counted - time) * tickNs < toleranceNs;
    if (!same) {
      time = counted;
      end = next < 0 ? Long.MAX_VALUE : input.position() + next;
    }
  }

  /** The next cluster's earliest picture takes the first place that this one's leave free. */
  private double countBack(List<Integer> own, int clusterAt, long videoTrack, long frameNs)
      throws IOException {
    Element cluster = Element.peek(input, clusterAt);
    int at = cluster == null ? -1 : timestampAt(input, clusterAt + cluster.headerSize());
    Element stamp = at < 0 ? null : Element.peek(input, at);
    if (stamp == null) {
      return Double.NaN;
    }
    double nextTime = (double) input.bigEndian(at + stamp.headerSize(), (int) stamp.size());
    List<Integer> following = new ArrayList<>();
    walk(at, videoTrack, following, REORDERING);
    Collections.sort(own);
    double step =
        frameNs > 0 ? (double) frameNs / tickNs : usualStep(own.size() > 1 ? own : following);
    if (following.isEmpty() || step <= 0) {
      return Double.NaN;
    }
    // The first few places may be free because their pictures were lost.
    int last = Math.max(own.size() - REORDERING / 2, own.size() / 2);
    while (last + 1 < own.size() && own.get(last + 1) - own.get(last) < 1.5 * step) {
      last++;
    }
    return Math.rint(nextTime + Collections.min(following) - own.get(last) - step);
  }

  private static double usualStep(List<Integer> times) {
    int[] sorted = times.stream().mapToInt(Integer::intValue).sorted().toArray();
    int[] steps =
        IntStream.range(1, sorted.length).map(i -> sorted[i] - sorted[i - 1]).sorted().toArray();
    return steps.length == 0 ? 0 : steps[(steps.length - 1) / 2];
  }

  /** Returns the offset of the timestamp of a cluster whose body is at an offset, or -1. */
  static int timestampAt(ByteInput input, int body) throws IOException {
    Element first = Element.peek(input, body);
    int at =
        first != null && first.id() == Element.CRC && first.size() == 4
            ? body + first.headerSize() + 4
            : body;
    Element stamp = Element.peek(input, at);
    return stamp != null
            && stamp.id() == Element.TIMESTAMP
            && stamp.size() <= 8
            && input.request(at + stamp.headerSize() + (int) stamp.size())
        ? at
        : -1;
  }

  /** Collects the times of pictures, and returns the offset of the next cluster, or else -1. */
  private int walk(int from, long videoTrack, List<Integer> times, int wanted) throws IOException {
    for (long at = from; at < REACH && times.size() < wanted; ) {
      Element element = Element.peek(input, (int) at);
      if (element == null || !element.fitsAmongClusters() || element.isTopLevel()) {
        return element != null && element.id() == Element.CLUSTER ? (int) at : -1;
      }
      BlockHeader block =
          element.isBlock() ? BlockHeader.peek(input, (int) at + element.headerSize()) : null;
      if (block != null && block.track() == videoTrack) {
        times.add(block.time());
      }
      at += element.headerSize() + (element.isEntered() ? 0 : element.size());
    }
    return -1;
  }
}
