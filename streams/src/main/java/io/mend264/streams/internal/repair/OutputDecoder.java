package io.mend264.streams.internal.repair;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.core.Effort;
import io.mend264.core.SampleFrame;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the output as a player would, to supply the references of a {@link Patch} and to show
 * what comes of it. Copies wait in a backlog that each key picture cuts short, so nothing is
 * decoded far from damage, and no picture twice.
 */
final class OutputDecoder implements AutoCloseable {
  /** After so much without a key picture, the IDR picture of a span costs little. */
  private static final long MOST_BACKLOG_BYTES = 32 << 20;

  /** What a unit takes in memory beside its data. */
  private static final int UNIT_BYTES = 256;

  /**
   * A frame that a player holds.
   *
   * @param frameNum as the source counts
   * @param samples uncropped, and valid until the next frame is decoded
   */
  record Reference(int frameNum, SampleFrame samples) {}

  private record Written(long number, ScannedFrame frame, List<NalUnit> units, boolean reencoded) {
    long bytes() {
      return units.stream().mapToLong(unit -> UNIT_BYTES + unit.size()).sum();
    }
  }

  private record Held(Written written, OutputPicture picture) {}

  /** A recovery point, after which the pictures are right once so many references are written. */
  private record Recovery(long number, long completeAt) {}

  private final DecoderOptions options;
  private final OutputSets sets;
  private final List<NalUnit> declared = new ArrayList<>();
  private final Deque<Written> backlog = new ArrayDeque<>();
  private final Deque<Recovery> recovering = new ArrayDeque<>();
  private final Deque<Held> held = new ArrayDeque<>();
  private @Nullable NalDecoder decoder;
  private @Nullable OutputPicture lent;
  private @Nullable Written key;
  private long refreshedAt;
  private long frames;
  private long references;
  private long backlogBytes;
  private boolean usable;

  OutputDecoder(DecoderOptions concealment, OutputSets sets) {
    DecoderOptions plain =
        DecoderOptions.defaults()
            .withEffort(Effort.REALTIME)
            .withDecodingOrder(true)
            .withThreads(concealment.threads());
    options = concealment.executor().map(plain::withExecutor).orElse(plain);
    this.sets = sets;
  }

  /** Returns whether the next frame can be decoded even if it is no IDR picture. */
  boolean isUsable() {
    return usable;
  }

  /** Takes parameter sets that come before the next frame. */
  void declare(List<NalUnit> parameterSets) {
    declared.addAll(parameterSets);
  }

  /** Takes a copy that is written unchecked. */
  void skip(ScannedFrame frame, List<NalUnit> units) {
    add(frame, units, frame.isKey(), false);
    if (backlogBytes > MOST_BACKLOG_BYTES || (!usable && recovering.isEmpty())) {
      restartAt(frames);
      recovering.clear();
      usable = false;
    }
  }

  /** Decodes the next frame, and returns it until the next call, or null if it does not come. */
  @Nullable DecodedPicture decode(
      ScannedFrame frame, List<NalUnit> units, boolean isKey, boolean reencoded) {
    add(frame, units, isKey, reencoded);
    catchUp();
    return lent != null || held.isEmpty() || held.getLast().written.number != frames - 1
        ? lent
        : held.getLast().picture;
  }

  private void add(ScannedFrame frame, List<NalUnit> units, boolean isKey, boolean reencoded) {
    List<NalUnit> all = new ArrayList<>(isKey || frames == 0 ? sets.units() : List.of());
    all.addAll(declared);
    all.addAll(units);
    declared.clear();
    Written written = new Written(frames++, frame, all, reencoded);
    references += frame.facts.reference() ? 1 : 0;
    boolean idr = isKey && units.stream().anyMatch(unit -> unit.type() == UnitShapes.IDR_SLICE);
    int refresh = idr || !isKey ? 0 : Math.max(0, frame.recoveryFrames);
    long completeAt = references + refresh + frame.sps().maxNumRefFrames;
    if (isKey) {
      key = written;
      refreshedAt = refresh > 0 ? completeAt : idr ? 0 : refreshedAt;
    }
    if (idr) {
      restartAt(written.number);
      recovering.clear();
    } else if (isKey && frame.recoveryFrames != ScannedFrame.NO_RECOVERY) {
      recovering.add(new Recovery(written.number, completeAt));
    }
    backlog.add(written);
    backlogBytes += written.bytes();
    usable |= idr || written.number == 0;
    while (!recovering.isEmpty() && recovering.getFirst().completeAt <= references) {
      long start = recovering.removeFirst().number;
      if (backlog.getFirst().number <= start) {
        restartAt(start);
        usable = true;
      }
    }
  }

  private void restartAt(long number) {
    close();
    while (!backlog.isEmpty() && backlog.getFirst().number < number) {
      backlogBytes -= backlog.removeFirst().bytes();
    }
  }

  /**
   * Returns the nearest reference from which a frame can be predicted without spoiling the last key
   * picture as a place to start playing, if there is one.
   */
  @Nullable Reference referenceFor(ScannedFrame frame, ReferenceModel model) {
    if (frame.isKey() || model.isOpaque()) {
      return null;
    }
    catchUp();
    return held.stream()
        .filter(each -> model.wholeFrame(each.written.frame).isPresent())
        .filter(each -> mayPredict(each.written, frame))
        .min(Comparator.comparingLong(each -> Math.abs(each.written.frame.timeUs - frame.timeUs)))
        .map(
            each ->
                new Reference(
                    model.wholeFrame(each.written.frame).orElseThrow().frameNum(),
                    each.picture.buffer().samples.view))
        .orElse(null);
  }

  private boolean mayPredict(Written reference, ScannedFrame frame) {
    Written start = key;
    if (start == null || frame.timeUs < start.frame.timeUs) {
      return true;
    }
    // During a gradual refresh, only a part of each copied picture is free of the past.
    return reference.number >= start.number
        && reference.frame.timeUs >= start.frame.timeUs
        && (reference.reencoded || references >= refreshedAt);
  }

  private void catchUp() {
    while (!backlog.isEmpty()) {
      Written written = backlog.removeFirst();
      backlogBytes -= written.bytes();
      release();
      OutputPicture picture = decode(written.units);
      if (picture == null || !written.frame.facts.reference()) {
        lent = picture;
        continue;
      }
      held.add(new Held(written, picture));
      while (held.size() > Math.max(1, written.frame.sps().maxNumRefFrames)) {
        held.removeFirst().picture.close();
      }
    }
  }

  private @Nullable OutputPicture decode(List<NalUnit> units) {
    NalDecoder player = decoder != null ? decoder : new NalDecoder(options);
    decoder = player;
    List<NalUnit> sent = new ArrayList<>();
    for (NalUnit unit : units) {
      sent.add(NalUnit.of(unit.toByteArray())); // The output has none of the source's marks.
      player.send(sent.get(sent.size() - 1));
    }
    player.endPicture();
    OutputPicture own = null;
    for (DecodedPicture next = player.receive(); next != null; next = player.receive()) {
      if (own == null && isMadeOf((OutputPicture) next, sent)) {
        own = (OutputPicture) next;
      } else {
        next.close();
      }
    }
    return own;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isMadeOf(OutputPicture picture, List<NalUnit> units) {
    return !picture.codedSlices().isEmpty()
        && units.stream().anyMatch(unit -> unit == picture.codedSlices().get(0).unit());
  }

  private void release() {
    if (lent != null) {
      lent.close();
      lent = null;
    }
  }

  @Override
  public void close() {
    release();
    while (!held.isEmpty()) {
      held.removeFirst().picture.close();
    }
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
  }
}
