package io.mend264.codec.internal.decode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/**
 * Spreads a scan over threads. Whether a slice's data is valid does not depend on other pictures,
 * so batches of pictures are parsed at once, each on its own and with its headers taken at their
 * word. The decode stage then adopts a slice that proved intact without parsing it again, provided
 * that it reads the header the same way; anything else it parses itself. Adopted macroblocks have
 * no motion, so this serves only to find damage.
 */
public final class ParseAhead {

  /** Each thread needs about two frames of memory; together they take an eighth of the heap. */
  private static final int HEAP_PER_FRAME = 16;

  /** A slice that parsed to its proper end. */
  private record Intact(Parameters parameters, int macroblocks) {}

  private final Queue<SliceTrial> idle = new ConcurrentLinkedQueue<>();
  private final EarlyHeaders headers = new EarlyHeaders();
  private IdentityHashMap<NalUnit, Intact> latest = new IdentityHashMap<>();

  /** The stages in front of the decoder may still hold units of the batch before. */
  private IdentityHashMap<NalUnit, Intact> earlier = new IdentityHashMap<>();

  /** Creates a stage that has seen no parameter sets. */
  public ParseAhead() {}

  /** Parses the slices among the next units, before they are sent to the scanner. */
  public void parse(List<NalUnit> units, Executor helpers, int threads) {
    List<List<CodedSlice>> pictures = group(units);
    pictures.sort(Comparator.comparingLong(picture -> -sizeOf(picture))); // No thread ends late.
    int[][] counts = new int[pictures.size()][];
    Workers.of(helpers, Math.min(threads, affordableThreads(pictures)))
        .forEach(counts.length, at -> counts[at] = count(pictures.get(at)));
    earlier = latest;
    latest = new IdentityHashMap<>();
    for (int picture = 0; picture < counts.length; picture++) {
      for (int at = 0; at < counts[picture].length; at++) {
        CodedSlice slice = pictures.get(picture).get(at);
        if (counts[picture][at] > 0) {
          latest.put(slice.unit(), new Intact(slice.header().parameters, counts[picture][at]));
        }
      }
    }
  }

  private static int affordableThreads(List<List<CodedSlice>> pictures) {
    long largest = 1;
    for (List<CodedSlice> picture : pictures) {
      largest =
          Math.max(largest, FrameLayout.of(picture.get(0).header().parameters.sps).sizeBytes());
    }
    long affordable = Runtime.getRuntime().maxMemory() / (HEAP_PER_FRAME * largest);
    return (int) Math.max(1, Math.min(affordable, pictures.size()));
  }

  private int[] count(List<CodedSlice> picture) {
    SliceTrial polled = idle.poll();
    SliceTrial trial = polled != null ? polled : new SliceTrial(new SliceParser(), new FramePool());
    int[] counts = trial.countIntact(picture);
    idle.add(trial);
    return counts;
  }

  private static long sizeOf(List<CodedSlice> picture) {
    long bytes = 0;
    for (CodedSlice slice : picture) {
      bytes += slice.unit().size();
    }
    return bytes;
  }

  private List<List<CodedSlice>> group(List<NalUnit> units) {
    List<List<CodedSlice>> pictures = new ArrayList<>();
    SliceHeader last = null;
    for (NalUnit unit : units) {
      SliceHeader header = headers.read(unit);
      if (header == null) {
        continue;
      }
      if (last == null || !EarlyHeaders.continues(header, last)) {
        pictures.add(new ArrayList<>());
      }
      pictures.get(pictures.size() - 1).add(new CodedSlice(header, unit));
      last = header;
    }
    return pictures;
  }

  /** Marks a slice's macroblocks as received and returns true, if parsing it would do just that. */
  boolean adopt(CodedPicture picture, Slice slice) {
    Intact intact =
        latest.containsKey(slice.unit) ? latest.get(slice.unit) : earlier.get(slice.unit);

    if (intact == null
        || !intact.parameters.isSameAs(slice.header.parameters)
        || !slice.findsRoom(picture.macroblocks, intact.macroblocks)
        || !hasAllReferences(slice)) {
      return false;
    }
    int address = slice.header.firstMb;
    for (int i = 0; i < intact.macroblocks; i++, address = slice.order.next(address)) {
      picture.macroblocks.slice[address] = slice.number;
      picture.frame.motion.clear(address);
    }
    slice.setMacroblocks(intact.macroblocks);
    return true;
  }

  /** If a reference is missing, it matters whether the slice uses it. */
  private static boolean hasAllReferences(Slice slice) {
    for (ReferenceLists lists : slice.references.lists()) {
      for (int index = 0; index < 2; index++) {
        ReferenceList list = lists.list(index);
        for (int slot : list.slots()) {
          if (slot < 0 || list.substituted() != 0) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
