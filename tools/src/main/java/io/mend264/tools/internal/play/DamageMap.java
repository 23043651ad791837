package io.mend264.tools.internal.play;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.TemporalMethod;
import io.mend264.streams.VideoReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;

/** Where in a file the pictures are damaged, as far as a scan has come. For any thread. */
final class DamageMap {
  /**
   * A run of pictures.
   *
   * @param fromUs the time of the first
   * @param toUs the time of the picture after the last
   * @param inherited whether they only predict from damaged pictures
   */
  record Span(long fromUs, long toUs, boolean inherited) {}

  private final List<Span> spans = new ArrayList<>();
  private long startUs;
  private long durationUs;
  private long scannedUs = Long.MIN_VALUE;

  /** Returns options that find the damage with the least work, by repairing nothing. */
  static DecoderOptions scanning(DecoderOptions playing) {
    DecoderOptions bare =
        DecoderOptions.defaults()
            .withEffort(Effort.REALTIME)
            .withThreads(1)
            .withConcealer(Concealers.named("none"))
            .withTemporal(TemporalMethod.OFF);
    return playing.simulatedLoss().map(bare::withSimulatedLoss).orElse(bare);
  }

  /** Reads a file to its end, or until {@code stopped} says so. */
  void scan(VideoReader reader, BooleanSupplier stopped) throws IOException {
    DecodedPicture picture = reader.next();
    while (picture != null && !stopped.getAsBoolean()) {
      picture.close();
      DecodedPicture next = reader.next();
      add(picture, next == null ? Math.max(endUs(), picture.timestampUs()) : next.timestampUs());
      picture = next;
    }
  }

  private synchronized void add(DecodedPicture picture, long toUs) {
    DamageReport damage = picture.damage();
    scannedUs = toUs;
    if (!damage.isDamaged() && !damage.inheritsDamage()) {
      return;
    }
    Span span = new Span(picture.timestampUs(), toUs, !damage.isDamaged());
    Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last != null && last.toUs == span.fromUs && last.inherited == span.inherited) {
      spans.set(spans.size() - 1, new Span(last.fromUs, toUs, span.inherited));
    } else {
      spans.add(span);
    }
  }

  synchronized void setExtent(long firstUs, long lengthUs) {
    startUs = firstUs;
    durationUs = lengthUs;
  }

  synchronized long startUs() {
    return startUs;
  }

  /** Returns the file's duration, or 0 while that is not known. */
  synchronized long durationUs() {
    return durationUs;
  }

  private synchronized long endUs() {
    return startUs + durationUs;
  }

  /** Returns the time up to which the damage is known. */
  synchronized long scannedUs() {
    return Math.max(startUs, scannedUs);
  }

  synchronized List<Span> spans() {
    return List.copyOf(spans);
  }

  /** Returns the start of the nearest damage after (1) or before (-1) a time. */
  synchronized OptionalLong nearestDamage(long timeUs, int direction) {
    LongStream starts = spans.stream().filter(span -> !span.inherited).mapToLong(Span::fromUs);
    return direction > 0
        ? starts.filter(fromUs -> fromUs > timeUs).min()
        : starts.filter(fromUs -> fromUs < timeUs).max();
  }
}
