package io.mend264.streams.internal.repair;

import io.mend264.codec.FieldOrder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import io.mend264.streams.internal.encode.SpanEncoder;
import io.mend264.streams.internal.mux.Muxer;
import io.mend264.streams.internal.repair.ScannedFrame.SliceUnit;
import io.mend264.streams.internal.repair.SpanCoder.Source;
import io.mend264.streams.repair.RepairListener;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes mini-GOPs in the way that it is told: copied, patched, re-encoded or as a bridge. */
final class VideoWriter {
  /** A span's IDR picture takes an id that its neighbours do not have (7.4.3). */
  private static final int IDR_IDS = 3;

  private final SourceCursor cursor;
  private final EntryPoints entries;
  private final Muxer muxer;
  private final Workers workers;
  private final RepairListener listener;
  private final OutputSets sets = new OutputSets();
  private final SpanMessages messages = new SpanMessages();
  private final SpanQuality quality = new SpanQuality();
  private final SpanTally tally = new SpanTally();
  private Counters counters = Counters.UNCHANGED;
  private @Nullable SpanCoder span;
  private int lastIdrId = -1;
  private boolean sawFields;
  private boolean droppedLayers;

  /** The {@code frame_num} that follows the last copied reference, as the source counts. */
  private int nextFrameNum;

  VideoWriter(
      SourceCursor cursor,
      EntryPoints entries,
      Muxer muxer,
      Workers workers,
      RepairListener listener) {
    this.cursor = cursor;
    this.entries = entries;
    this.muxer = muxer;
    this.workers = workers;
    this.listener = listener;
  }

  SpanTally tally() {
    return tally;
  }

  /** Returns whether a further view or layer had to be left out anywhere. */
  boolean droppedLayers() {
    return droppedLayers;
  }

  /** Returns the sequence of the span that is being written, or null while copying. */
  @Nullable Sps spanSequence() {
    return span == null ? null : span.sps();
  }

  /** Takes a parameter set from the container's header. */
  void declare(NalUnit set) {
    if (OutputSets.isSet(set) && sets.accept(set, List.of())) {
      muxer.declare(List.of(set));
    }
  }

  /** Copies an intact mini-GOP, which ends any span. */
  void copy(MiniGop gop) throws IOException {
    span = null;
    entries.noteCopy(gop, cursor.position(), sets);
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    boolean renumbered = false;
    for (ScannedFrame frame : gop.coded) {
      renumbered |= copy(frame, Objects.requireNonNull(units.get(frame)));
    }
    for (ScannedFrame frame : gop.frames) {
      tally.addCopy(frame, renumbered);
    }
  }

  /** Returns whether the frame was renumbered. */
  private boolean copy(ScannedFrame frame, List<NalUnit> source) throws IOException {
    if (frame.facts.idr()) {
      counters = Counters.UNCHANGED;
      lastIdrId = frame.slices.get(0).header().idrPicId;
    }
    boolean renumbered = counters.changes(frame.sps());
    List<NalUnit> units = new ArrayList<>(source.size());
    Iterator<SliceUnit> slices = frame.slices.iterator();
    for (NalUnit unit : source) {
      if (SentUnits.hasSliceData(unit)) {
        SliceUnit slice = slices.next();
        sets.require(slice.header().parameters, units);
        units.add(renumbered && slice.leading() ? counters.renumber(unit, slice.header()) : unit);
      } else if (renumbered && SourceCursor.isOfOtherLayer(unit)) {
        droppedLayers = true;
      } else if (!OutputSets.isSet(unit) || sets.accept(unit, parametersOf(frame))) {
        units.add(unit);
      }
    }
    if (frame.restartsCounters()) {
      counters = Counters.UNCHANGED;
      nextFrameNum = 1;
    } else {
      nextFrameNum = frame.facts.frameNum() + (frame.facts.reference() ? 1 : 0);
    }
    messages.observe(source, frame.sps());
    muxer.writePicture(units, frame.timeUs, frame.durationUs, frame.isKey());
    return renumbered;
  }

  /**
   * Copies a mini-GOP but for its damaged frames, which are no references. Each of those becomes an
   * intra picture, and is decoded just after all frames that are shown before it.
   */
  void patch(MiniGop gop) throws IOException {
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    List<ScannedFrame> copies = new ArrayList<>(gop.coded);
    copies.removeIf(frame -> !frame.verbatim);
    for (ScannedFrame frame : gop.frames) {
      List<ScannedFrame> due = copies.subList(0, copies.indexOf(frame) + 1);
      for (ScannedFrame copy : due) {
        copy(copy, Objects.requireNonNull(units.get(copy)));
      }
      due.clear();
      if (frame.verbatim) {
        tally.addCopy(frame, counters.changes(frame.sps()));
        continue;
      }
      Source source = conceal(frame, gop, units, false);
      SpanCoder coder = newCoder(frame);
      int frameNum = (nextFrameNum + counters.frameNumShift()) & (frame.sps().maxFrameNum() - 1);
      int poc = frame.facts.poc() + counters.pocShift();
      tally.addReencoded(
          frame, write(frame, coder.insert(source, frameNum, poc, wantsFields(source)), false));
    }
  }

  /**
   * Re-encodes a mini-GOP in display order, beginning a span or going on with one.
   *
   * @param nextIdrId the {@code idr_pic_id} of the picture that follows, or -1
   */
  void reencode(MiniGop gop, int nextIdrId) throws IOException {
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    for (ScannedFrame frame : gop.frames) {
      Source source = conceal(frame, gop, units, false);
      SpanCoder coder = span;
      // The source's key pictures stay places to seek to, however long the span is.
      boolean begins = coder == null || !coder.sps().isSameAs(frame.sps()) || frame.isKey();
      List<NalUnit> coded;
      if (coder == null || begins) {
        span = newCoder(frame);
        do {
          lastIdrId = (lastIdrId + 1) % IDR_IDS;
        } while (lastIdrId == nextIdrId);
        coded = span.begin(source, lastIdrId, wantsFields(source));
      } else {
        coded = coder.append(source);
      }
      tally.addReencoded(frame, write(frame, coded, begins));
    }
  }

  /** Ends the span with a bridge. */
  void bridge(Bridge bridge) throws IOException {
    SpanCoder coder = Objects.requireNonNull(span);
    counters = coder.countersFor(bridge);
    Iterator<ScannedFrame> order = bridge.order().iterator();
    for (MiniGop gop : bridge.gops()) {
      Map<ScannedFrame, List<NalUnit>> units = read(gop);
      Map<ScannedFrame, Source> sources = new HashMap<>();
      for (ScannedFrame frame : gop.frames) {
        sources.put(frame, conceal(frame, gop, units, true));
      }
      Map<ScannedFrame, Long> sizes = new HashMap<>();
      while (!sources.isEmpty()) {
        ScannedFrame frame = order.next();
        Source source = Objects.requireNonNull(sources.remove(frame));
        sizes.put(frame, write(frame, coder.bridge(source, counters, bridge.kept()), false));
      }
      gop.frames.forEach(frame -> tally.addReencoded(frame, sizes.getOrDefault(frame, 0L)));
    }
    span = null;
  }

  private Map<ScannedFrame, List<NalUnit>> read(MiniGop gop) throws IOException {
    tally.begin(gop.frames.get(0));
    for (ScannedFrame frame : gop.frames) {
      sawFields |= frame.isFieldCoded();
      if (frame.verbatim) {
        quality.observe(frame.bytes());
      }
    }
    return cursor.read(gop);
  }

  /** Returns a frame's concealed picture, and keeps what later frames may need of its units. */
  private Source conceal(
      ScannedFrame frame, MiniGop gop, Map<ScannedFrame, List<NalUnit>> units, boolean lasting)
      throws IOException {
    if (listener.isCancelled()) {
      throw new InterruptedIOException("the repair was cancelled");
    }
    List<NalUnit> replaced = Objects.requireNonNull(units.get(frame));
    for (NalUnit unit : replaced) {
      droppedLayers |= SourceCursor.isOfOtherLayer(unit);
      if (OutputSets.isSet(unit) && sets.accept(unit, parametersOf(frame))) {
        muxer.declare(List.of(unit));
      }
    }
    messages.observe(replaced, frame.sps());
    OutputPicture picture = entries.decoder().pictureOf(frame, gop);
    listener.reencoding(picture, frame.timeUs - tally.originUs());
    SampleFrame samples = picture.samples();
    return new Source(frame, lasting ? samples.copy() : samples, picture.fieldOrder(), replaced);
  }

  private SpanCoder newCoder(ScannedFrame frame) {
    Parameters parameters = frame.facts.parameters();
    List<NalUnit> needed = new ArrayList<>();
    sets.require(parameters, needed);
    int ppsId = sets.spareId();
    sets.giveUp(ppsId);
    SpanEncoder encoder = new SpanEncoder(parameters.sps, ppsId, parameters.pps.cabac);
    needed.add(encoder.pps());
    muxer.declare(needed);
    return new SpanCoder(parameters.sps, encoder, messages, quality, workers);
  }

  private boolean wantsFields(Source source) {
    return sawFields && source.order() != FieldOrder.PROGRESSIVE;
  }

  /** Returns the size of the slices. */
  private long write(ScannedFrame frame, List<NalUnit> units, boolean key) throws IOException {
    muxer.writePicture(units, frame.timeUs, frame.durationUs, key);
    return units.stream().filter(SentUnits::hasSliceData).mapToLong(NalUnit::size).sum();
  }

  private static List<Parameters> parametersOf(ScannedFrame frame) {
    Set<Parameters> used = new HashSet<>(List.of(frame.facts.parameters()));
    frame.slices.forEach(slice -> used.add(slice.header().parameters));
    return List.copyOf(used);
  }
}
