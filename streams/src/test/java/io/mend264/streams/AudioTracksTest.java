package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Tracks;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Audio that FFmpeg coded and muxed must come out as FFmpeg itself reads it. */
class AudioTracksTest {
  private static final String SOURCES =
      "-i thrice.mp4 -f lavfi -i anoisesrc=d=2.8:seed=1:a=0.2 -c:v copy ";

  @TempDir static Path folder;

  private byte[] make(String options) throws Exception {
    if (!Files.exists(folder.resolve("thrice.mp4"))) {
      Files.write(folder.resolve("in.mp4"), Clips.reordered());
      Ffmpeg.run(folder, "-stream_loop 2 -i in.mp4 -c copy thrice.mp4");
    }
    Ffmpeg.run(folder, SOURCES + options + " out");
    return Files.readAllBytes(folder.resolve("out"));
  }

  @ParameterizedTest
  @CsvSource({
    "-c:a aac -ac 2 -f mp4, AAC, 48000, 2",
    "-c:a aac -ar 22050 -f mov, AAC, 22050, 1",
    "-c:a aac -f mp4 -movflags frag_keyframe+empty_moov+separate_moof, AAC, 48000, 1",
    "-c:a mp2 -ac 2 -f mp4, MP2, 48000, 2",
    "-c:a ac3 -ac 6 -f mp4 -movflags faststart, AC3, 48000, 6",
    "-c:a libopus -f mp4 -strict -2, OPUS, 48000, 1",
    "-c:a pcm_s24le -ar 96000 -ac 2 -f mov, PCM_S24LE, 96000, 2",
    "-c:a pcm_s16be -f mov -movflags frag_keyframe+empty_moov, PCM_S16BE, 48000, 1",
    "-c:a pcm_mulaw -ar 8000 -f mov, MULAW, 8000, 1",
    "-c:a adpcm_ima_qt -f mov, OTHER, 48000, 1",
    "-c:a aac -f matroska, AAC, 48000, 1",
    "-c:a libopus -ac 2 -f matroska, OPUS, 48000, 2",
    "-c:a eac3 -f matroska -live 1, EAC3, 48000, 1",
    "-c:a pcm_alaw -ar 8000 -f matroska, ALAW, 8000, 1",
    "-c:a flac -f matroska, OTHER, 48000, 1",
    "-c:a aac -ar 44100 -f mpegts, AAC, 44100, 1",
    "-c:a libmp3lame -ar 24000 -f mpegts, MP3, 24000, 1",
    "-c:a ac3 -ar 44100 -ac 2 -f mpegts -mpegts_flags system_b, AC3, 44100, 2",
    "-c:a eac3 -ac 6 -f mpegts, EAC3, 48000, 6",
    "-c:a libopus -ac 2 -f mpegts, OPUS, 48000, 2",
    "-c:a mp2 -bsf:v h264_mp4toannexb -f vob, MP2, 48000, 1",
    "-c:a ac3 -bsf:v h264_mp4toannexb -f vob, AC3, 48000, 1",
    "-c:a aac -f flv, AAC, 48000, 1",
    "-c:a libmp3lame -ar 44100 -f flv, MP3, 44100, 1",
    "-c:a pcm_alaw -ar 8000 -f flv, ALAW, 8000, 1",
    "-c:a pcm_s16le -ac 2 -bsf:v h264_mp4toannexb -f avi, PCM_S16LE, 48000, 2",
    "-c:a libmp3lame -bsf:v h264_mp4toannexb -f avi, MP3, 48000, 1",
    "-c:a aac -f avi, AAC, 48000, 1",
  })
  void read_intactFile_givesFfmpegsBytesAndTimesAndNoNote(
      String options, TrackCodec codec, int rate, int channels) throws Exception {
    byte[] file = make(options);
    String bare = codec == TrackCodec.AAC ? " -bsf:a aac_adtstoasc" : "";
    byte[] expected = Ffmpeg.run(folder, "-i out -map 0:a -c copy" + bare + " -f data -");

    Tracks tracks = Tracks.of(file);

    MediaTrack track = tracks.audio().get(0).track();
    assertThat(List.of(track.codec(), track.sampleRate(), track.channels()))
        .containsExactly(codec, rate, channels);
    assertThat(tracks.audioBytes()).isEqualTo(expected);
    assertThat(tracks.pictures()).hasSize(3 * Clips.PICTURES);
    assertThat(tracks.notes()).isEmpty();
    assertThat(Tracks.describe(Tracks.ofStream(file).audio()))
        .isEqualTo(Tracks.describe(tracks.audio()));
    MediaSample last = tracks.audio().get(tracks.audio().size() - 1);
    long pictureUs = options.endsWith("avi") ? 0 : tracks.pictures().get(0).presentationUs();
    // The tolerance covers an encoder's delay and padding, which AVI cannot hide.
    assertThat(tracks.audio().get(0).presentationUs() - pictureUs).isBetween(-85_000L, 1000L);
    assertThat(last.presentationUs() + last.durationUs() - pictureUs)
        .isBetween(2_700_000L, 2_880_000L);
  }

  @Test
  void read_latm_givesTheFramesAndConfigurationOfAdts() throws Exception {
    Tracks adts = Tracks.of(make("-c:a aac -f mpegts"));
    Tracks latm = Tracks.of(make("-c:a aac -f mpegts -mpegts_flags latm"));

    assertThat(latm.audioBytes()).isNotEmpty().isEqualTo(adts.audioBytes());
    assertThat(latm.audio().get(0).track().configuration()).containsExactly(0x11, 0x88);
    assertThat(latm.audio().get(50).presentationUs())
        .isCloseTo(adts.audio().get(50).presentationUs(), within(12L));
  }

  @ParameterizedTest
  @CsvSource({
    "-c:a pcm_bluray -ac 2 -sample_fmt s16 -f mpegts -mpegts_m2ts_mode 1",
    "-c:a pcm_s16be -ac 2 -bsf:v h264_mp4toannexb -v fatal -f vob"
  })
  void read_discPcm_givesItsSamplesWithoutHeaders(String options) throws Exception {
    Tracks tracks = Tracks.of(make(options));

    assertThat(tracks.audioBytes()).isEqualTo(Ffmpeg.run(folder, "-i out -map 0:a -f s16be -"));
    assertThat(tracks.audio().get(0).track().codec()).isEqualTo(TrackCodec.PCM_S16BE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-c:a aac -f mp4",
        "-c:a aac -f mp4 -movflags faststart",
        "-c:a aac -f mp4 -movflags frag_keyframe+empty_moov",
        "-c:a pcm_s16le -f mov",
        "-c:a aac -f matroska -cluster_time_limit 400",
        "-c:a aac -f mpegts",
        "-c:a ac3 -f mpegts",
        "-c:a aac -f flv",
        "-c:a pcm_s16le -ar 8000 -bsf:v h264_mp4toannexb -f avi"
      })
  void read_bytesMissingOrZeroed_keepsTheRestAtItsTimesAndSaysSo(String options) throws Exception {
    byte[] file = make(options);
    Tracks intact = Tracks.of(file);
    boolean pcm = options.contains("pcm");
    // The audio of a fragment whose index is lost is timed by counting.
    long slackUs =
        options.contains("frag") ? 150_000 : options.contains("matroska") ? 41_000 : 1000;

    for (int place = 0; place < 24; place++) {
      int at = file.length / 5 + place * file.length / 48;
      boolean zeroed = place % 2 == 0;
      Tracks damaged = Tracks.of(Blob.splice(file, at, 1500, new byte[zeroed ? 1500 : 0]));

      List<List<Object>> strange = new ArrayList<>(Tracks.describe(damaged.audio()));
      strange.removeIf(
          sample -> intact.audio().stream().anyMatch(known -> isSame(known, sample, slackUs)));
      List<List<Object>> kept = new ArrayList<>(Tracks.describe(damaged.slices()));
      kept.retainAll(Tracks.describe(intact.slices()));
      String where = (zeroed ? "zeros at " : "bytes missing at ") + at;
      // PCM shows no damage, and the halves of two frames can parse as one.
      assertThat(strange.size()).as(where).isLessThanOrEqualTo(pcm ? 2 : zeroed ? 0 : 1);
      assertThat(damaged.audioBytes().length)
          .as(where)
          .isGreaterThan(intact.audioBytes().length * 4 / 5);
      assertThat(kept.size()).as(where).isGreaterThan(intact.slices().size() * 4 / 5);
      if (!(pcm && zeroed)) {
        assertThat(damaged.notes()).as(where).isNotEmpty();
      }
    }
  }

  private static boolean isSame(MediaSample known, List<Object> sample, long slackUs) {
    return sample.get(0).equals(ByteBuffer.wrap(known.data()))
        && Math.abs((long) sample.get(2) - known.presentationUs()) <= slackUs;
  }

  @ParameterizedTest
  @CsvSource({"mp4, mov_text", "matroska, srt"})
  void read_subtitlesAndTwoAudioTracks_declaresAndPassesThemAll(String muxer, String codec)
      throws Exception {
    Files.writeString(folder.resolve("words.srt"), "1\n00:00:00,200 --> 00:00:00,700\nHello\n");
    Files.write(folder.resolve("in.mp4"), Clips.reordered());
    Ffmpeg.run(
        folder,
        "-i in.mp4 -f lavfi -i sine=d=1 -i words.srt -map 0 -map 1 -map 1 -map 2 -c:v copy -c:a ac3 -metadata:s:a:1 language=fin -c:s "
            + codec
            + " -f "
            + muxer
            + " out");

    Tracks tracks = Tracks.of(Files.readAllBytes(folder.resolve("out")));

    assertThat(tracks.facts().tracks())
        .extracting(MediaTrack::kind)
        .containsExactly(
            MediaTrack.Kind.VIDEO,
            MediaTrack.Kind.AUDIO,
            MediaTrack.Kind.AUDIO,
            MediaTrack.Kind.SUBTITLES);
    assertThat(tracks.facts().tracks().get(2).language()).isEqualTo("fin");
    assertThat(tracks.of(MediaTrack.Kind.SUBTITLES))
        .filteredOn(sample -> new String(sample.data(), StandardCharsets.UTF_8).endsWith("Hello"))
        .extracting(MediaSample::durationUs)
        .containsExactly(500_000L);
  }
}
