package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads what an intact recording can lend. */
public final class Donors {
  /** A stream has at most 32 sequence and 256 picture parameter sets at a time. */
  private static final int MAX_SETS = 32 + 256;

  private static final int MAX_SET_SIZE = 256 << 10;
  private static final int KEPT_SAMPLES = 2048;
  private static final int KEPT_BYTES = 16 << 20;

  private Donors() {}

  /** Reads the start of a donor. A failure closes the borrower. */
  public static Donor read(Path file, Closeable borrower) throws IOException {
    try (SampleSource source = DemuxedInput.open(ByteInput.open(file))) {
      return read(source);
    } catch (UnusableStreamException e) {
      borrower.close();
      throw new UnusableStreamException("cannot take headers from " + file + ": " + e.getMessage());
    } catch (IOException e) {
      borrower.close();
      throw e;
    }
  }

  /** Takes the sets from the first SPS to the first slice that has both kinds before it. */
  private static Donor read(SampleSource source) throws IOException {
    List<NalUnit> sets = new ArrayList<>();
    List<MediaSample> kept = new ArrayList<>();
    FrameRateMeter meter = new FrameRateMeter();
    boolean hasBoth = false;
    boolean complete = false;
    long bytes = 0;
    for (MediaSample sample = source.next(); sample != null; sample = source.next()) {
      bytes += sample.size();
      if (kept.size() < KEPT_SAMPLES && bytes < KEPT_BYTES) {
        kept.add(sample);
      } else if (complete) {
        break;
      }
      NalUnit unit = sample.unit();
      if (unit == null) {
        continue;
      }
      meter.add(unit);
      complete |= hasBoth && (UnitShapes.isSlice(unit) || sets.size() >= MAX_SETS);
      boolean isPps = unit.type() == UnitShapes.PPS && !sets.isEmpty();
      boolean isSps = unit.type() == UnitShapes.SPS && sets.size() < MAX_SETS;
      if (!complete && (isPps || isSps) && unit.size() <= MAX_SET_SIZE) {
        sets.add(NalUnit.of(unit.toByteArray()));
        hasBoth |= isPps;
      }
    }
    if (!hasBoth) {
      throw new UnusableStreamException(
          "it has no SPS and PPS; name an intact recording made with the same settings");
    }
    InputFacts facts = source.facts();
    return new Donor(
        List.copyOf(sets),
        meter.rate().orElse(facts.statedRate()),
        facts.display().withEdits(List.of()).withCreationTime(null),
        facts.tracks(),
        List.copyOf(kept));
  }
}
