package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A pair of fields is one picture, whichever of them is lost. {@link StreamScript} has the words.
 */
class FieldPicturesTest {
  private static final String WHOLE =
      "D0^ P0_ P1/6^ P1/7_ b2/2^ b2/3_ b2/4^ b2/5_ P2/12^ P2/13_ b3/8^ b3/9_ b3/10^ b3/11_ D0^ P0_ P1/2^ P1/3_";

  private static List<DecodedPicture> decode(String words) {
    return Decoding.decode(new StreamScript("poc0 fields").units("SETS " + words));
  }

  @Test
  void decode_fieldPairs_areWovenInDisplayOrder() {
    List<DecodedPicture> pictures = decode(WHOLE);

    assertThat(Decoding.lumas(pictures)).containsExactly(0, 2, 4, 6, 8, 10, 12, 0, 2);
    assertThat(pictures)
        .extracting(picture -> picture.frame().luma().get(0, 1))
        .containsExactly(1, 3, 5, 7, 9, 11, 13, 1, 3);
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
    assertThat(pictures).allMatch(picture -> picture.fieldOrder() == FieldOrder.TOP_FIRST);
  }

  @Test
  void fieldOrder_bottomFieldComesFirst_saysSo() {
    assertThat(decode("D0/0_ P0/1^").get(0).fieldOrder()).isEqualTo(FieldOrder.BOTTOM_FIRST);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
  void decode_oneFieldLost_keepsTheOtherAndEveryFrame(int lost) {
    List<String> words = new ArrayList<>(List.of(WHOLE.split(" ")));
    words.remove(lost);
    int frame = List.of(0, 3, 1, 2, 6, 4, 5, 7).get(lost / 2);
    int keptRow = 1 - lost % 2;

    List<DecodedPicture> pictures = decode(String.join(" ", words));

    assertThat(pictures).hasSize(9);
    assertThat(pictures.stream().filter(picture -> picture.damage().isDamaged()))
        .containsExactly(pictures.get(frame));
    assertThat(pictures.get(frame).damage().causes()).containsOnlyKeys(LossCause.MISSING_FIELD);
    assertThat(pictures.get(frame).damage().reason())
        .isEqualTo("only the frame's other field arrived");
    assertThat(pictures.get(frame).frame().luma().get(0, keptRow))
        .isEqualTo(2 * (frame % 7) + keptRow);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14})
  void decode_twoFieldsInARowLost_keepsEveryFrame(int first) {
    List<String> words = new ArrayList<>(List.of(WHOLE.split(" ")));
    words.subList(first, first + 2).clear();

    assertThat(decode(String.join(" ", words)))
        .hasSize(9)
        .anyMatch(picture -> picture.damage().isDamaged());
  }

  @Test
  void decode_unpairedField_becomesAnUndamagedFrame() {
    List<DecodedPicture> pictures = decode("D0^ P0_ P1/2^ P2/3_ P2/4^");

    assertThat(pictures).hasSize(3).noneMatch(picture -> picture.damage().isDamaged());
    assertThat(pictures.get(1).frame().luma().get(0, 1)).isEqualTo(2);
  }
}
