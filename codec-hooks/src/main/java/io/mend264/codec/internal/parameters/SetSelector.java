package io.mend264.codec.internal.parameters;

import io.mend264.codec.DropReason;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.InputQueue.Entry;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.parameters.SetTrial.Score;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the parameter sets under which the slice at the head of the queue is read.
 *
 * <p>Sets that slices have made sense under are used without question. New ones, and old ones where
 * new ones may have been lost, go on trial: first on the slice alone, then on a sample against the
 * copies that they would replace, and last against earlier and later sets of the stream.
 */
public final class SetSelector {
  /** How many entries are searched for better sets while there are some to go on with. */
  private static final int FILE_REACH = 2000;

  private static final int LIVE_REACH = 300;

  /** A lone slice of fewer bytes may parse under foreign sets by chance. */
  private static final int LEAST_TELLING_SIZE = 16;

  private final InputQueue queue;
  private final ParameterSets sets;
  private final HeaderPreview preview;
  private final SetTrial trial;
  private final UsageCounter usage;
  private @Nullable SliceHeader previous;

  /** Whether the last IDR picture had its sets before it, so that the next one should. */
  private boolean announcesIdr;

  /**
   * The ordinal before which a search has been fruitless, so that live video does not wait again.
   */
  private long searchedUpTo;

  /** Creates a selector that parses slices on trial with {@code parser}. */
  public SetSelector(
      InputQueue queue,
      ParameterSets sets,
      HeaderPreview preview,
      Function<CodedSlice, SliceFit> parser,
      UsageCounter usage) {
    this.queue = queue;
    this.sets = sets;
    this.preview = preview;
    this.usage = usage;
    trial = new SetTrial(sets.reader(), parser);
  }

  /**
   * Reads the head of the queue.
   *
   * @throws io.mend264.codec.UnusableStreamException if it only fits sets that are out of scope
   */
  public Reading read(SliceUnit head) {
    int id = sets.reader().ppsIdOf(head.unit());
    if (id < 0) {
      return new Reading.Unusable(DropReason.DAMAGED_HEADER);
    }
    Optional<SetPair> likeliest = sets.likeliest(id);
    if (likeliest.isPresent() && sets.isProven(id)) {
      Optional<CodedSlice> slice = sets.reader().slice(head, likeliest.get());
      if (slice.isPresent() && !mayLackNewSets(head, slice.get().header())) {
        return usable(head, slice.get(), sets.isSubstituted(id));
      }
    }
    trial.advanceTo(queue.head());
    if (likeliest.isPresent() && fitsAlone(head, id, likeliest.get())) {
      return adopt(head, id, likeliest.get());
    }
    Preview<Entry> following = preview.sample();
    return following.mustWait() ? new Reading.Pending() : decide(head, id, following.found());
  }

  /** Returns whether the data of the head, as it was read, makes no sense. */
  public boolean isFaulty(CodedSlice head) {
    Parameters read = head.header().parameters;
    trial.advanceTo(queue.head());
    return trial.fit(queue.head(), new SetPair(read.sps, read.pps)) == SliceFit.FAULTY;
  }

  /** Returns why a stream in which no picture could be decoded is of no use, if it had slices. */
  public Optional<UnusableStreamException> refusal() {
    UnitUsage used = usage.snapshot();
    if (used.droppedUnits(DropReason.MISSING_PARAMETER_SET) > 0) {
      return Optional.of(
          sets.newest().flatMap(SetRefusals::outOfScope).orElseGet(SetRefusals::missing));
    }
    return used.parameterSetsMisfit()
        ? Optional.of(sets.newest().isPresent() ? SetRefusals.misfit() : SetRefusals.missing())
        : Optional.empty();
  }

  /** New sets come before an IDR picture, which may itself be lost with them. */
  private boolean mayLackNewSets(SliceUnit head, SliceHeader header) {
    SliceHeader last = previous;
    if (last == null || header.isSamePicture(last)) {
      return false;
    }
    int advance = (header.frameNum - last.frameNum) & (header.parameters.sps.maxFrameNum() - 1);
    return header.idr ? isUnannounced(head) : advance > 1;
  }

  private boolean isUnannounced(SliceUnit head) {
    return head.unit().type() == 5 && announcesIdr && !head.marks().isAfterBothSets();
  }

  /**
   * Returns whether one slice is evidence enough for a pair. It cannot prove a picture's height.
   */
  private boolean fitsAlone(SliceUnit head, int id, SetPair pair) {
    List<SetPair> rivals = sets.candidates(id);
    if (head.unit().isTruncated()) {
      return rivals.size() <= 1 && sets.reader().header(head.unit(), pair).isPresent();
    }
    boolean inUse = previous != null && previous.parameters.sps.isSameAs(pair.sps());
    if (!inUse && rivals.stream().anyMatch(rival -> !rival.sps().hasSameSize(pair.sps()))) {
      return false;
    }
    SliceFit fit = trial.fit(queue.head(), pair);
    return fit == SliceFit.COMPLETES_PICTURE || (fit == SliceFit.INTACT && !doubtsHeight(head));
  }

  private boolean doubtsHeight(SliceUnit head) {
    return queue.delayPolicy() == DelayPolicy.FILE && isUnannounced(head);
  }

  /** Decides by those of the head and the slices after it that name the same id. */
  private Reading decide(SliceUnit head, int id, List<Entry> following) {
    List<Entry> sample =
        following.stream()
            .filter(entry -> sets.reader().ppsIdOf(((SliceUnit) entry.input()).unit()) == id)
            .toList();
    boolean lone = sample.size() == 1 && following.size() > 1 && sets.hasBeenUsed();
    List<SetPair> own = new ArrayList<>(sets.candidates(id));
    sets.likeliest(id).filter(pair -> sets.isSubstituted(id)).ifPresent(pair -> own.add(0, pair));
    Optional<Score> best = trial.best(own, sample);
    if (best.filter(score -> suffices(score, head)).isPresent()) {
      return adopt(head, id, best.get().sets());
    }
    List<SetPair> standIns =
        lone && head.unit().size() < LEAST_TELLING_SIZE ? List.of() : sets.standIns(id);
    boolean hurried =
        queue.delayPolicy() != DelayPolicy.FILE
            && (lone || trial.best(standIns, sample).filter(Score::convinces).isPresent());
    Preview<SetPair> later = hurried ? Preview.of(List.of()) : search(id, own.isEmpty());
    if (later.mustWait()) {
      return new Reading.Pending();
    }
    later.found().stream().filter(pair -> pair.pps().id == id).forEach(own::add);
    best = trial.best(own, sample);
    List<SetPair> foreign = Stream.concat(standIns.stream(), later.found().stream()).toList();
    Optional<Score> other = trial.best(foreign, sample).filter(Score::convinces);
    if (other.isPresent() && (best.isEmpty() || other.get().beats(best.get()))) {
      return adopt(head, id, other.get().sets());
    }
    if (best.isPresent() && best.get().convinces()) {
      return adopt(head, id, best.get().sets());
    }
    return withoutEvidence(head, id, own, lone);
  }

  /**
   * A set with one flipped bit may fit some kinds of slice, so in a file any fault prompts a
   * search.
   */
  private boolean suffices(Score score, SliceUnit head) {
    boolean flawless =
        score.intact() == score.tried() && (score.completes() || !doubtsHeight(head));
    return score.convinces() && (flawless || queue.delayPolicy() != DelayPolicy.FILE);
  }

  private Preview<SetPair> search(int id, boolean hasNone) {
    long ordinal = queue.head().ordinal();
    int reach;
    if (hasNone && !sets.hasBeenUsed()) {
      reach = InputQueue.MAX_REACH;
    } else if (queue.delayPolicy() == DelayPolicy.FILE) {
      reach = FILE_REACH;
    } else {
      reach =
          ordinal < searchedUpTo ? (int) Math.min(searchedUpTo - ordinal, LIVE_REACH) : LIVE_REACH;
    }
    Preview<SetPair> found = SetSearch.run(queue, sets, id, reach);
    if (!found.mustWait()) {
      searchedUpTo = ordinal + reach;
    }
    return found;
  }

  /** A damaged slice is read under the first of its own pairs that its header fits. */
  private Reading withoutEvidence(SliceUnit head, int id, List<SetPair> own, boolean lone) {
    if (!own.isEmpty()) {
      SetRefusals.check(own.get(0).sps());
    }
    for (SetPair pair : own) {
      Optional<CodedSlice> slice = sets.reader().slice(head, pair);
      if (slice.isPresent()) {
        sets.resortTo(pair);
        return usable(head, slice.get(), !sets.candidates(id).contains(pair));
      }
    }
    return new Reading.Unusable(
        own.isEmpty() && !lone ? DropReason.MISSING_PARAMETER_SET : DropReason.DAMAGED_HEADER);
  }

  private Reading adopt(SliceUnit head, int id, SetPair pair) {
    Optional<CodedSlice> slice = sets.reader().slice(head, pair);
    int rank = sets.candidates(id).indexOf(pair);

    if (rank < 0) {
      sets.substitute(id, pair);
    } else if (rank > 0 || (slice.isPresent() && proves(slice.get()))) {
      sets.prove(pair, usage);
    }
    sets.noteUsed(pair);
    return slice.isPresent()
        ? usable(head, slice.get(), rank < 0)
        : new Reading.Unusable(DropReason.DAMAGED_HEADER);
  }

  /** An IDR slice leaves much of its sets untried, so they stay on trial for one more picture. */
  private boolean proves(CodedSlice slice) {
    SliceHeader header = slice.header();
    SliceHeader last = previous;
    boolean secondPicture =
        last != null
            && last.parameters.sps.equals(header.parameters.sps)
            && last.parameters.pps.equals(header.parameters.pps)
            && !last.isSamePicture(header);
    return !slice.unit().isTruncated() && (!header.idr || secondPicture);
  }

  private Reading usable(SliceUnit head, CodedSlice slice, boolean substituted) {
    SliceHeader header = slice.header();
    if (header.idr && (previous == null || !previous.isSamePicture(header))) {
      announcesIdr = head.marks().afterSps() || head.marks().afterPps() || substituted;
    }
    previous = header;
    return new Reading.Usable(slice, substituted);
  }
}
