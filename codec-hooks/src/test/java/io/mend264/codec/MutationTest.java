package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Effort;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Decodes seeded mutations of intact streams. {@code mend264.mutations} is their number in all, and
 * {@code mend264.mutations.seed} the first seed; see docs/corpus.md.
 */
class MutationTest {
  private static final int COUNT = Integer.getInteger("mend264.mutations", 600);
  private static final long FIRST_SEED = Long.getLong("mend264.mutations.seed", 0);

  /** Not a speed test: a mutant takes a thousandth of this. */
  private static final Duration HANG = Duration.ofMinutes(5);

  private static final List<String> FIXTURES =
      List.of(
          "high-cabac",
          "high-cavlc",
          "baseline-slices",
          "mbaff-cabac",
          "mbaff-cavlc",
          "deep-422",
          "deep-422-mbaff-cavlc",
          "full-444",
          "grey-10",
          "lossless-444");

  /** Larger pictures have no other syntax, and take far longer to conceal. */
  private static final int MAX_MACROBLOCKS = 11 * 10;

  private static final long FRAME_US = 40_000;

  @Test
  void decode_mutatedFixtures_endWithBoundedAndRepeatableOutput() {
    Map<String, List<NalUnit>> streams = new TreeMap<>();
    FIXTURES.forEach(name -> streams.put(name, Decoding.fixture(name)));

    run(streams, COUNT - COUNT / 10);
  }

  /** The corpus has the syntax that x264 lacks: fields, slice groups, partitions, SP and SI. */
  @Test
  void decode_mutatedCorpusStreams_endWithBoundedAndRepeatableOutput() throws IOException {
    Optional<Path> folder = Corpus.folder("clean");
    assumeTrue(folder.isPresent(), "the corpus is not given");
    Map<String, List<NalUnit>> streams = new TreeMap<>();
    for (Map<String, String> row : Corpus.rawStreams(folder.get())) {
      List<NalUnit> units = beginning(Corpus.units(folder.get().resolve(row.get("file"))));
      if (units.stream()
          .anyMatch(
              unit ->
                  unit.type() == 7
                      && new Sps(new Rbsp().load(unit)).macroblocks() <= MAX_MACROBLOCKS)) {
        streams.put(row.get("file"), units);
      }
    }
    assumeTrue(!streams.isEmpty(), "the corpus has no small streams");

    run(streams, COUNT / 10);
  }

  /** Returns the first eight slices or more, up to 12 kB. */
  private static List<NalUnit> beginning(List<NalUnit> units) {
    int count = 0;
    int slices = 0;
    for (int bytes = 0;
        count < Math.min(units.size(), 30) && (bytes < 12_000 || slices < 8);
        count++) {
      bytes += units.get(count).size();
      slices += units.get(count).type() <= 5 ? 1 : 0;
    }
    return List.copyOf(units.subList(0, count));
  }

  private static void run(Map<String, List<NalUnit>> streams, int count) {
    List<String> names = List.copyOf(streams.keySet());
    List<String> failures = new ArrayList<>();
    int refused = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + count && failures.size() < 20; seed++) {
      String name = names.get((int) (seed % names.size()));
      Random random = new Random(0x9e3779b97f4a7c15L * seed);
      List<NalUnit> intact = streams.get(name);
      // Most mutants are short, so that a run tries many.
      int length = random.nextInt(16) == 0 ? intact.size() : 6 + random.nextInt(4);
      List<NalUnit> units = mutate(intact.subList(0, Math.min(length, intact.size())), random);
      DecoderOptions options =
          DecoderOptions.defaults()
              .withEffort(random.nextInt(4) == 0 ? Effort.FULL : Effort.REALTIME)
              .withPipelineDepth(random.nextInt(4) == 0 ? 0 : 4);
      String label = name + ", seed " + seed;
      Outcome serial =
          assertTimeoutPreemptively(HANG, () -> decode(units, options.withThreads(1)), label);
      Outcome parallel =
          assertTimeoutPreemptively(HANG, () -> decode(units, options.withThreads(4)), label);
      refused += serial.refusal.isEmpty() ? 0 : 1;
      if (!serial.crash.isEmpty()
          || !serial.equals(parallel)
          || serial.pictures.size() > 200 + 4 * units.size()) {
        failures.add(
            label + ": " + serial.summary() + " on one thread, " + parallel.summary() + " on four");
      }
    }
    assertThat(failures).isEmpty();
    assertThat(refused).as("mutants refused").isLessThanOrEqualTo(5 + count / 10);
  }

  /** All that a decode gives: samples, each picture's time and damage, and how it ended. */
  private record Outcome(String md5, List<String> pictures, String refusal, String crash) {
    String summary() {
      return crash.isEmpty() ? pictures.size() + " pictures " + md5 + refusal : crash;
    }
  }

  private static Outcome decode(List<NalUnit> units, DecoderOptions options) {
    List<String> pictures = new ArrayList<>();
    try {
      String md5 =
          Decoding.md5(
              units,
              options,
              picture ->
                  pictures.add(
                      picture.timestampUs()
                          + " "
                          + picture.damage().lossMap().lostCount()
                          + " "
                          + picture.damage().inheritsDamage()));
      return new Outcome(md5, pictures, "", "");
    } catch (UnusableStreamException e) {
      return new Outcome("", pictures, e.getMessage(), "");
    } catch (RuntimeException | AssertionError e) {
      return new Outcome(
          "", pictures, "", e + " at " + Stream.of(e.getStackTrace()).limit(4).toList());
    }
  }

  private static List<NalUnit> mutate(List<NalUnit> intact, Random random) {
    List<NalUnit> units = new ArrayList<>(intact);
    for (int n = random.nextInt(4); n >= 0 && units.size() > 2; n--) {
      int at = random.nextInt(units.size());
      // Without its parameter sets a mutant is only refused, so they are hit less often.
      for (int again = 0; again < 2 && units.get(at).type() > 5; again++) {
        at = random.nextInt(units.size());
      }
      switch (random.nextInt(12)) {
        case 0, 1 -> units.remove(at);
        case 2 -> units.add(random.nextInt(units.size()), units.get(at));
        case 3 -> units.add(random.nextInt(units.size()), units.remove(at));
        case 4 -> units.add(at, NalUnit.of(new byte[] {(byte) (9 + random.nextInt(3))}));
        default -> units.set(at, mutate(units.get(at).toByteArray(), random));
      }
    }
    return random.nextBoolean() ? units : marked(units, random);
  }

  /** Adds what a transport adds: times that mostly advance steadily, and marks of loss. */
  private static List<NalUnit> marked(List<NalUnit> units, Random random) {
    List<NalUnit> marked = new ArrayList<>();
    long timeUs = 0;
    for (NalUnit unit : units) {
      int event = random.nextInt(24);
      timeUs += FRAME_US * (event == 0 ? random.nextInt(24) - 4 : unit.type() <= 5 ? 1 : 0);
      NalUnit timed = unit.withTimestampUs(event == 1 ? random.nextLong() : timeUs);
      marked.add(
          switch (event) {
            case 0, 2 -> timed.markAfterLoss();
            case 3 -> timed.markAfterLoss(1 + random.nextInt(9));
            case 4 -> timed.markTruncated();
            case 5 -> timed.markEndsPicture();
            default -> timed;
          });
    }
    return marked;
  }

  private static NalUnit mutate(byte[] bytes, Random random) {
    int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 10));
    int run = Math.min(bytes.length - at, 1 + random.nextInt(12));
    int length = bytes.length;
    switch (random.nextInt(6)) {
      case 0 -> length = at + 1;
      case 1 -> Arrays.fill(bytes, at, at + run, (byte) -random.nextInt(2));
      case 2 -> {
        System.arraycopy(bytes, at + run, bytes, at, length - at - run);
        length = Math.max(1, length - run);
      }
      case 3 -> bytes[at] = (byte) random.nextInt(256);
      default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
    }
    return NalUnit.of(bytes, 0, length);
  }
}
