package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.sequence.Input.Kind;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameter sets received so far, and the reading of slice headers under them. */
public final class ParameterSets {
  /** An explicit slice group map of the largest picture is the longest set. */
  private static final int MAX_SET_SIZE = 1 << 17;

  private final Map<Integer, Versions<Sps>> sequenceSets = new HashMap<>();
  private final Map<Integer, Versions<Pps>> pictureSets = new HashMap<>();
  private final @Nullable Parameters[] joined = new Parameters[256];
  private final Rbsp in = new Rbsp();

  /** Changes whenever a header could read differently. */
  private long version;

  /** Creates an empty collection. */
  public ParameterSets() {}

  /**
   * Stores a set, unless it is damaged.
   *
   * @param ahead whether it comes from later in the stream, and so must not replace anything
   */
  void receive(Input input, boolean ahead) {
    version++;
    try {
      in.load(input.unit, MAX_SET_SIZE);
      if (input.kind == Kind.SPS) {
        Sps sps = new Sps(in);
        store(sps(sps.id), sps, ahead);
      } else {
        Pps pps = new Pps(in);
        store(pps(pps.id), pps, ahead);
      }
    } catch (SyntaxException damaged) {
      // The set in use stays; without one, its slices wait for the next copy.
      return;
    }
  }

  private static <T> void store(Versions<T> versions, T set, boolean ahead) {
    if (ahead) {
      versions.offerFallback(set);
    } else {
      versions.receive(set);
    }
  }

  Versions<Sps> sps(int id) {
    return sequenceSets.computeIfAbsent(id, key -> new Versions<>(Sps::isSameAs));
  }

  Versions<Pps> pps(int id) {
    return pictureSets.computeIfAbsent(id, key -> new Versions<>(Pps::isSameAs));
  }

  /** Makes two sets the ones in use. */
  void prove(Parameters parameters) {
    version++;
    sps(parameters.sps.id).prove(parameters.sps);
    pps(parameters.pps.id).prove(parameters.pps);
  }

  /** Returns what is out of scope in any sequence set, to explain why nothing could be decoded. */
  Optional<String> anyUnsupportedFeature() {
    return allSequenceSets().flatMap(sps -> sps.unsupportedFeature().stream()).findFirst();
  }

  boolean hasProfile(int profileIdc) {
    return allSequenceSets().anyMatch(sps -> sps.profileIdc == profileIdc);
  }

  private Stream<Sps> allSequenceSets() {
    return sequenceSets.values().stream().flatMap(versions -> versions.candidates().stream());
  }

  /** Returns the id of the picture parameter set that a slice names, or -1 if that is damaged. */
  int ppsIdOf(NalUnit slice) {
    try {
      return SliceHeader.ppsId(in.load(slice, 16));
    } catch (SyntaxException damaged) {
      return -1;
    }
  }

  /** Reads a header under two sets; returns null if it is damaged or they do not fit. */
  @Nullable SliceHeader read(NalUnit slice, Sps sps, Pps pps) {
    try {
      Parameters parameters = joined[pps.id];
      if (parameters == null || !parameters.sps.equals(sps) || !parameters.pps.equals(pps)) {
        if (sps.unsupportedFeature().isPresent()) {
          return null;
        }
        parameters = new Parameters(sps, pps);
        joined[pps.id] = parameters;
      }
      return new SliceHeader(in.load(slice, SliceHeader.MAX_SIZE), parameters);
    } catch (SyntaxException damaged) {
      return null;
    }
  }

  /** Returns a queued entry's header under the latest sets, or null if it has none. */
  @Nullable SliceHeader preview(Input input) {
    if (input.kind == Kind.SLICE && input.previewVersion != version) {
      int id = ppsIdOf(input.unit);
      Pps pps = id < 0 ? null : pps(id).latest();
      Sps sps = pps == null ? null : sps(pps.spsId).latest();
      input.previewed = pps == null || sps == null ? null : read(input.unit, sps, pps);
      input.previewVersion = version;
    }
    return input.previewed;
  }
}
