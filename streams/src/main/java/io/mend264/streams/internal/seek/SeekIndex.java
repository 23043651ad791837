package io.mend264.streams.internal.seek;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time and position of every picture of a file, and its entry points. It is made by reading the
 * whole file without decoding it, since a container's own index may be missing or wrong. It does
 * not change once it is made.
 */
public final class SeekIndex {
  private static final int MAX_SETS = 32 + 256;
  private static final int MAX_SET_SIZE = 64 << 10;
  private static final int SEI_SIZE = 4 << 10;
  private static final long USUAL_PERIOD_US = 40_000;

  private final InputFacts facts;
  private final List<EntryPoint> entries = new ArrayList<>();
  private long[] positions = new long[1024];
  private long[] timesUs = new long[1024];
  private long[] decodeTimesUs = new long[1024];
  private int pictures;
  private long startUs;
  private long endUs;

  private SeekIndex(InputFacts facts) {
    this.facts = facts;
  }

  /** Reads a timeline to its end, unless {@code cancelled} says to stop. */
  public static SeekIndex of(SampleSource timeline, BooleanSupplier cancelled) throws IOException {
    SeekIndex index = new SeekIndex(timeline.facts());
    Scan scan = index.new Scan();
    for (MediaSample sample = timeline.next(); sample != null; sample = timeline.next()) {
      if (cancelled.getAsBoolean()) {
        throw new InterruptedIOException("the reader was closed");
      }
      scan.add(sample);
    }
    scan.finish();
    return index;
  }

  /** Returns the tracks and notes of the whole file. */
  public InputFacts facts() {
    return facts;
  }

  /** Returns the time of the first picture. */
  public long startUs() {
    return startUs;
  }

  /** Returns the time at which the last picture ends. */
  public long endUs() {
    return endUs;
  }

  /** Returns the entry points in decoding order; the first is the start of the file. */
  public List<EntryPoint> entries() {
    return Collections.unmodifiableList(entries);
  }

  /** Returns the number of the last entry point from which the picture at a time is exact. */
  public int entryFor(long timeUs) {
    int entry = entries.size() - 1;
    while (entry > 0 && entries.get(entry).readyUs() > timeUs) {
      entry--;
    }
    return entry;
  }

  long position(int picture) {
    return picture < pictures ? positions[picture] : MediaSample.NO_POSITION;
  }

  long timeUs(int picture) {
    return timesUs[picture];
  }

  long decodeUs(int picture) {
    return decodeTimesUs[picture];
  }

  /** What is needed only while the file is read. */
  private final class Scan {
    private final Rbsp in = new Rbsp();
    private final Set<ByteBuffer> sets = new LinkedHashSet<>();
    private @Nullable List<NalUnit> snapshot;
    private @Nullable EntryPoint refreshing;
    private int refreshLeft;
    private int recoveryFrames = -1;
    private boolean hasSlice;
    private boolean startsOpen;
    private long audioUs = Long.MIN_VALUE;
    private long audioBeforeUs;
    private long lastDurationUs;

    void add(MediaSample sample) {
      NalUnit unit = sample.unit();
      if (unit == null) {
        if (sample.track().kind() == MediaTrack.Kind.AUDIO) {
          audioUs = Math.max(audioUs, sample.presentationUs() + sample.durationUs());
        }
        return;
      }
      if (sample.decodeUs() != NO_TIME
          && (pictures == 0 || sample.decodeUs() > decodeTimesUs[pictures - 1])) {
        begin(sample);
      }
      if (pictures > 0
          && positions[pictures - 1] < 0
          && sample.decodeUs() == decodeTimesUs[pictures - 1]) {
        positions[pictures - 1] = sample.position();
      }
      if (unit.type() == UnitShapes.SPS || unit.type() == UnitShapes.PPS) {
        keep(unit);
      } else if (unit.type() == UnitShapes.SEI) {
        Sei.RecoveryPoint point = Sei.read(in.load(unit, SEI_SIZE)).recoveryPoint();
        recoveryFrames = point == null ? recoveryFrames : point.frames();
      } else if (UnitShapes.isSlice(unit) && !hasSlice && pictures > 0) {
        hasSlice = true;
        lastDurationUs = sample.durationUs();
        addFirstSlice(sample, unit);
      }
    }

    private void begin(MediaSample sample) {
      if (pictures == positions.length) {
        positions = Arrays.copyOf(positions, 2 * pictures);
        timesUs = Arrays.copyOf(timesUs, 2 * pictures);
        decodeTimesUs = Arrays.copyOf(decodeTimesUs, 2 * pictures);
      }
      positions[pictures] = MediaSample.NO_POSITION;
      timesUs[pictures] = sample.presentationUs();
      decodeTimesUs[pictures++] = sample.decodeUs();
      hasSlice = false;
      recoveryFrames = -1;
      audioBeforeUs = audioUs;
    }

    /**
     * Keeps each set once, in the order of their last arrival, so that the newest of an id wins.
     */
    private void keep(NalUnit set) {
      if (set.size() <= MAX_SET_SIZE) {
        sets.remove(set.bytes());
        sets.add(set.bytes());
        if (sets.size() > MAX_SETS) {
          sets.remove(sets.iterator().next());
        }
        snapshot = null;
      }
    }

    private void addFirstSlice(MediaSample sample, NalUnit slice) {
      boolean idr = slice.type() == UnitShapes.IDR_SLICE;
      boolean instant =
          idr || recoveryFrames == 0 || (sample.is(MediaSample.KEY) && isIntra(slice));
      if (entries.isEmpty()) {
        startsOpen = !idr;
        entries.add(
            new EntryPoint(0, Long.MIN_VALUE, Long.MIN_VALUE, true, Long.MIN_VALUE, List.of()));
        return;
      }
      EntryPoint gradual = refreshing;
      boolean reference = (slice.bytes().get(0) & 0x60) != 0;
      if (gradual != null && reference && --refreshLeft < 0) {
        // A gradual refresh serves the pictures that follow its end.
        entries.add(
            new EntryPoint(
                gradual.picture(),
                gradual.decodeUs(),
                sample.presentationUs(),
                false,
                gradual.audioUs(),
                gradual.parameterSets()));
        refreshing = null;
      }
      if (instant) {
        entries.add(entry(sample, idr));
        refreshing = null;
      } else if (recoveryFrames > 0 && refreshing == null) {
        refreshing = entry(sample, false);
        refreshLeft = recoveryFrames - 1;
      }
    }

    private boolean isIntra(NalUnit slice) {
      try {
        in.load(slice, 16).ue();
        return in.ue() % 5 == 2;
      } catch (SyntaxException damaged) {
        return false;
      }
    }

    private EntryPoint entry(MediaSample sample, boolean idr) {
      List<NalUnit> known = snapshot != null ? snapshot : currentSets();
      snapshot = known;
      return new EntryPoint(
          pictures - 1, sample.decodeUs(), sample.presentationUs(), idr, audioBeforeUs, known);
    }

    /** Streams repeat their sets at every entry point, and those all share one list. */
    private List<NalUnit> currentSets() {
      List<NalUnit> before = entries.get(entries.size() - 1).parameterSets();
      if (before.stream().map(NalUnit::bytes).toList().equals(List.copyOf(sets))) {
        return before;
      }
      List<NalUnit> units = new ArrayList<>();
      for (ByteBuffer set : sets) {
        byte[] bytes = new byte[set.remaining()];
        set.duplicate().get(bytes);
        units.add(NalUnit.of(bytes));
      }
      return List.copyOf(units);
    }

    void finish() {
      if (entries.isEmpty()) {
        throw new UnusableStreamException("the input holds no picture; check that it is complete");
      }
      long[] shown = Arrays.copyOf(timesUs, pictures);
      Arrays.sort(shown);
      // The pictures that lead an open GOP cannot be decoded at the start.
      startUs = startsOpen ? timesUs[0] : shown[0];
      long lastStepUs = pictures > 1 ? shown[pictures - 1] - shown[pictures - 2] : USUAL_PERIOD_US;
      long stepBeforeUs = pictures > 2 ? shown[pictures - 2] - shown[pictures - 3] : lastStepUs;
      endUs =
          shown[pictures - 1]
              + (lastDurationUs > 0 ? lastDurationUs : Math.min(lastStepUs, stepBeforeUs));
    }
  }
}
