package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.raw.AnnexBWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RawStreamTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final List<byte[]> UNITS = VIDEO.units();

  @Test
  void write_thenOpen_givesTheSameUnits() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (AnnexBWriter writer = new AnnexBWriter(out)) {
      for (byte[] unit : UNITS) {
        writer.write(NalUnit.of(unit));
      }
    }

    assertThat(out.toByteArray()).isEqualTo(FakeVideo.annexB(UNITS));
    assertThat(Units.of(out.toByteArray()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5000})
  void open_zeroPaddingAndShortStartCodes_dropsThePadding(int zeros) {
    Blob file = new Blob().fill(zeros * 200, 0);
    UNITS.forEach(unit -> file.hex("000001").add(unit).fill(zeros, 0));

    assertThat(Units.of(file.bytes()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_zeroFilledHole_endsTheUnitThere() {
    byte[] slice = VIDEO.slices(3).get(0);
    byte[] file = FakeVideo.annexB(UNITS);
    int at = Blob.indexOf(file, slice) + 50;

    Units units = Units.of(Blob.splice(file, at, 40, new byte[40]));

    assertThat(units.sliceBytes()).hasSize(80).element(6).isEqualTo(Arrays.copyOf(slice, 50));
  }

  @Test
  void open_leadingHeaderWithFalseStartCodes_skipsIt() {
    Blob header =
        new Blob().text("RECORDER").hex("00000001 6588 8410 0000 0001 419a 2233 00000000");
    byte[] file = Blob.join(header.fill(300, 0x55).bytes(), FakeVideo.annexB(UNITS));

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_leadingTableWithEveryStartCode_skipsIt() {
    Blob file = new Blob().text("DVR");
    for (int i = 0; i < 3000; i++) {
      file.be(4, i);
    }

    assertThat(Units.of(file.add(FakeVideo.annexB(UNITS)).bytes()).bytes())
        .containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_joinedInsideASlice_keepsTheSlicesBeforeTheParameterSets() {
    List<byte[]> units = new ArrayList<>(VIDEO.slices().subList(10, 20));
    units.addAll(UNITS);

    byte[] file = Blob.splice(FakeVideo.annexB(units), 0, 100);

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(units.subList(1, units.size()));
  }

  @Test
  void open_stillSceneJoinedLate_doesNotTakeSliceEndsForHeaders() {
    byte[] slice = new Blob().hex("419a 00000300 000301 77").text("q7Zk").hex("1280").bytes();
    List<byte[]> units = new ArrayList<>(Collections.nCopies(30, slice));

    byte[] file = Blob.splice(FakeVideo.annexB(units), 0, 5);

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(units.subList(1, 30));
  }

  @Test
  void open_unknownHeaderWithCounterAndFalseStartCode_cutsItOut() {
    byte[] file =
        withHeaders(i -> new Blob().text("VNDR").be(4, i).be(4, 0x141).hex("9a77").be(2, i * 99));

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_unknownBinaryHeaderBehindAFileHeader_cutsBothOut() {
    byte[] pictures = withHeaders(i -> new Blob().hex("a55a0ff0").le(4, i + 2).le(4, 0).hex("77"));

    byte[] file = new Blob().text("FILE").fill(500, 0x31).add(pictures).bytes();

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_parrotHeadersOfChangingLength_cutsThemOut() {
    byte[] file =
        withHeaders(
            i -> new Blob().text("PaVE").hex("0204").le(2, 64 + i % 2 * 4).fill(56 + i % 2 * 4, 1));

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_dahuaFramesWithAudio_keepsOnlyVideo() {
    Blob file = new Blob();
    for (int i = 0; i < FakeVideo.PICTURES; i++) {
      file.add(dahua(i == 0 ? 0xfd : 0xfc, 4 + i % 3 * 4, FakeVideo.annexB(VIDEO.units(i))));
      file.add(dahua(0xf0, 8, new Blob().hex("d5d5 000001 419a 55").bytes()));
    }

    assertThat(Units.of(file.bytes()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_hxFramesWithAudio_keepsOnlyVideo() {
    Blob file = new Blob().text("HXVS").le(4, 1920).le(4, 1080).le(4, 0);
    for (int i = 0; i < FakeVideo.PICTURES; i++) {
      byte[] picture = FakeVideo.annexB(VIDEO.units(i));
      file.text("HXVF").le(4, picture.length).le(4, i * 40).le(4, 2).add(picture);
      file.text("HXAF").le(4, 8).le(4, i * 40).le(4, 0).hex("0001 000001 419a 55");
    }

    assertThat(Units.of(file.bytes()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, -4})
  void open_lengthPrefixes_givesEveryUnit(int size) {
    Blob file = new Blob();
    UNITS.forEach(unit -> file.number(size < 0, Math.abs(size), unit.length).add(unit));

    Units units = Units.of(file.bytes());

    assertThat(units.format()).isEqualTo("length-prefixed units");
    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void open_lengthsBeforeStartCodes_givesEveryUnit(boolean littleEndian) {
    Blob file = new Blob();
    UNITS.forEach(unit -> file.number(littleEndian, 4, unit.length + 4).be(4, 1).add(unit));

    assertThat(Units.of(file.bytes()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_firstLengthLooksLikeAStartCode_readsLengths() {
    List<byte[]> units = new ArrayList<>(UNITS);
    units.add(0, new Blob().hex("0605").add(FakeVideo.noise(new Random(1), 0x167 - 2)).bytes());

    assertThat(Units.of(FakeVideo.withLengths(units, 4)).bytes()).containsExactlyElementsOf(units);
  }

  @Test
  void open_lengthsAndSeiThatLookLikeOtherCodecs_readsH264() {
    List<byte[]> units = new ArrayList<>(UNITS);
    for (int size : new int[] {0x1b5, 0x1b3}) {
      units.add(0, new Blob().hex("0605").add(FakeVideo.noise(new Random(1), size - 2)).bytes());
    }

    assertThat(Units.of(FakeVideo.withLengths(units, 4)).bytes()).containsExactlyElementsOf(units);
  }

  @Test
  void open_lengthPrefixesBehindAHeader_givesEveryUnit() {
    byte[] file =
        new Blob().text("CAMERA").fill(90, 3).add(FakeVideo.withLengths(UNITS, 4)).bytes();

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_lengthPrefixedUnitLacksBytes_marksItAndKeepsTheNext() {
    byte[] file = FakeVideo.withLengths(UNITS, 4);
    byte[] slice = VIDEO.slices(7).get(0);

    Units units = Units.of(Blob.splice(file, Blob.indexOf(file, slice) + 60, 77));

    assertThat(units.missing(UNITS)).isEqualTo(1);
    assertThat(units.truncated()).extracting(NalUnit::size).containsExactly(slice.length - 77);
  }

  @Test
  void push_unitPastTheLimit_cutsItAndGoesOn() {
    List<String> seen = new ArrayList<>();
    AnnexBSplitter splitter = new AnnexBSplitter(u -> seen.add(u.size() + " " + u.isTruncated()));
    byte[] garbage = new Blob().fill(1 << 20, 0x55).bytes();

    splitter.push(new byte[] {0, 0, 1, 0x41}, 0, 4);
    for (int i = 0; i < 140; i++) {
      splitter.push(garbage, 0, garbage.length);
    }
    splitter.push(new byte[] {0, 0, 1, 0x41, 0x55}, 0, 5);
    splitter.flush();

    assertThat(seen).containsExactly((16 << 20) + " true", "2 false");
  }

  private static byte[] withHeaders(IntFunction<Blob> header) {
    Blob file = new Blob();
    for (int i = 0; i < FakeVideo.PICTURES; i++) {
      file.add(header.apply(i).bytes(), FakeVideo.annexB(VIDEO.units(i)));
    }
    return file.bytes();
  }

  private static byte[] dahua(int type, int extension, byte[] body) {
    int length = 24 + extension + body.length + 8;
    Blob frame = new Blob().text("DHAV").le(4, type).le(4, 7).le(4, length).fill(6, 9);
    return frame
        .le(2, extension)
        .fill(extension, 0x81)
        .add(body)
        .text("dhav")
        .le(4, length)
        .bytes();
  }
}
