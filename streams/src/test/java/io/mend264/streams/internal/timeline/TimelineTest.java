package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Tracks;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.PictureRate;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Stamps 72 pictures, with B pictures and an IDR picture every 12, in all the wrong ways. */
class TimelineTest {
  private static final long FRAME = 40_000;
  private static final long HOUR = 3_600_000_000L;
  private static final int PICTURES = 3 * Clips.PICTURES;
  private static final Tracks CLIP = Tracks.of(Clips.reordered());

  /** A stamp for a picture that is lost. */
  private static final long LOST = Long.MAX_VALUE;

  private static final class Sender implements SampleSource {
    final Queue<MediaSample> samples = new ArrayDeque<>();
    final InputFacts facts = new InputFacts();

    /** The true time of each picture that is sent. */
    final List<Long> truth = new ArrayList<>();

    /** Takes each picture's stamp from its true time and its place in decoding order. */
    Sender(LongBinaryOperator stamps, int discontinuityAt) {
      CLIP.all().stream()
          .filter(sample -> sample.is(MediaSample.CONFIGURATION))
          .forEach(samples::add);
      long index = -1;
      long stamp = 0;
      int flags = 0;
      for (int round = 0; round < PICTURES / Clips.PICTURES; round++) {
        for (MediaSample slice : CLIP.slices()) {
          NalUnit unit = slice.unit();
          if (UnitShapes.isFirstSlice(unit)) {
            long timeUs = slice.presentationUs() + round * Clips.PICTURES * FRAME;
            stamp = stamps.applyAsLong(timeUs, ++index);
            flags |= stamp == LOST ? MediaSample.AFTER_LOSS : 0;
            flags |= index == discontinuityAt ? MediaSample.DISCONTINUITY : 0;
            if (stamp != LOST) {
              truth.add(timeUs);
            }
          }
          if (stamp != LOST) {
            samples.add(MediaSample.of(slice.track(), unit.withTimestampUs(stamp)).with(flags));
            flags = 0;
          }
        }
      }
    }

    @Override
    public MediaSample next() {
      return samples.poll();
    }

    @Override
    public InputFacts facts() {
      return facts;
    }

    @Override
    public String format() {
      return "MPEG-TS";
    }

    @Override
    public long bytesRead() {
      return 0;
    }

    @Override
    public void close() {}

    List<MediaSample> pictures() throws IOException {
      return Tracks.read(new Timeline(this)).pictures();
    }
  }

  private record Case(
      String name, LongBinaryOperator stamps, LongUnaryOperator expected, boolean retimed) {
    Case(String name, LongBinaryOperator stamps, boolean retimed) {
      this(name, stamps, time -> time, retimed);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() {
    LongUnaryOperator pause = time -> time + (time >= 30 * FRAME ? 7_000_000 : 0);
    return Stream.of(
        new Case("intact", (time, i) -> time, false),
        new Case("no stamps", (time, i) -> NO_TIME, false),
        new Case("sparse stamps", (time, i) -> i % 7 == 0 ? time : NO_TIME, false),
        new Case("early strays", (time, i) -> time - (i % 17 == 5 ? HOUR : 0), true),
        new Case("late strays", (time, i) -> time + (i % 17 == 5 ? HOUR : 0), true),
        new Case("a run of strays", (time, i) -> time + (i / 4 == 8 ? HOUR : 0), true),
        new Case("a stray first stamp", (time, i) -> time + (i == 0 ? HOUR : 0), true),
        new Case("a leap", (time, i) -> time + (i >= 36 ? HOUR : 0), true),
        new Case("a restart", (time, i) -> time - (i >= 36 ? 36 * FRAME : 0), true),
        new Case("decoding order", (time, i) -> i * FRAME, true),
        new Case("repeated stamps", (time, i) -> i / 6 * 6 * FRAME, true),
        new Case("a stray second stamp", (time, i) -> time - (i == 1 ? 1_500_000 : 0), true),
        new Case("a first stamp a little late", (time, i) -> time + (i == 0 ? 3_000_000 : 0), true),
        new Case(
            "a stray last stamp", (time, i) -> time + (i == PICTURES - 1 ? 1_500_000 : 0), true),
        new Case(
            "a stray last reference", (time, i) -> time + (i == PICTURES - 2 ? HOUR / 9 : 0), true),
        new Case(
            "decoding order and a loss", (time, i) -> i == 28 || i == 29 ? LOST : i * FRAME, true),
        new Case("a clock that stands", (time, i) -> HOUR, true),
        new Case("a pause", (time, i) -> pause.applyAsLong(time), pause, false),
        new Case("an outage", (time, i) -> i >= 17 && i < 50 ? LOST : time, false),
        new Case(
            "sparse stamps and a loss",
            (time, i) -> i == 16 || i == 17 ? LOST : i % 5 == 0 ? time : NO_TIME,
            false));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void next_anyStamps_givesTheTrueTimes(Case given) throws IOException {
    Sender sender = new Sender(given.stamps, -1);

    List<MediaSample> pictures = sender.pictures();

    long originUs = pictures.get(0).presentationUs();
    assertThat(pictures.stream().map(picture -> picture.presentationUs() - originUs))
        .containsExactlyElementsOf(sender.truth.stream().map(given.expected::applyAsLong).toList());
    assertThat(pictures).allMatch(picture -> picture.decodeUs() <= picture.presentationUs());
    assertThat(sender.facts.notes().stream().map(InputNote::kind).distinct().toList())
        .isEqualTo(given.retimed ? List.of(InputNote.Kind.RETIMED) : List.of());
  }

  @Test
  void next_shortStepAtADiscontinuity_isClosed() throws IOException {
    Sender sender = new Sender((time, i) -> time + (i >= 36 ? 2_000_000 : 0), 36);

    assertThat(sender.pictures()).extracting(MediaSample::presentationUs).isEqualTo(sender.truth);
  }

  @Test
  void next_noStampsButAStatedRate_takesThatBeforeTheSps() throws IOException {
    Sender sender = new Sender((time, i) -> NO_TIME, -1);
    sender.facts.setStatedRate(new PictureRate(50, 1));

    assertThat(sender.pictures())
        .extracting(picture -> 2 * picture.presentationUs())
        .isEqualTo(sender.truth);
  }

  @Property(tries = 200, seed = "264", shrinking = ShrinkingMode.OFF)
  void next_randomStampsAndLosses_timesEveryPictureInDecodingOrder(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    int rarity = 5 + random.nextInt(40);
    Sender sender =
        new Sender(
            (time, i) ->
                switch (random.nextInt(rarity)) {
                  case 0 -> LOST;
                  case 1 -> NO_TIME;
                  case 2 -> random.nextLong() >> (24 + random.nextInt(24));
                  default -> time;
                },
            random.nextInt(2 * PICTURES));

    List<MediaSample> pictures = sender.pictures();

    assertThat(pictures)
        .hasSameSizeAs(sender.truth)
        .noneMatch(picture -> picture.presentationUs() == NO_TIME);
    assertThat(pictures.stream().map(MediaSample::decodeUs).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
