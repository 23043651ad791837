package io.mend264.codec.internal.decode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads slice headers ahead of the decoder and takes them at their word. What is built on them is
 * used only where the decoder later reads a header the same way.
 */
final class EarlyHeaders {
  private static final int SLICE = 1;
  private static final int IDR_SLICE = 5;
  private static final int SPS = 7;
  private static final int PPS = 8;

  private final Rbsp bits = new Rbsp();
  private final Map<Integer, Sps> sequences = new HashMap<>();
  private final Map<Integer, Pps> pictureSets = new HashMap<>();
  private final Map<Integer, Parameters> joined = new HashMap<>();

  /** Returns whether a slice can be parsed into the same picture as the one before it. */
  static boolean continues(SliceHeader header, SliceHeader last) {
    return header.firstMb > last.firstMb
        && header.colourPlane == last.colourPlane
        && header.fieldPic == last.fieldPic
        && header.bottomField == last.bottomField
        && header.parameters.sps.isSameAs(last.parameters.sps)
        && header.isSamePicture(last);
  }

  /** Takes note of a parameter set, or returns the header of a slice that can be parsed apart. */
  @Nullable SliceHeader read(NalUnit unit) {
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
    if (parameters == null || !parameters.sps.isSameAs(sps) || !parameters.pps.isSameAs(pps)) {
      parameters = new Parameters(sps, pps);
      joined.put(ppsId, parameters);
    }
    return parameters;
  }
}
