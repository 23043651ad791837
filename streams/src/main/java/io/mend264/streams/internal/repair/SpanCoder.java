package io.mend264.streams.internal.repair;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.FieldOrder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Workers;
import io.mend264.streams.internal.encode.Slot;
import io.mend264.streams.internal.encode.SpanEncoder;
import io.mend264.streams.internal.raw.UnitShapes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Numbers and encodes the frames of one span, under the source's SPS. They are an IDR picture and P
 * pictures in display order, perhaps followed by a {@link Bridge}; or those of a {@link Patch}.
 */
final class SpanCoder {
  /**
   * A concealed picture to encode.
   *
   * @param replaced the units that the source had for it
   */
  record Source(ScannedFrame frame, DecodedPicture picture, List<NalUnit> replaced) {
    FieldOrder order() {
      return picture.fieldOrder();
    }
  }

  /**
   * A reference frame that the output's decoder holds.
   *
   * @param coded null once nothing more will be predicted from it
   */
  private record Held(int frameNum, int poc, boolean kept, SpanEncoder.@Nullable Coded coded) {}

  private static final NalUnit DELIMITER = NalUnit.of(new byte[] {UnitShapes.DELIMITER, 0x30});

  private final Sps sps;
  private final SpanEncoder encoder;
  private final SpanMessages messages;
  private final SpanQuality quality;
  private final Workers workers;
  private final List<Held> held = new ArrayList<>();
  private int frameNum;
  private int poc;
  private boolean fieldPairs;

  SpanCoder(
      Sps sps, SpanEncoder encoder, SpanMessages messages, SpanQuality quality, Workers workers) {
    this.sps = sps;
    this.encoder = encoder;
    this.messages = messages;
    this.quality = quality;
    this.workers = workers;
  }

  Sps sps() {
    return sps;
  }

  NalUnit pps() {
    return encoder.pps();
  }

  /** Returns the units of the IDR picture that begins the span. */
  List<NalUnit> begin(Source source, int idrPicId, boolean asFields) {
    fieldPairs = asFields && !sps.frameMbsOnly;
    return append(source, true, idrPicId);
  }

  /** Returns the units of the next picture in display order. */
  List<NalUnit> append(Source source) {
    return append(source, false, 0);
  }

  private List<NalUnit> append(Source source, boolean idr, int idrPicId) {
    Slot slot =
        new Slot(
            idr,
            idrPicId,
            true,
            frameNum,
            topPoc(source, poc),
            bottomPoc(source, poc),
            Marking.SLIDING_WINDOW,
            fieldPairs);
    Held last = idr ? null : held.remove(held.size() - 1);
    SpanEncoder.Coded coded = encode(source, slot, last == null ? null : last.coded);
    if (last != null) {
      held.add(new Held(last.frameNum, last.poc, false, null));
    }
    if (held.size() >= Math.max(1, sps.maxNumRefFrames)) {
      held.remove(0);
    }
    held.add(new Held(frameNum++, poc, false, coded));
    poc += Counters.POC_STEP;
    return units(source, slot, coded);
  }

  /** Returns the shifts with which a bridge, and the copies after it, go on from here. */
  Counters countersFor(Bridge bridge) {
    return new Counters(frameNum - bridge.firstFrameNum(), poc - bridge.firstPoc());
  }

  /**
   * Returns the units of a bridge's next picture. A reference unmarks every earlier one that the
   * copies will not need.
   */
  List<NalUnit> bridge(Source source, Counters counters, Set<Long> kept) {
    boolean reference = source.frame.facts.reference();
    int own = source.frame.facts.poc() + counters.pocShift();
    List<Marking.Operation> operations = new ArrayList<>();
    for (Held frame : held) {
      if (reference && !frame.kept) {
        operations.add(new Marking.Operation(1, frameNum - frame.frameNum, 0));
      }
    }
    Marking marking =
        operations.isEmpty() ? Marking.SLIDING_WINDOW : new Marking(false, true, operations);
    Slot slot =
        new Slot(
            false,
            0,
            reference,
            frameNum,
            topPoc(source, own),
            bottomPoc(source, own),
            marking,
            false);
    Held nearest =
        held.stream()
            .filter(frame -> frame.coded != null)
            .min(Comparator.comparingInt(frame -> Math.abs(frame.poc - own)))
            .orElseThrow();
    SpanEncoder.Coded coded = encode(source, slot, nearest.coded);
    if (reference) {
      held.removeIf(frame -> !frame.kept);
      held.add(new Held(frameNum++, own, kept.contains(source.frame.decodeIndex), coded));
    }
    return units(source, slot, coded);
  }

  /**
   * Returns the units of a picture that stands in for a frame among copied ones.
   *
   * @param number its {@code frame_num}, as the source counts
   * @param from what to predict it from, or null for an intra picture
   */
  List<NalUnit> replace(
      Source source,
      int number,
      int idrPicId,
      Counters counters,
      OutputDecoder.@Nullable Reference from,
      boolean asFields) {
    ScannedFrame frame = source.frame;
    Marking marking =
        frame.isReceived() ? frame.slices.get(0).header().marking : Marking.SLIDING_WINDOW;
    int own = frame.facts.poc() + counters.pocShift();
    Slot slot =
        new Slot(
            frame.facts.idr(),
            idrPicId,
            frame.facts.reference(),
            number + counters.frameNumShift(),
            topPoc(source, own),
            bottomPoc(source, own),
            marking,
            asFields && !sps.frameMbsOnly && !marking.adaptive());
    SpanEncoder.Coded reference =
        from == null
            ? null
            : encoder.adopt(from.samples(), from.frameNum() + counters.frameNumShift());
    List<NalUnit> units = units(source, slot, encode(source, slot, reference));
    if (!slot.idr() && frame.recoveryFrames != ScannedFrame.NO_RECOVERY) {
      units.addAll(messages.isDelimited() ? 1 : 0, SpanMessages.ofRecovery(source.replaced));
    }
    return units;
  }

  private SpanEncoder.Coded encode(Source source, Slot slot, SpanEncoder.@Nullable Coded from) {
    return quality.encode(
        from == null, qp -> encoder.encode(source.picture.samples(), slot, from, qp, workers));
  }

  private int topPoc(Source source, int first) {
    return source.order() == FieldOrder.BOTTOM_FIRST && hasFieldCounts(source) ? first + 1 : first;
  }

  private int bottomPoc(Source source, int first) {
    return source.order() != FieldOrder.BOTTOM_FIRST && hasFieldCounts(source) ? first + 1 : first;
  }

  private boolean hasFieldCounts(Source source) {
    return !sps.frameMbsOnly && (fieldPairs || source.order() != FieldOrder.PROGRESSIVE);
  }

  private List<NalUnit> units(Source source, Slot slot, SpanEncoder.Coded coded) {
    List<NalUnit> units = new ArrayList<>();
    boolean first = true;
    for (NalUnit slice : coded.slices()) {
      if (first || (slot.fields() && UnitShapes.isFirstSlice(slice))) {
        if (messages.isDelimited()) {
          units.add(DELIMITER);
        }
        List<NalUnit> replaced = first ? source.replaced : List.of();
        boolean bottom = first == (slot.bottomPoc() < slot.topPoc());
        units.addAll(
            slot.fields()
                ? messages.forField(replaced, sps, first && slot.idr(), bottom)
                : messages.forFrame(replaced, sps, slot.idr(), source.order()));
      }
      units.add(slice);
      first = false;
    }
    return units;
  }
}
