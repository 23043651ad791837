package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Mp4Files;
import io.mend264.streams.fixtures.Tracks;
import io.mend264.streams.fixtures.Units;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class Mp4InputTest {
  static final List<Long> TIMES =
      LongStream.range(0, FakeVideo.PICTURES).map(i -> i * FakeVideo.PICTURE_US).boxed().toList();

  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final List<byte[]> UNITS = VIDEO.units();

  private static Mp4Files mp4() {
    return new Mp4Files(VIDEO);
  }

  static Stream<Named<byte[]>> layouts() {
    return Stream.of(
        Named.of("index last", mp4().movieLast()),
        Named.of("index first", mp4().movieFirst()),
        Named.of("one chunk", mp4().samplesPerChunk(FakeVideo.PICTURES).movieFirst()),
        Named.of("64-bit", mp4().wide().movieLast()),
        Named.of("avc3", mp4().codec("avc3").movieFirst()),
        Named.of("fragments", mp4().fragmented()));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void open_soundFile_givesUnitsTimesAndPictureEnds(byte[] file) {
    Units units = Units.of(file);

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(TIMES);
    assertThat(units.all()).filteredOn(NalUnit::endsPicture).hasSize(FakeVideo.PICTURES);
    assertThat(units.afterLoss()).isEmpty();
  }

  @Test
  void open_secondDescriptionAndEditList_sendsItsSetsAndShiftsTime() {
    Units units = Units.of(mp4().edited().movieFirst());

    assertThat(units.bytes().subList(42, 45))
        .containsExactly(FakeVideo.SPS, FakeVideo.PPS, VIDEO.slices(20).get(0));
    assertThat(units.timestamps()).hasSize(40).startsWith(-80_000L, -40_000L, 0L);
  }

  @Test
  void open_twoByteLengths_givesEveryUnit() {
    assertThat(Units.of(mp4().lengthSize(2).movieFirst()).bytes()).containsExactlyElementsOf(UNITS);
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void open_bytesMissingInsideASlice_losesOnlyThatSlice(byte[] file) {
    int at = Blob.indexOf(file, VIDEO.slices(13).get(0)) + 60;

    Units units = Units.of(Blob.splice(file, at, 101));

    assertThat(units.missing(UNITS)).isEqualTo(1);
    assertThat(units.slices()).hasSize(80);
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void open_wrongUnitLength_losesNothing(byte[] file) {
    file[Blob.indexOf(file, VIDEO.slices(12).get(0)) - 2] ^= 0x40;

    Units units = Units.of(file);

    assertThat(units.sliceBytes()).containsExactlyElementsOf(VIDEO.slices());
    assertThat(units.timestamps()).isEqualTo(TIMES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void open_cutOffInASlice_givesItsBeginning(boolean fragmented) {
    byte[] file = fragmented ? mp4().fragmented() : mp4().movieFirst();
    byte[] slice = VIDEO.slices(25).get(1);

    Units units = Units.of(Arrays.copyOf(file, Blob.indexOf(file, slice) + 99));

    assertThat(units.slices()).hasSize(52);
    assertThat(units.truncated())
        .extracting(NalUnit::toByteArray)
        .containsExactly(Arrays.copyOf(slice, 99));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void open_noIndex_findsTheSlicesBetweenTheAudio(int slicesPerPicture) {
    FakeVideo video = new FakeVideo(5, slicesPerPicture);

    Units units = Units.of(new Mp4Files(video).samplesPerChunk(1).unfinished());

    assertThat(units.bytes()).containsExactlyElementsOf(video.slices());
  }

  @Test
  void open_bytesMissingFromTheAudio_losesNoVideo() {
    byte[] file = mp4().movieFirst();

    Units units = Units.of(Blob.splice(file, Blob.indexOf(file, VIDEO.slices(14).get(0)) - 90, 50));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_cutOffInTheIndex_usesItsParameterSetsAndSearches() {
    byte[] file = mp4().movieLast();

    Units units = Units.of(Arrays.copyOf(file, Blob.indexOf(file, "stsz") + 40));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_mediaSizeNeverWritten_findsTheIndexBehindIt() {
    byte[] file = mp4().movieLast();

    Units units = Units.of(Blob.splice(file, Blob.indexOf(file, "mdat") - 4, 4, new byte[4]));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(TIMES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stco", "stsz"})
  void open_absurdIndexEntry_losesNothing(String table) {
    byte[] file = mp4().movieFirst();
    file[Blob.indexOf(file, table) + 12 + 4 * 7] = 0x7f;

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_fragmentHeaderDestroyed_searchesItsMedia() {
    byte[] file = mp4().fragmented();

    Units units = Units.of(Blob.splice(file, Blob.indexOf(file, "moof") - 4, 40, new byte[40]));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).endsWith(TIMES.subList(10, 40).toArray(Long[]::new));
  }

  @Test
  void open_firstBytesDestroyed_isStillRead() {
    byte[] file = Blob.splice(mp4().movieLast(), 0, 12, new Blob().fill(12, 0xee).bytes());

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void next_streamWithIndexFirst_givesUnitsBeforeItsEnd() throws IOException {
    byte[] file = Blob.join(mp4().movieFirst(), new byte[1 << 20]);
    ByteArrayInputStream stream = new ByteArrayInputStream(file);

    try (UnitSource source = UnitSource.open(stream)) {
      assertThat(source.next().toByteArray()).isEqualTo(FakeVideo.SPS);
      assertThat(stream.available()).isPositive();
    }
  }

  @Test
  void read_compactSizes_areAnIntactIndex() {
    Tracks tracks = Tracks.of(new Mp4Files(FakeVideo.USUAL).compact().movieLast());

    assertThat(tracks.sliceBytes()).containsExactlyElementsOf(FakeVideo.USUAL.slices());
    assertThat(tracks.notes()).isEmpty();
  }
}
