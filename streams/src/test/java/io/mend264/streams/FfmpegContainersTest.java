package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Units;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The other tests write their own files; these come from a muxer that people use. */
class FfmpegContainersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-f mp4",
        "-f mov -c:a pcm_s16le",
        "-f mp4 -tag:v avc3 -movflags faststart+negative_cts_offsets",
        "-f mp4 -movflags frag_keyframe",
        "-f mp4 -movflags frag_keyframe+empty_moov+omit_tfhd_offset",
        "-f mp4 -movflags frag_every_frame+empty_moov+default_base_moof",
        "-f mp4 -movflags frag_keyframe+empty_moov+separate_moof",
        "-f ismv",
        "-f matroska",
        "-f matroska -live 1",
        "-f mpegts",
        "-f mpegts -mpegts_m2ts_mode 1"
      })
  void open_remuxedWithAudio_givesTheSameSlicesAndTimesWholeOrCut(String muxer) throws Exception {
    Files.write(folder.resolve("in.mp4"), Clips.reordered());
    Ffmpeg.run(
        folder, "-i in.mp4 -f lavfi -i anoisesrc=d=1:seed=1 -c:v copy -c:a aac " + muxer + " out");
    Units original = Units.of(Clips.reordered());
    byte[] file = Files.readAllBytes(folder.resolve("out"));

    Units whole = Units.of(file);
    List<byte[]> cut = Units.of(Arrays.copyOf(file, file.length * 3 / 4)).sliceBytes();

    assertThat(whole.sliceBytes()).containsExactlyElementsOf(original.sliceBytes());
    assertThat(whole.afterLoss()).isEmpty();
    // Without an edit list, a muxer lengthens the first picture to make room for the audio's lead.
    long shift = whole.timestamps().get(1) - original.timestamps().get(1);
    assertThat(whole.timestamps().stream().skip(1).map(time -> time - shift))
        .containsExactlyElementsOf(original.timestamps().subList(1, Clips.PICTURES));
    assertThat(cut).hasSizeGreaterThan(20);
    assertThat(cut.subList(0, cut.size() - 1))
        .containsExactlyElementsOf(original.sliceBytes().subList(0, cut.size() - 1));
  }
}
