package io.mend264.streams.internal.loss;

import io.mend264.codec.NalUnit;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.MacroblockOrder;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Groups a stream's units into pictures by their headers alone, so it also reads streams that the
 * decoder refuses. Two fields make one picture. Units that cannot be read are passed on.
 */
public final class CodedPictureReader {
  /** Bounds the memory that a stream without readable slices can take. */
  private static final long MAX_HELD_BYTES = 256L << 20;

  private static final int UNIT_OVERHEAD_BYTES = 100;

  private final UnitSource source;
  private final Rbsp bits = new Rbsp();
  private final Map<Integer, Sps> sequences = new HashMap<>();
  private final Map<Integer, Pps> pictureSets = new HashMap<>();
  private final Map<Integer, Parameters> joined = new HashMap<>();
  private final BitSet starts = new BitSet();
  private List<PictureUnits.Unit> units = new ArrayList<>();
  private long heldBytes;

  /** How many of {@link #units} belong to the open picture; the rest lead up to the next. */
  private int settled;

  private @Nullable SliceHeader open;
  private long index;

  /** Reads from a source, which the caller closes. */
  public CodedPictureReader(UnitSource source) {
    this.source = source;
  }

  /** Returns the next picture in decoding order, or null at the end. */
  public @Nullable PictureUnits next() throws IOException {
    for (NalUnit nal = source.next(); nal != null; nal = source.next()) {
      SliceHeader header = read(nal);
      PictureUnits finished = null;
      if (header != null && open != null && startsPicture(open, header)) {
        finished = take(settled);
      } else if (heldBytes > MAX_HELD_BYTES) {
        finished = take(units.size());
      }
      add(nal, header);
      if (finished != null) {
        return finished;
      }
    }
    return units.isEmpty() ? null : take(units.size());
  }

  private boolean startsPicture(SliceHeader current, SliceHeader header) {
    if (header.fieldPic && current.fieldPic) {
      boolean sameFrame = header.frameNum == current.frameNum && (current.idr || !header.idr);
      return !sameFrame || (header.firstMb == 0 && starts.get(1));
    }
    return !current.isSamePicture(header) || (starts.get(header.firstMb) && !header.redundant);
  }

  private void add(NalUnit nal, @Nullable SliceHeader header) {
    heldBytes += nal.size() + UNIT_OVERHEAD_BYTES;
    if (header == null) {
      units.add(PictureUnits.Unit.other(nal));
      return;
    }
    open = open == null ? header : open;
    if (!header.fieldPic) {
      starts.set(header.firstMb);
    } else if (header.firstMb == 0) {
      starts.set(starts.nextClearBit(0)); // counts the fields
    }
    int group = order(header).group(header.firstMb);
    units.add(new PictureUnits.Unit(nal, header.firstMb, group, header.type == PictureType.I));
    settled = units.size();
  }

  private PictureUnits take(int count) {
    PictureUnits picture =
        new PictureUnits(index++, List.copyOf(units.subList(0, count)), layoutOf(open));
    units = new ArrayList<>(units.subList(count, units.size()));
    heldBytes = 0;
    open = null;
    starts.clear();
    return picture;
  }

  private static MacroblockOrder order(SliceHeader header) {
    return header.order();
  }

  /** Names a map by what it is, whichever map type describes it. */
  private static String layoutOf(@Nullable SliceHeader header) {
    if (header == null || header.parameters.pps.sliceGroups.count == 1) {
      return "none";
    }
    int count = header.parameters.pps.sliceGroups.count;
    int columns = header.parameters.sps.widthInMbs;
    MacroblockOrder order = order(header);
    boolean dispersed = true;
    boolean interleaved = true;
    for (int address = 0; address < header.parameters.sps.macroblocks(); address++) {
      int group = order.group(address);
      dispersed &= group == (address % columns + address / columns * count / 2) % count;
      interleaved &= group == address / columns % count;
    }
    return (dispersed ? "dispersed:" : interleaved ? "interleaved:" : "other:") + count;
  }

  /** Takes in a parameter set; returns the header of a slice that can be read, else null. */
  private @Nullable SliceHeader read(NalUnit nal) {
    try {
      if (nal.type() == UnitShapes.SPS) {
        Sps sps = new Sps(bits.load(nal));
        sequences.put(sps.id, sps);
        joined.clear();
      } else if (nal.type() == UnitShapes.PPS) {
        Pps pps = new Pps(bits.load(nal));
        pictureSets.put(pps.id, pps);
        joined.remove(pps.id);
      } else if (UnitShapes.isSlice(nal)) {
        Pps pps = pictureSets.get(SliceHeader.ppsId(bits.load(nal, SliceHeader.MAX_SIZE)));
        Sps sps = pps == null ? null : sequences.get(pps.spsId);
        if (pps != null && sps != null) {
          return new SliceHeader(
              bits, joined.computeIfAbsent(pps.id, id -> new Parameters(sps, pps)));
        }
      }
      return null;
    } catch (SyntaxException damaged) {
      return null;
    }
  }
}
