package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.sequence.DamageScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The corpus's damaged streams keep every picture. The scanner finds the same pictures. */
class DamagedCorpusTest {
  private static final DecoderOptions OPTIONS = Decoding.MARKING.withPipelineDepth(4);

  @TestFactory
  Stream<DynamicTest> decode_damagedCorpus_keepsEveryPictureAndReportsTheDamage()
      throws IOException {
    return Corpus.cases(
        "damaged",
        (folder, row) -> {
          List<NalUnit> units = Corpus.units(folder.resolve(row.get("damaged")));
          List<DecodedPicture> pictures = new ArrayList<>();

          Decoding.run(
              units,
              OPTIONS,
              picture -> {
                pictures.add(picture);
                picture.close();
              });

          assertThat(pictures).hasSize(Integer.parseInt(row.get("pictures")));
          assertThat(pictures).anyMatch(picture -> picture.damage().isDamaged());
          assertThat(Decoding.types(scan(units))).isEqualTo(Decoding.types(pictures));
        });
  }

  private static List<DecodedPicture> scan(List<NalUnit> units) {
    List<DecodedPicture> pictures = new ArrayList<>();
    try (DamageScanner scanner = new DamageScanner(OPTIONS)) {
      units.forEach(scanner::send);
      scanner.flush();
      for (OutputPicture picture = scanner.receive();
          picture != null;
          picture = scanner.receive()) {
        pictures.add(picture);
        picture.close();
      }
    }
    return pictures;
  }
}
