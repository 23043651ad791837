package io.mend264.codec;

import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.md5;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.sequence.DecodingSession;
import io.mend264.core.Effort;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parsing several pictures at once gives what parsing them in turn gives. */
class EarlyParserTest {
  private static final DecoderOptions FULL = DecoderOptions.defaults().withEffort(Effort.FULL);

  @ParameterizedTest
  @ValueSource(strings = {"high-cabac", "high-cavlc", "mbaff-cabac", "baseline-slices"})
  void announce_intactStream_parsesEverySliceButTheLastPicturesEarly(String name) {
    List<NalUnit> units = fixture(name);
    DecodingSession session =
        new DecodingSession(
            FULL.withThreads(4), new ParameterSets(), new FramePool(), new UsageCounter(), true);
    List<Integer> slices = new ArrayList<>();
    session.observe(picture -> slices.add(picture.slices.size()));

    units.forEach(session::announce);
    for (NalUnit unit : units) {
      session.send(unit);
      for (OutputPicture next = session.receive(); next != null; next = session.receive()) {
        next.close();
      }
    }
    session.flush();
    for (OutputPicture next = session.receive(); next != null; next = session.receive()) {
      next.close();
    }
    session.close();

    int expected = slices.subList(0, slices.size() - 1).stream().mapToInt(count -> count).sum();
    assertThat(session.slicesParsedEarly()).isPositive().isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"high-cabac", "high-cavlc", "mbaff-cabac", "deep-422-mbaff-cavlc", "lossless-444"})
  void decode_damagedStream_isTheSameAsOnOneThread(String name) {
    Random random = new Random(264);
    for (int round = 0; round < 12; round++) {
      List<NalUnit> units = new ArrayList<>(fixture(name));
      int at = 3 + random.nextInt(units.size() - 3);
      byte[] bytes = units.remove(at).toByteArray();
      bytes[1 + random.nextInt(bytes.length - 1)] ^= (byte) (1 << random.nextInt(8));
      if (round % 2 > 0) {
        units.add(at, NalUnit.of(bytes));
      }
      assertThat(md5(units, FULL.withThreads(6), picture -> {}))
          .as("round %d", round)
          .isEqualTo(md5(units, FULL.withThreads(1), picture -> {}));
    }
  }

  @TestFactory
  Stream<DynamicTest> decode_cleanCorpusOnManyThreads_isExact() throws IOException {
    return Corpus.cases(
        "clean",
        (folder, row) ->
            assertThat(
                    md5(
                        Corpus.units(folder.resolve(row.get("file"))),
                        FULL.withThreads(4),
                        picture -> {}))
                .isEqualTo(row.get("md5")));
  }
}
