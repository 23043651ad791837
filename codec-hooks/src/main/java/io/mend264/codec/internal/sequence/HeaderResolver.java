package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.decode.MemoryLimit;
import io.mend264.codec.internal.decode.PictureDecoder;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parameter sets under which a slice is to be read. Missing ones are sought further on in
 * the stream. A changed one has to prove itself on the slice, against the one that it would
 * replace.
 */
final class HeaderResolver {
  /** The answer for one slice: a header, or none because it is unusable or must wait. */
  record Answer(@Nullable SliceHeader header, boolean mustWait) {}

  private static final Answer WAIT = new Answer(null, true);
  private static final Answer UNUSABLE = new Answer(null, false);

  /** Doubtful sets are better than none, so a live stream waits only this long for others. */
  private static final int SECOND_OPINION_UNITS = 300;

  private final InputQueue queue;
  private final ParameterSets sets;
  private final Lookahead lookahead;
  private final PictureDecoder trial;
  private @Nullable SliceHeader onTrial;
  private boolean running;
  private boolean searched;
  private boolean searching;
  private boolean wantedSets;

  HeaderResolver(InputQueue queue, ParameterSets sets, Lookahead lookahead, PictureDecoder trial) {
    this.queue = queue;
    this.sets = sets;
    this.lookahead = lookahead;
    this.trial = trial;
  }

  /** Returns whether a slice was dropped because its parameter sets never came. */
  boolean wantedSets() {
    return wantedSets;
  }

  Answer resolve(Input slice) {
    int id = sets.ppsIdOf(slice.unit);
    if (id < 0) {
      return UNUSABLE;
    }
    if (searching && !searchForSecondOpinion()) {
      return WAIT;
    }
    Versions<Pps> pictureSets = sets.pps(id);
    Pps pps = pictureSets.latest();
    Sps sps = pps == null ? null : sets.sps(pps.spsId).latest();
    if (pps != null && sps != null && pictureSets.isProven() && sets.sps(sps.id).isProven()) {
      running = true;
      searched = true;
      return new Answer(sets.read(slice.unit, sps, pps), false);
    }
    return hasSets(pictureSets) ? arbitrate(slice, pictureSets) : seek(slice, pictureSets);
  }

  private boolean hasSets(Versions<Pps> pictureSets) {
    for (Pps pps : pictureSets.candidates()) {
      if (sets.sps(pps.spsId).latest() != null) {
        return true;
      }
    }
    return false;
  }

  private Answer seek(Input slice, Versions<Pps> pictureSets) {
    if (running) {
      // A lone slice that names an unknown set has a damaged header.
      List<SliceHeader> next = lookahead.nextSlice(slice);
      if (next != null && !next.isEmpty()) {
        return UNUSABLE;
      }
    }
    while (!hasSets(pictureSets)) {
      Input set = queue.nextUnseenSet();
      if (set == null) {
        wantedSets |= !queue.mayWait();
        return queue.mayWait() ? WAIT : UNUSABLE;
      }
      sets.receive(set, true);
    }
    return arbitrate(slice, pictureSets);
  }

  /** Takes in the stream's next SPS and PPS as fallbacks; returns false to wait for them. */
  private boolean searchForSecondOpinion() {
    for (Input set = queue.nextUnseenSet(); set != null; set = queue.nextUnseenSet()) {
      sets.receive(set, true);
      if (set.kind == Input.Kind.PPS) {
        searching = false;
        return true;
      }
    }
    searching = queue.mayWait() && queue.size() < SECOND_OPINION_UNITS;
    return !searching;
  }

  private Answer arbitrate(Input slice, Versions<Pps> pictureSets) {
    SliceHeader fallback = null;
    Sps newest = null;
    for (Pps pps : pictureSets.candidates()) {
      List<Sps> candidates = sets.sps(pps.spsId).candidates();
      for (Sps sps : candidates) {
        newest = newest == null ? sps : newest;
        Sps other = candidates.get(candidates.size() - 1);
        if (sps.profileIdc != other.profileIdc && running) {
          // One flipped bit does not make a consistent set of another profile.
          refuseIfUnsupported(sps);
        }
        SliceHeader header = sets.read(slice.unit, sps, pps);

        SliceFit outcome = tryOut(slice.unit, header);
        if (header != null && outcome != SliceFit.FAULTY) {
          boolean doubtful =
              outcome == SliceFit.INTACT
                  && header.idr
                  && !sps.hasSameSize(other)
                  && (onTrial == null || !onTrial.parameters.sps.equals(sps));
          return doubtful ? decideSize(slice, header, other) : accept(header);
        }
        fallback = fallback == null ? header : fallback;
      }
    }
    if (!searched && !slice.unit.isTruncated()) {
      searched = true;
      searching = true;
      return resolve(slice);
    }
    if (newest != null) {
      refuseIfUnsupported(newest);
      if (!running && !MemoryLimit.allows(newest)) {
        throw MemoryLimit.exceededBy(newest);
      }
    }
    return new Answer(fallback, false);
  }

  /** A wrong height only shows in where the picture's last slice ends. */
  private Answer decideSize(Input slice, SliceHeader header, Sps older) {
    Input last = lookahead.lastSliceOfIdr(slice);
    if (last == null) {
      return WAIT;
    }
    Pps pps = header.parameters.pps;
    SliceHeader alternative = sets.read(slice.unit, older, pps);
    boolean olderFits =
        !completes(last.unit, header.parameters.sps, pps) && completes(last.unit, older, pps);
    if (olderFits && alternative != null) {
      sets.prove(alternative.parameters);
      return accept(alternative);
    }
    return accept(header);
  }

  private SliceFit tryOut(NalUnit unit, @Nullable SliceHeader header) {
    return header == null ? SliceFit.FAULTY : trial.tryOut(new CodedSlice(header, unit));
  }

  private boolean completes(NalUnit unit, Sps sps, Pps pps) {
    return tryOut(unit, sets.read(unit, sps, pps)) == SliceFit.COMPLETES_PICTURE;
  }

  /** An IDR slice leaves much of its sets untried, so they stay on trial for one more picture. */
  private Answer accept(SliceHeader header) {
    running = true;
    boolean secondPicture =
        onTrial != null
            && onTrial.parameters.sps.equals(header.parameters.sps)
            && onTrial.firstMb >= header.firstMb
            && onTrial.parameters.pps.equals(header.parameters.pps);
    if (!header.idr || secondPicture) {
      sets.prove(header.parameters);
      searched = true;
    }
    onTrial = header;
    return new Answer(header, false);
  }

  private static void refuseIfUnsupported(Sps sps) {
    Optional<String> feature = sps.unsupportedFeature();
    if (feature.isPresent()) {
      throw Refusals.unsupported(feature.get());
    }
  }
}
