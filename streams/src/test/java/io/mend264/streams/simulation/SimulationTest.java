package io.mend264.streams.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.Clips;
import io.mend264.streams.simulation.PacketLoss.Reception;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
  private static final List<Frame> CLIP = Clips.moving(64, 48, 4);

  @TempDir Path folder;

  private static List<NalUnit> encode(EncoderOptions options) {
    VideoEncoder encoder = new VideoEncoder(64, 48, options);
    return CLIP.stream().flatMap(frame -> encoder.encode(frame).stream()).toList();
  }

  private static List<Integer> lostMacroblocks(Reception reception) throws IOException {
    return Clips.decode(UnitSource.of(reception.units())).stream()
        .map(picture -> picture.damage().lossMap().lostCount())
        .toList();
  }

  @Test
  void transmit_oneGroupOfLaterPictures_losesHalfOfEach() throws IOException {
    List<NalUnit> units = encode(EncoderOptions.defaults().withSliceGroups("dispersed:2"));
    Reception reception =
        PacketLoss.parse("group:1").withPictures("2-").transmit(UnitSource.of(units));
    assertThat(reception.exposedPackets()).isEqualTo(4);
    assertThat(reception.lostPackets()).isEqualTo(2);
    assertThat(lostMacroblocks(reception)).containsExactly(0, 0, 6, 6);
  }

  @Test
  void transmit_ownModel_getsTheSeedAndEachSlice() throws IOException {
    List<NalUnit> units = encode(EncoderOptions.defaults().withSliceMacroblocks(4));
    PacketLoss loss =
        PacketLoss.of(seed -> packet -> packet.picture() == seed && packet.firstMacroblock() == 4);
    assertThat(lostMacroblocks(loss.withSeed(2).transmit(UnitSource.of(units))))
        .containsExactly(0, 0, 4, 0);
    assertThat(loss.withPictures("9").transmit(UnitSource.of(units)).warnings()).hasSize(1);
  }

  @Test
  void transmit_fragmentsAndParameterSets_areExposedWhenAskedFor() throws IOException {
    List<NalUnit> units = encode(EncoderOptions.defaults().withoutLoss());
    PacketLoss none = PacketLoss.parse("none");
    assertThat(none.transmit(UnitSource.of(units)).exposedPackets()).isEqualTo(4);
    // A picture has twelve macroblocks of 386 bytes, and a fragment carries 986.
    assertThat(
            none.withMtu(1000)
                .withParameterSetsExposed(true)
                .transmit(UnitSource.of(units))
                .exposedPackets())
        .isEqualTo(2 + 4 * 5);
  }

  @Test
  void reconstruction_ofEachPicture_isWhatTheDecoderGives() throws IOException {
    Path map = Files.writeString(folder.resolve("map.txt"), "0110\n0220\n0110\n");
    VideoEncoder encoder =
        new VideoEncoder(64, 48, EncoderOptions.defaults().withQp(35).withSliceGroupMap(map));
    assertThatThrownBy(encoder::reconstruction).isInstanceOf(IllegalStateException.class);
    List<NalUnit> units = new ArrayList<>(encoder.encode(CLIP.get(0)));
    Frame first = encoder.reconstruction();
    units.addAll(encoder.encode(CLIP.get(1)));
    DecodedPicture decoded = Clips.decode(UnitSource.of(units)).get(0);
    assertThat(decoded.sliceGroups()).isEqualTo(3);
    assertThat(decoded.frame().luma().copy().data()).isEqualTo(first.luma().data());
  }
}
