package io.mend264.codec;

import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.md5;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.mend264.core.Concealers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Decodes seeded mutations of sound streams. For a long run, set {@code mend264.mutations} to the
 * number of streams for each fixture; each stream of the corpus gets a fiftieth of that.
 */
class MutationTest {
  private static final int COUNT = Integer.getInteger("mend264.mutations", 250);
  private static final Duration HANG = Duration.ofSeconds(60);
  private static final DecoderOptions OPTIONS =
      DecoderOptions.defaults().withConcealer(Concealers.named("bilinear"));

  @ParameterizedTest
  @ValueSource(strings = {"high-cabac", "high-cavlc"})
  void decode_mutatedStream_endsWithBoundedAndRepeatableOutput(String name) {
    List<NalUnit> sound = fixture(name);
    int refused = 0;
    for (int seed = 0; seed < COUNT; seed++) {
      List<NalUnit> units = mutate(sound, new Random(0x9e3779b97f4a7c15L * seed));
      List<DecodedPicture> pictures = new ArrayList<>();
      try {
        String serial = md5(units, OPTIONS.withThreads(1).withPipelineDepth(1), pictures::add);
        String parallel = md5(units, OPTIONS.withThreads(3).withPipelineDepth(4), picture -> {});

        assertThat(parallel).as("seed %d", seed).isEqualTo(serial);
        assertThat(pictures).as("seed %d", seed).hasSizeLessThan(250);
      } catch (UnusableStreamException e) {
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(refused).as("streams refused").isLessThanOrEqualTo(COUNT / 20);
  }

  /** The corpus has the syntax that the fixtures lack: slice groups, long-term references, gaps. */
  @TestFactory
  Stream<DynamicTest> decode_mutatedCorpusStream_endsWithBoundedOutput() throws IOException {
    return Corpus.cases(
        "clean/md5.tsv",
        (folder, row) -> {
          List<NalUnit> sound = beginning(Corpus.units(folder.resolve(row.get("file"))));
          for (int seed = 0; seed < COUNT / 50; seed++) {
            List<NalUnit> units =
                mutate(sound, new Random(0x9e3779b97f4a7c15L * seed + row.get("file").hashCode()));
            String name = "seed " + seed;
            assertThat(assertTimeoutPreemptively(HANG, () -> countPictures(units, name), name))
                .as(name)
                .isLessThan(400);
          }
        });
  }

  private static List<NalUnit> beginning(List<NalUnit> units) {
    int count = 0;
    for (int bytes = 0; count < Math.min(units.size(), 60) && bytes < 30_000; count++) {
      bytes += units.get(count).size();
    }
    return units.subList(0, count);
  }

  private static int countPictures(List<NalUnit> units, String name) {
    AtomicInteger count = new AtomicInteger();
    try {
      Decoding.run(
          units,
          OPTIONS.withThreads(2).withPipelineDepth(2),
          picture -> {
            count.incrementAndGet();
            picture.close();
          });
    } catch (UnusableStreamException e) {
      assertThat(e).as(name).message().isNotBlank();
    } catch (RuntimeException e) {
      throw new AssertionError(name, e);
    }
    return count.get();
  }

  static List<NalUnit> mutate(List<NalUnit> sound, Random random) {
    List<NalUnit> units = new ArrayList<>(sound);
    for (int n = random.nextInt(6); n >= 0 && units.size() > 1; n--) {
      int at = random.nextInt(units.size());
      switch (random.nextInt(10)) {
        case 0 -> units.remove(at);
        case 1 -> units.add(random.nextInt(units.size()), units.get(at));
        case 2 -> units.add(random.nextInt(units.size()), units.remove(at));
        default -> units.set(at, mutate(units.get(at).toByteArray(), random));
      }
    }
    return units;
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
