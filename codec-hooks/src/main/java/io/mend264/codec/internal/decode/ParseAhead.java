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
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Spreads a scan over threads. Whether a slice's data is valid does not depend on other pictures,
 * so batches of pictures are parsed at once, each on its own and with its headers taken at their
 * word. The decode stage then adopts a slice that proved intact without parsing it again, provided
 * that it reads the header the same way; anything else it parses itself. Adopted macroblocks have
 * no motion, so this serves only to find damage.
 */
public final class ParseAhead {
  private static final int SLICE = 1;
  private static final int IDR_SLICE = 5;
  private static final int SPS = 7;
  private static final int PPS = 8;

  /** Each thread needs about two frames of memory; together they take an eighth of the heap. */
  private static final int HEAP_PER_FRAME = 16;

  /** A slice that parsed to its proper end. */
  private record Intact(Parameters parameters, int macroblocks) {}

  private final Queue<SliceTrial> idle = new ConcurrentLinkedQueue<>();
  private final Rbsp bits = new Rbsp();
  private final Map<Integer, Sps> sequences = new HashMap<>();
  private final Map<Integer, Pps> pictureSets = new HashMap<>();
  private final Map<Integer, Parameters> joined = new HashMap<>();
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
      SliceHeader header = read(unit);
      if (header == null) {
        continue;
      }
      if (last == null
          || header.firstMb <= last.firstMb
          || header.colourPlane != last.colourPlane
          || header.fieldPic != last.fieldPic
          || header.bottomField != last.bottomField
          || !header.isSamePicture(last)) {
        pictures.add(new ArrayList<>());
      }
      pictures.get(pictures.size() - 1).add(new CodedSlice(header, unit));
      last = header;
    }
    return pictures;
  }

  /** Takes note of a parameter set, or returns the header of a slice that can be parsed apart. */
  private @Nullable SliceHeader read(NalUnit unit) {
    try {
      if (unit.type() == SPS) {
        Sps sps = new Sps(bits.load(unit));
        sequences.put(sps.id, sps);
      } else if (unit.type() == PPS) {
        Pps pps = new Pps(bits.load(unit));
        pictureSets.put(pps.id, pps);
      } else if ((unit.type() == SLICE || unit.type() == IDR_SLICE) && !unit.isTruncated()) {
        Parameters parameters =
            parametersOf(SliceHeader.ppsId(bits.load(unit, SliceHeader.MAX_SIZE)));
        return parameters == null ? null : new SliceHeader(bits, parameters);
      }
      return null;
    } catch (SyntaxException damaged) {
      return null;
    }
  }

  private @Nullable Parameters parametersOf(int ppsId) {
    Pps pps = pictureSets.get(ppsId);
    Sps sps = pps == null ? null : sequences.get(pps.spsId);
    // Slice group maps are cached for one thread.
    if (pps == null
        || sps == null
        || pps.sliceGroups.count > 1
        || sps.unsupportedFeature().isPresent()
        || !MemoryLimit.allows(sps)) {
      return null;
    }
    Parameters parameters = joined.get(ppsId);
    if (parameters == null || !isSame(parameters, sps, pps)) {
      parameters = new Parameters(sps, pps);
      joined.put(ppsId, parameters);
    }
    return parameters;
  }

  private static boolean isSame(Parameters parameters, Sps sps, Pps pps) {
    return parameters.sps.isSameAs(sps) && parameters.pps.isSameAs(pps);
  }

  /** Marks a slice's macroblocks as received and returns true, if parsing it would do just that. */
  boolean adopt(CodedPicture picture, Slice slice) {
    Intact intact =
        latest.containsKey(slice.unit) ? latest.get(slice.unit) : earlier.get(slice.unit);
    Parameters believed = slice.header.parameters;
    if (intact == null
        || !isSame(intact.parameters, believed.sps, believed.pps)
        || !hasAllReferences(slice)) {
      return false;
    }
    int address = slice.header.firstMb;
    for (int i = 0; i < intact.macroblocks; i++, address = slice.order.next(address)) {
      if (picture.macroblocks.isPresent(address)) {
        return false;
      }
    }
    address = slice.header.firstMb;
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
