package io.mend264.streams.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.codec.SliceInfo;
import io.mend264.codec.VideoFormat;
import io.mend264.core.Frame;
import io.mend264.core.Quality;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.Clips.Coded;
import io.mend264.streams.internal.encode.EncoderSettings.Effort;
import io.mend264.streams.internal.loss.TextLine;
import io.mend264.streams.internal.raw.AnnexBWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncoderTest {
  private static final EncoderSettings PLAIN = EncoderSettings.defaults();
  private static final List<Frame> CLIP = Clips.moving(90, 70, 5);

  @TempDir Path folder;

  static Stream<EncoderSettings> withoutFmo() {
    return Stream.of(
        PLAIN,
        PLAIN.withQp(0),
        PLAIN.withQp(12).withSliceBytes(200),
        PLAIN.withQp(51),
        PLAIN.withIdrPeriod(1).withSliceMacroblocks(7),
        PLAIN.withQp(22).withIdrPeriod(4).withConstrainedIntra(true),
        PLAIN.withEffort(Effort.TRANSPARENT),
        PLAIN.withEffort(Effort.LOSSLESS));
  }

  private static List<DecodedPicture> assertDecodesExactly(Coded coded) throws IOException {
    List<DecodedPicture> pictures = Clips.decode(UnitSource.of(coded.units()));
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
    assertThat(Clips.i420(pictures.stream().map(DecodedPicture::frame).toList()))
        .isEqualTo(Clips.i420(coded.frames()));
    return pictures;
  }

  @ParameterizedTest
  @MethodSource("withoutFmo")
  void encode_withoutFmo_equalsOurDecoderAndFfmpeg(EncoderSettings settings) throws Exception {
    for (List<Frame> clip :
        List.of(CLIP, Clips.noise(48, 32, 3, false), Clips.noise(96, 64, 3, true))) {
      Coded coded = Clips.encode(clip, settings);
      assertDecodesExactly(coded);
      Path file = folder.resolve("coded.264");
      try (AnnexBWriter out = new AnnexBWriter(Files.newOutputStream(file))) {
        for (NalUnit unit : coded.units()) {
          out.write(unit);
        }
      }
      assertThat(
              Clips.run(
                  folder, "ffmpeg", "-v", "error", "-f", "h264", "-i", file, "-f", "rawvideo", "-"))
          .isEqualTo(Clips.i420(coded.frames()));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"dispersed:2", "dispersed:3", "dispersed:8", "interleaved:2", "interleaved:8"})
  void encode_withFmo_equalsOurDecoder(String layout) throws IOException {
    EncoderSettings settings = PLAIN.withGroups(SliceGroupLayout.parse(layout));
    for (EncoderSettings variant :
        List.of(
            settings,
            settings.withSliceMacroblocks(4).withConstrainedIntra(true),
            settings.withSliceBytes(60))) {
      Coded coded = Clips.encode(CLIP, variant);
      assertThat(assertDecodesExactly(coded).get(0).sliceGroups())
          .isEqualTo(layout.charAt(layout.length() - 1) - '0');
      assertThat(coded.units().get(0).toByteArray()[2])
          .as("not Constrained Baseline")
          .isEqualTo((byte) 0x80);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 8})
  void encode_explicitMap_putsEachMacroblockInItsGroup(int groups) throws IOException {
    Random random = new Random(groups);
    StringBuilder map = new StringBuilder().append(groups - 1);
    random.ints(29, 0, groups).forEach(map::append);
    SliceGroupLayout layout = explicit(map.toString().replaceAll(".{6}", "$0\n"));
    assertDecodesExactly(Clips.encode(CLIP, PLAIN.withGroups(layout)));

    Coded single = Clips.encode(CLIP, PLAIN.withGroups(layout).withSliceMacroblocks(1));
    assertThat(assertDecodesExactly(single).get(1).slices())
        .hasSize(30)
        .allMatch(slice -> slice.sliceGroup() == map.charAt(slice.firstMacroblock()) - '0');
  }

  private static SliceGroupLayout explicit(String text) throws IOException {
    return SliceGroupLayout.explicit("map.txt", TextLine.of("map.txt", text.getBytes(UTF_8)));
  }

  @Test
  void explicit_mistakes_areNamed() throws IOException {
    assertThatThrownBy(() -> explicit("0 1\n\n0 9")).hasMessageContainingAll("line 3", "'9'");
    assertThatThrownBy(() -> explicit("0 1\n0 1 1"))
        .hasMessageContainingAll("line 2", "3 macroblocks");
    assertThatThrownBy(() -> explicit("0 0")).hasMessageContaining("fewer than two");
    EncoderSettings transposed = PLAIN.withGroups(explicit("010\n101"));
    assertThatThrownBy(() -> new Encoder(transposed, 32, 48)).hasMessageContainingAll("3x2", "2x3");
  }

  @Test
  void encode_sliceBytes_countsEmulationPrevention() throws IOException {
    // Zero samples in I_PCM need a prevention byte after every two, so only two macroblocks fit.
    EncoderSettings settings = PLAIN.withEffort(Effort.LOSSLESS).withSliceBytes(1400);
    Coded black = Clips.encode(List.of(Frame.allocate(64, 32)), settings);
    assertThat(assertDecodesExactly(black).get(0).slices())
        .extracting(SliceInfo::macroblocks)
        .containsOnly(2);

    Coded coded = Clips.encode(CLIP, PLAIN.withQp(24).withSliceBytes(100));
    assertThat(assertDecodesExactly(coded).stream().flatMap(picture -> picture.slices().stream()))
        .anyMatch(slice -> slice.sizeBytes() > 90 && slice.macroblocks() > 1)
        .allMatch(slice -> slice.sizeBytes() <= 100 || slice.macroblocks() == 1);
  }

  @Test
  void encode_noiseAtQpZero_keepsTheMacroblockSizeLimit() {
    Coded coded =
        Clips.encode(Clips.noise(32, 32, 2, false), PLAIN.withQp(0).withSliceMacroblocks(1));
    assertThat(coded.units()).allMatch(unit -> unit.size() <= 400 + 8);
  }

  @Test
  void encode_idrPeriod_placesIdrPictures() throws IOException {
    assertThat(assertDecodesExactly(Clips.encode(CLIP, PLAIN.withIdrPeriod(2))))
        .extracting(DecodedPicture::isIdr)
        .containsExactly(true, false, true, false, true);
  }

  @Test
  void encode_stillPicturesPastTheFrameNumberWrap_areSkipped() throws IOException {
    List<Frame> still = Collections.nCopies(300, CLIP.get(0));
    Coded coded = Clips.encode(still, PLAIN.withIdrPeriod(0));
    assertDecodesExactly(coded);
    assertThat(coded.units().subList(10, 302)).allMatch(unit -> unit.size() <= 6);
  }

  @Test
  void encode_motion_costsFarLessThanIntra() {
    Coded predicted = Clips.encode(CLIP, PLAIN);
    assertThat(predicted.bytes())
        .isLessThan(Clips.encode(CLIP, PLAIN.withIdrPeriod(1)).bytes() * 6 / 10);
    assertThat(Quality.psnr(CLIP.get(4).luma(), predicted.frames().get(4).luma()))
        .isGreaterThan(36);
  }

  @Test
  void encode_lossless_keepsEverySample() {
    assertThat(Clips.i420(Clips.encode(CLIP, PLAIN.withEffort(Effort.LOSSLESS)).frames()))
        .isEqualTo(Clips.i420(CLIP));
  }

  @Test
  void encode_oddSizeAndDisplayInfo_reachTheDecoder() throws IOException {
    DisplayInfo display = new DisplayInfo(30000, 1001, 16, 11, true, 1);
    Coded coded = Clips.encode(Clips.moving(17, 1, 2), PLAIN.withDisplay(display));
    VideoFormat format = assertDecodesExactly(coded).get(0).format();
    assertThat(List.of(format.width(), format.height())).containsExactly(18, 2);
    assertThat(DisplayInfo.of(format)).isEqualTo(display);
  }

  @Test
  void following_sizeChangeAfterOnePicture_decodesBoth() throws IOException {
    Encoder first = new Encoder(PLAIN, 90, 70);
    List<NalUnit> units = new ArrayList<>(first.encode(CLIP.get(0)));
    Encoder second = new Encoder(PLAIN, 32, 16).following(first);
    units.addAll(second.encode(Clips.moving(32, 16, 1).get(0)));
    assertDecodesExactly(
        new Coded(units, List.of(first.reconstruction(), second.reconstruction())));
  }

  @Test
  void ue_addressBeyondFifteenBits_isWrittenWhole() {
    UnitWriter out = new UnitWriter(16);
    out.begin(1, true);
    out.ue(0x1aaaa - 1);
    assertThat(out.finish().toByteArray()).containsExactly(0x61, 0, 0, 0xd5, 0x55, 0x40);
  }

  @Test
  void transformed_randomBlocks_equalsThePlainSum() {
    byte[] a = Clips.noise(16, 16, 1, true).get(0).luma().data();
    byte[] b = Clips.noise(16, 16, 1, false).get(0).luma().data();
    int hadamard = 0;
    int absolute = 0;
    for (int i = 0; i < 64; i++) {
      int corner = i / 32 * 64 + i / 16 % 2 * 4;
      int coefficient = 0;
      for (int j = 0; j < 16; j++) {
        int at = corner + j / 4 * 16 + j % 4;
        int difference = (a[at] & 0xff) - (b[at] & 0xff);
        coefficient += Integer.bitCount(i % 16 & j) % 2 == 0 ? difference : -difference;
        absolute += i % 16 == 0 ? Math.abs(difference) : 0;
      }
      hadamard += Math.abs(coefficient);
    }
    assertThat(Distortion.transformed(a, 0, b, 0, 16, 8, 8)).isEqualTo(hadamard / 2);
    assertThat(Distortion.absolute(a, 0, b, 0, 16, 8, 8)).isEqualTo(absolute);
  }
}
