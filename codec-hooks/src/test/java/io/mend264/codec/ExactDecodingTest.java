package io.mend264.codec;

import static io.mend264.codec.Decoding.MARKING;
import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.md5;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The fixtures are generated scenes, encoded by x264. The first two are 20 pictures of 80x56 with B
 * pyramids, weights and every partition, and the others a few smaller ones in each further format.
 * The expected sums are those of FFmpeg's output.
 */
class ExactDecodingTest {
  @ParameterizedTest
  @CsvSource({
    "high-cabac, 7667ae74635c612e6e7902fda0543e13",
    "high-cavlc, c882b2047418f5e2603cdb8eb8a385ba",
    "baseline-slices, 1b1fc39d246a072c8192373f69b01842",
    "mbaff-cabac, 49da610ba11670f44a09dbf2682fbda4",
    "mbaff-cavlc, dcb1376d6db1437413ce3d223ee10143",
    "deep-422, a7758c94cf33b956f0d9a0cc4b5328ac",
    "deep-422-mbaff-cavlc, a5d601fd04112e7c8f48211ff51588e5",
    "full-444, 405f0e3b37e8dce5691125abc61fd977",
    "grey-10, ab065bb00d1f1e045f39e224db178bb9",
    "lossless-444, d44e78e7b2ee33a9932c26f955c0dce0"
  })
  void decode_soundStream_isExactOnAnyThreadsAndDepth(String name, String expected) {
    for (int threads : new int[] {1, 2, 5}) {
      for (int depth : new int[] {0, 1, 6}) {
        DecoderOptions options = MARKING.withThreads(threads).withPipelineDepth(depth);
        assertThat(md5(fixture(name), options, ExactDecodingTest::assertSound)).isEqualTo(expected);
      }
    }
  }

  @Test
  void format_streamWithVui_passesItOn() {
    VideoFormat format = decode(fixture("high-cabac")).get(0).format();

    assertThat(List.of(format.width(), format.height())).containsExactly(80, 56);
    assertThat(format.frameRateNumerator()).isEqualTo(30_000);
    assertThat(format.frameRateDenominator()).isEqualTo(1001);
    assertThat(format.sampleAspectWidth()).isEqualTo(4);
    assertThat(format.sampleAspectHeight()).isEqualTo(3);
    assertThat(format.isFullRange()).isTrue();
    assertThat(format.matrixCoefficients()).isEqualTo(1);
  }

  @Test
  void decode_monochrome_hasGreyChroma() {
    TinyStream stream = new TinyStream();
    stream.profile = 100;
    stream.chromaFormat = 0;

    DecodedPicture picture =
        decode(stream.with(stream.idr().flat(40), stream.predicted(1).skipped())).get(1);

    assertThat(picture.format().isMonochrome()).isTrue();
    assertThat(picture.frame().luma().get(47, 31)).isEqualTo(40);
    assertThat(picture.frame().cr().get(23, 15)).isEqualTo(128);
  }

  @TestFactory
  Stream<DynamicTest> decode_cleanCorpus_isExactAndUndamaged() throws IOException {
    return Corpus.cases(
        "clean",
        (folder, row) ->
            assertThat(
                    md5(
                        Corpus.units(folder.resolve(row.get("file"))),
                        MARKING.withPipelineDepth(4),
                        ExactDecodingTest::assertSound))
                .isEqualTo(row.get("md5")));
  }

  private static void assertSound(DecodedPicture picture) {
    assertThat(picture.damage().isDamaged()).isFalse();
    assertThat(picture.damage().inheritsDamage()).isFalse();
  }
}
