package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.sequence.DamageScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A scan that parses ahead finds what one that parses in order finds. */
class ParseAheadTest {
  private static final DecoderOptions OPTIONS = DecoderOptions.defaults().withThreads(3);

  private static List<String> findings(DamageScanner scanner) {
    List<String> findings = new ArrayList<>();
    scanner.flush();
    for (OutputPicture picture = scanner.receive(); picture != null; picture = scanner.receive()) {
      findings.add(
          picture.decodeIndex()
              + (picture.isVerbatim() ? " verbatim " : " damaged ")
              + picture.slices().stream().map(SliceInfo::macroblocks).toList());
      picture.close();
    }
    return findings;
  }

  @ParameterizedTest
  @ValueSource(strings = {"high-cabac", "high-cavlc"})
  void sendAll_damagedSlices_givesTheSameFindings(String name) {
    List<NalUnit> whole = Decoding.fixture(name);
    Random random = new Random(264);
    int damaged = 0;
    for (int round = 0; round < 60; round++) {
      List<NalUnit> units = new ArrayList<>(whole);
      int at = 4 + random.nextInt(units.size() - 4);
      byte[] bytes = units.remove(at).toByteArray();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      if (round % 3 > 0) {
        units.add(at, NalUnit.of(bytes));
      }
      try (DamageScanner inOrder = new DamageScanner(OPTIONS);
          DamageScanner ahead = new DamageScanner(OPTIONS)) {
        units.forEach(inOrder::send);
        ahead.sendAll(units, ForkJoinPool.commonPool());
        List<String> expected = findings(inOrder);
        assertThat(findings(ahead)).as("round %d", round).isEqualTo(expected);
        damaged += expected.toString().contains("damaged") ? 1 : 0;
      }
    }
    assertThat(damaged).isGreaterThan(30);
  }
}
