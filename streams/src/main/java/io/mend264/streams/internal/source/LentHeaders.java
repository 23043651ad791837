package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A source that begins with the parameter sets of another file. */
public final class LentHeaders implements UnitSource {
  /** A stream has at most 32 sequence and 256 picture parameter sets at a time. */
  private static final int MAX_SETS = 32 + 256;

  private static final int MAX_SET_SIZE = 256 << 10;

  private final Queue<NalUnit> headers;
  private final UnitSource source;

  private LentHeaders(Queue<NalUnit> headers, UnitSource source) {
    this.headers = headers;
    this.source = source;
  }

  /** Returns {@code source} behind the donor's parameter sets; a failure closes it. */
  public static UnitSource lend(Path donor, UnitSource source) throws IOException {
    try (UnitSource units = Sources.open(donor)) {
      return new LentHeaders(firstSets(units), source);
    } catch (UnusableStreamException e) {
      source.close();
      throw new UnusableStreamException(
          "cannot take headers from " + donor + ": " + e.getMessage());
    } catch (IOException e) {
      source.close();
      throw e;
    }
  }

  /** Returns the sets from the first SPS to the first slice that has both kinds before it. */
  private static Queue<NalUnit> firstSets(UnitSource donor) throws IOException {
    Queue<NalUnit> sets = new ArrayDeque<>();
    boolean complete = false;
    for (NalUnit unit = donor.next(); unit != null; unit = donor.next()) {
      if (complete && (UnitShapes.isSlice(unit) || sets.size() >= MAX_SETS)) {
        break;
      }
      boolean isPps = unit.type() == UnitShapes.PPS && !sets.isEmpty();
      boolean isSps = unit.type() == UnitShapes.SPS && sets.size() < MAX_SETS;
      if ((isPps || isSps) && unit.size() <= MAX_SET_SIZE) {
        sets.add(NalUnit.of(unit.toByteArray()));
        complete |= isPps;
      }
    }
    if (!complete) {
      throw new UnusableStreamException(
          "it has no SPS and PPS; name a sound recording made with the same settings");
    }
    return sets;
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    return headers.isEmpty() ? source.next() : headers.poll();
  }

  @Override
  public String format() {
    return source.format();
  }

  @Override
  public long bytesRead() {
    return source.bytesRead();
  }

  @Override
  public long sizeBytes() {
    return source.sizeBytes();
  }

  @Override
  public boolean isLive() {
    return source.isLive();
  }

  @Override
  public Optional<FrameRate> frameRate() throws IOException {
    return source.frameRate();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
