package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.MatroskaFiles;
import io.mend264.streams.fixtures.MatroskaFiles.Style;
import io.mend264.streams.fixtures.Units;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MatroskaInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final List<byte[]> UNITS = VIDEO.units();

  private final byte[] plain = MatroskaFiles.write(VIDEO, Style.SIMPLE_BLOCKS);

  @ParameterizedTest
  @EnumSource
  void open_soundFile_givesUnitsAndTimes(Style style) {
    Units units = Units.of(MatroskaFiles.write(VIDEO, style));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(Mp4InputTest.TIMES);
    assertThat(units.afterLoss()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMPLE_BLOCKS", "BLOCK_GROUPS", "UNKNOWN_SIZES", "HEADER_STRIPPING"})
  void open_bytesMissingInsideASlice_keepsTheOtherPictures(Style style) {
    byte[] file = MatroskaFiles.write(VIDEO, style);

    Units units =
        Units.of(Blob.splice(file, Blob.indexOf(file, VIDEO.slices(13).get(1)) + 30, 150));

    assertThat(units.missing(UNITS)).isEqualTo(1);
    assertThat(units.timestamps()).isEqualTo(Mp4InputTest.TIMES);
  }

  @Test
  void open_blockHeaderDestroyed_goesOnAtTheNextBlock() {
    int at = Blob.indexOf(plain, VIDEO.slices(11).get(0)) - 12;

    Units units = Units.of(Blob.splice(plain, at, 30, new byte[30]));

    assertThat(units.missing(UNITS)).isEqualTo(2);
    assertThat(units.afterLoss())
        .extracting(NalUnit::toByteArray)
        .containsExactly(VIDEO.slices(12).get(0));
  }

  @Test
  void open_cutOffInASlice_givesItsBeginning() {
    byte[] slice = VIDEO.slices(25).get(1);

    Units units = Units.of(Arrays.copyOf(plain, Blob.indexOf(plain, slice) + 99));

    assertThat(units.slices()).hasSize(52);
    assertThat(units.truncated())
        .extracting(NalUnit::toByteArray)
        .containsExactly(Arrays.copyOf(slice, 99));
  }

  @Test
  void open_trackListDestroyed_findsTheVideoByItsLooks() {
    byte[] file = Blob.splice(plain, Blob.indexOf(plain, "A_OPUS") - 20, 90, new byte[90]);

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(VIDEO.slices());
  }

  @Test
  void open_twoFilesJoined_readsBoth() {
    assertThat(Units.of(Blob.join(plain, plain)).all()).hasSize(2 * UNITS.size());
  }
}
