package io.mend264.streams.internal.repair;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.FieldOrder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Sps;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes mini-GOPs in the way that it is told: copied, patched, re-encoded or as a bridge. */
final class VideoWriter implements AutoCloseable {
  /** A span's IDR picture takes an id that its neighbours do not have (7.4.3). */
  private static final int IDR_IDS = 3;

  private final SourceCursor cursor;
  private final EntryPoints entries;
  private final Muxer muxer;
  private final DecoderOptions options;
  private final Workers workers;
  private final RepairListener listener;
  private final OutputSets sets = new OutputSets();
  private final SpanMessages messages = new SpanMessages();
  private final SpanQuality quality = new SpanQuality();
  private final SpanTally tally = new SpanTally();
  private Counters counters = Counters.UNCHANGED;
  private @Nullable SpanCoder span;
  private @Nullable DriftGuard guard;
  private int lastIdrId = -1;
  private boolean sawFields;
  private boolean droppedLayers;

  /** The {@code frame_num} that follows the last copied reference, as the source counts. */
  private int nextFrameNum;

  VideoWriter(
      SourceCursor cursor,
      EntryPoints entries,
      Muxer muxer,
      DecoderOptions options,
      Workers workers,
      RepairListener listener) {
    this.cursor = cursor;
    this.entries = entries;
    this.muxer = muxer;
    this.options = options;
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

  /** Returns whether copies still predict from re-encoded pictures, and so must be checked. */
  boolean isGuarding() {
    return guard != null && span == null;
  }

  /** Copies an intact mini-GOP that needs no check, which ends any span. */
  void copy(MiniGop gop) throws IOException {
    close();
    entries.noteCopy(gop, cursor.position(), sets);
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    boolean renumbered = !gop.opener().facts.idr() && counters.changes(gop.opener().sps());
    for (ScannedFrame frame : gop.coded) {
      writeCopy(frame, prepareCopy(frame, Objects.requireNonNull(units.get(frame))));
    }
    for (ScannedFrame frame : gop.frames) {
      tally.addCopy(frame, renumbered, true);
    }
  }

  /**
   * Copies an intact mini-GOP after a bridge if it comes out close to the concealed video, and
   * otherwise begins a new span with it. Returns whether it was copied.
   */
  boolean copyIfClose(MiniGop gop, int nextIdrId) throws IOException {
    DriftGuard checker = Objects.requireNonNull(guard);
    Map<ScannedFrame, Source> sources = concealAll(gop);
    boolean renumbered = counters.changes(gop.opener().sps());
    Map<ScannedFrame, List<NalUnit>> copies = new LinkedHashMap<>();
    Set<ScannedFrame> exact = new HashSet<>();
    for (ScannedFrame frame : gop.coded) {
      Source source = Objects.requireNonNull(sources.get(frame));
      List<NalUnit> units = prepareCopy(frame, source.replaced());
      DriftGuard.Verdict verdict = checker.test(frame, units, source.picture().samples());
      if (verdict == DriftGuard.Verdict.TOO_FAR) {
        muxer.declare(sets.units()); // The copies that would have brought them are given up.
        for (Source shown : sources.values()) {
          reencode(shown, nextIdrId);
        }
        return false;
      }
      if (verdict == DriftGuard.Verdict.EXACT) {
        exact.add(frame);
      }
      copies.put(frame, units);
    }
    for (Map.Entry<ScannedFrame, List<NalUnit>> copy : copies.entrySet()) {
      writeCopy(copy.getKey(), copy.getValue());
    }
    gop.frames.forEach(frame -> tally.addCopy(frame, renumbered, exact.contains(frame)));
    if (checker.hasConverged(gop.referencesAfter)) {
      close();
    }
    return true;
  }

  private void writeCopy(ScannedFrame frame, List<NalUnit> units) throws IOException {
    muxer.writePicture(units, frame.timeUs, frame.durationUs, frame.isKey());
  }

  /** Returns a frame's units as the output must have them. */
  private List<NalUnit> prepareCopy(ScannedFrame frame, List<NalUnit> source) {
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
    return units;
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
        writeCopy(copy, prepareCopy(copy, Objects.requireNonNull(units.get(copy))));
      }
      due.clear();
      if (frame.verbatim) {
        tally.addCopy(frame, counters.changes(frame.sps()), true);
        continue;
      }
      entries.decoder().release();
      Source source = announce(conceal(frame, gop, units));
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
      entries.decoder().release();
      reencode(conceal(frame, gop, units), nextIdrId);
    }
  }

  private void reencode(Source source, int nextIdrId) throws IOException {
    ScannedFrame frame = announce(source).frame();
    SpanCoder coder = span;
    // The source's key pictures stay places to seek to, however long the span is.
    boolean begins = coder == null || !coder.sps().isSameAs(frame.sps()) || frame.isKey();
    List<NalUnit> coded;
    if (coder == null || begins) {
      close();
      coder = newCoder(frame);
      span = coder;
      guard = new DriftGuard(options);
      guard.follow(List.of(frame.sps().unit(), coder.pps()));
      do {
        lastIdrId = (lastIdrId + 1) % IDR_IDS;
      } while (lastIdrId == nextIdrId);
      coded = coder.begin(source, lastIdrId, wantsFields(source));
    } else {
      coded = coder.append(source);
    }
    tally.addReencoded(frame, write(frame, coded, begins));
  }

  /** Ends the re-encoding with a bridge. */
  void bridge(Bridge bridge) throws IOException {
    SpanCoder coder = Objects.requireNonNull(span);
    counters = coder.countersFor(bridge);
    Iterator<ScannedFrame> order = bridge.order().iterator();
    for (MiniGop gop : bridge.gops()) {
      Map<ScannedFrame, Source> sources = concealAll(gop);
      sources.values().forEach(this::announce);
      Map<ScannedFrame, Long> sizes = new HashMap<>();
      while (!sources.isEmpty()) {
        ScannedFrame frame = order.next();
        Source source = Objects.requireNonNull(sources.remove(frame));
        sizes.put(frame, write(frame, coder.bridge(source, counters, bridge.kept()), false));
      }
      gop.frames.forEach(frame -> tally.addReencoded(frame, sizes.getOrDefault(frame, 0L)));
    }
    Objects.requireNonNull(guard).follow(sets.units());
    span = null;
  }

  /** Ends any span and its check. */
  @Override
  public void close() {
    span = null;
    if (guard != null) {
      guard.close();
      guard = null;
    }
  }

  /** Returns a mini-GOP's concealed pictures, in display order. */
  private Map<ScannedFrame, Source> concealAll(MiniGop gop) throws IOException {
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    entries.decoder().release();
    Map<ScannedFrame, Source> sources = new LinkedHashMap<>();
    for (ScannedFrame frame : gop.frames) {
      sources.put(frame, conceal(frame, gop, units));
    }
    return sources;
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

  private Source conceal(ScannedFrame frame, MiniGop gop, Map<ScannedFrame, List<NalUnit>> units)
      throws IOException {
    if (listener.isCancelled()) {
      throw new InterruptedIOException("the repair was cancelled");
    }
    return new Source(
        frame, entries.decoder().pictureOf(frame, gop), Objects.requireNonNull(units.get(frame)));
  }

  /** Says that a frame is re-encoded, and keeps what later frames may need of its units. */
  private Source announce(Source source) {
    ScannedFrame frame = source.frame();
    for (NalUnit unit : source.replaced()) {
      droppedLayers |= SourceCursor.isOfOtherLayer(unit);
      if (OutputSets.isSet(unit) && sets.accept(unit, parametersOf(frame))) {
        muxer.declare(List.of(unit));
      }
    }
    messages.observe(source.replaced(), frame.sps());
    listener.reencoding(source.picture(), frame.timeUs - tally.originUs());
    return source;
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
    if (source.order() == FieldOrder.PROGRESSIVE) {
      return false;
    }
    // Without MBAFF, players take a picture for interlaced by its being coded as fields.
    return source.frame().sps().mbaff
        ? SpanEncoder.favoursFields(source.picture().samples())
        : sawFields;
  }

  /** Returns the size of the slices. */
  private long write(ScannedFrame frame, List<NalUnit> units, boolean key) throws IOException {
    muxer.writePicture(units, frame.timeUs, frame.durationUs, key);
    if (guard != null) {
      guard.follow(units);
    }
    return units.stream().filter(SentUnits::hasSliceData).mapToLong(NalUnit::size).sum();
  }

  private static List<Parameters> parametersOf(ScannedFrame frame) {
    Set<Parameters> used = new HashSet<>(List.of(frame.facts.parameters()));
    frame.slices.forEach(slice -> used.add(slice.header().parameters));
    return List.copyOf(used);
  }
}
