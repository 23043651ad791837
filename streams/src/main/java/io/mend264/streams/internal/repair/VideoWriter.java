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
  private final OutputDecoder output;
  private final Workers workers;
  private final RepairListener listener;
  private final OutputSets sets = new OutputSets();
  private final SpanMessages messages = new SpanMessages();
  private final SpanQuality quality = new SpanQuality();
  private final SpanTally tally = new SpanTally();
  private Counters counters = Counters.UNCHANGED;
  private @Nullable SpanEncoder encoder;
  private @Nullable SpanCoder span;
  private @Nullable DriftGuard guard;
  private int lastIdrId = -1;
  private boolean sawFields;
  private boolean droppedLayers;

  /** The {@code frame_num} that follows the last reference, as the source counts. */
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
    output = new OutputDecoder(options, sets);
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
      declare(List.of(set));
    }
  }

  private void declare(List<NalUnit> parameterSets) {
    muxer.declare(parameterSets);
    output.declare(parameterSets);
  }

  /** Returns whether the output's references are the source's, or close to them, and at hand. */
  boolean canPatch() {
    return span == null && output.isUsable();
  }

  /** Returns whether copies still predict from re-encoded pictures, and so must be checked. */
  boolean isGuarding() {
    return guard != null && span == null;
  }

  /** Copies an intact mini-GOP that needs no check, which ends any span. */
  void copy(MiniGop gop) throws IOException {
    span = null;
    guard = null;
    entries.noteCopy(gop, cursor.position(), sets);
    Map<ScannedFrame, List<NalUnit>> units = read(gop);
    boolean renumbered = !gop.opener().facts.idr() && counters.changes(gop.opener().sps());
    for (ScannedFrame frame : gop.coded) {
      List<NalUnit> copy = prepareCopy(frame, Objects.requireNonNull(units.get(frame)));
      muxer.writePicture(copy, frame.timeUs, frame.durationUs, frame.isKey());
      output.skip(frame, copy);
    }
    for (ScannedFrame frame : gop.frames) {
      tally.addCopy(frame, renumbered, true);
    }
  }

  /**
   * Writes a patch if all its pictures come out close to the concealed video, and otherwise begins
   * a span with its mini-GOP. Returns whether the patch was written.
   */
  boolean patch(Patch patch, int nextIdrId) throws IOException {
    MiniGop gop = patch.gop();
    span = null;
    DriftGuard checker = guard != null ? guard : new DriftGuard(gop.referencesBefore);
    Map<ScannedFrame, Source> sources = concealAll(gop);
    Map<ScannedFrame, List<NalUnit>> coded = new HashMap<>();
    Set<ScannedFrame> exact = new HashSet<>();
    ReferenceModel references = gop.referencesBefore;
    int idrIdBefore = lastIdrId;
    for (ScannedFrame frame : patch.order()) {
      Source source = Objects.requireNonNull(sources.get(frame));
      boolean replaced = patch.replaced().contains(frame);
      List<NalUnit> units =
          replaced
              ? prepareReplacement(source, references, nextIdrId)
              : prepareCopy(frame, source.replaced());
      DriftGuard.Verdict verdict =
          checker.test(
              frame,
              output.decode(frame, units, frame.isKey(), replaced),
              source.picture().samples());
      if (verdict == DriftGuard.Verdict.TOO_FAR) {
        lastIdrId = idrIdBefore;
        declare(sets.units()); // The pictures that would have brought them are given up.
        for (Source shown : sources.values()) {
          reencode(shown, nextIdrId);
        }
        return false;
      }
      if (verdict == DriftGuard.Verdict.EXACT) {
        exact.add(frame);
      }
      coded.put(frame, units);
      references = frame.facts.reference() ? references.after(frame) : references;
    }
    for (ScannedFrame frame : patch.order()) {
      List<NalUnit> units = Objects.requireNonNull(coded.get(frame));
      muxer.writePicture(units, frame.timeUs, frame.durationUs, frame.isKey());
    }
    for (Source source : sources.values()) {
      ScannedFrame frame = source.frame();
      if (patch.replaced().contains(frame)) {
        listener.reencoding(source.picture(), frame.timeUs - tally.originUs());
        tally.addReencoded(frame, sliceBytes(Objects.requireNonNull(coded.get(frame))));
      } else {
        tally.addCopy(frame, counters.changes(frame.sps()), exact.contains(frame));
      }
    }
    guard = checker.hasConverged(gop.referencesAfter) ? null : checker;
    return true;
  }

  /**
   * Returns the units that stand in for a frame. They bring their parameter sets, because the
   * frames before them are not written yet.
   */
  private List<NalUnit> prepareReplacement(Source source, ReferenceModel references, int nextIdrId)
      throws IOException {
    requireWanted();
    ScannedFrame frame = source.frame();
    if (frame.facts.idr()) {
      counters = Counters.UNCHANGED;
      nextFrameNum = 0;
      chooseIdrId(nextIdrId);
    }
    List<NalUnit> parameterSets = takeOver(source);
    SpanCoder coder = coderFor(frame, parameterSets);
    List<NalUnit> units =
        coder.replace(
            source,
            nextFrameNum,
            lastIdrId,
            counters,
            output.referenceFor(frame, references),
            wantsFields(source));
    units.addAll(messages.isDelimited() ? 1 : 0, parameterSets);
    nextFrameNum += frame.facts.reference() ? 1 : 0;
    return units;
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
      List<NalUnit> parameterSets = new ArrayList<>();
      coder = coderFor(frame, parameterSets);
      declare(parameterSets);
      span = coder;
      guard = new DriftGuard(ReferenceModel.EMPTY);
      chooseIdrId(nextIdrId);
      coded = coder.begin(source, lastIdrId, wantsFields(source));
    } else {
      coded = coder.append(source);
    }
    tally.addReencoded(frame, write(frame, coded, begins));
  }

  private void chooseIdrId(int nextIdrId) {
    do {
      lastIdrId = (lastIdrId + 1) % IDR_IDS;
    } while (lastIdrId == nextIdrId);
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
    nextFrameNum = bridge.nextFrameNum();
    span = null;
  }

  @Override
  public void close() {
    output.close();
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
    requireWanted();
    return new Source(
        frame, entries.decoder().pictureOf(frame, gop), Objects.requireNonNull(units.get(frame)));
  }

  private void requireWanted() throws InterruptedIOException {
    if (listener.isCancelled()) {
      throw new InterruptedIOException("the repair was cancelled");
    }
  }

  /** Says that a frame of a span is re-encoded. */
  private Source announce(Source source) {
    declare(takeOver(source));
    listener.reencoding(source.picture(), source.frame().timeUs - tally.originUs());
    return source;
  }

  /**
   * Keeps what later frames may need of a replaced frame's units, and returns its parameter sets.
   */
  private List<NalUnit> takeOver(Source source) {
    ScannedFrame frame = source.frame();
    List<NalUnit> parameterSets = new ArrayList<>();
    for (NalUnit unit : source.replaced()) {
      droppedLayers |= SourceCursor.isOfOtherLayer(unit);
      if (OutputSets.isSet(unit) && sets.accept(unit, parametersOf(frame))) {
        parameterSets.add(unit);
      }
    }
    messages.observe(source.replaced(), frame.sps());
    return parameterSets;
  }

  /** Returns a new coder, and adds the parameter sets that its slices need to some units. */
  private SpanCoder coderFor(ScannedFrame frame, List<NalUnit> needed) {
    Parameters parameters = frame.facts.parameters();
    sets.require(parameters, needed);
    int ppsId = sets.spareId();
    sets.giveUp(ppsId);
    SpanEncoder current = encoder;
    if (current == null || !current.isFor(parameters.sps, ppsId, parameters.pps.cabac)) {
      current = new SpanEncoder(parameters.sps, ppsId, parameters.pps.cabac);
      encoder = current;
    }
    needed.add(current.pps());
    return new SpanCoder(parameters.sps, current, messages, quality, workers);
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
    output.decode(frame, units, key, true);
    return sliceBytes(units);
  }

  private static long sliceBytes(List<NalUnit> units) {
    return units.stream().filter(SentUnits::hasSliceData).mapToLong(NalUnit::size).sum();
  }

  private static List<Parameters> parametersOf(ScannedFrame frame) {
    Set<Parameters> used = new HashSet<>(List.of(frame.facts.parameters()));
    frame.slices.forEach(slice -> used.add(slice.header().parameters));
    return List.copyOf(used);
  }
}
