package io.mend264.streams.internal.mux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.internal.encode.Clips;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes pictures of the project's encoder and made-up PCM; FFmpeg is the oracle. */
class MuxerTest {
  private static final MediaTrack VIDEO = MediaTrack.of(1, MediaTrack.Kind.VIDEO, TrackCodec.H264);
  private static final MediaTrack PCM =
      MediaTrack.of(2, MediaTrack.Kind.AUDIO, TrackCodec.PCM_S16LE).withAudio(8000, 1);
  private static final long PERIOD_US = 40_000;
  private static final List<List<NalUnit>> PICTURES = encode(48, 32, 28);

  @TempDir Path folder;

  /** Returns an IDR picture with its parameter sets, and four more pictures. */
  private static List<List<NalUnit>> encode(int width, int height, int qp) {
    Encoder encoder = new Encoder(EncoderSettings.defaults().withQp(qp), width, height);
    return Clips.moving(width, height, 5).stream().map(encoder::encode).toList();
  }

  /** Writes pictures with their parameter sets out of band. */
  private static void write(Muxer muxer, List<List<NalUnit>> gop, int number, long timeUs)
      throws IOException {
    List<NalUnit> units = gop.get(number % 5);
    int sets = number % 5 == 0 ? 2 : 0;
    muxer.declare(units.subList(0, sets));
    muxer.writePicture(units.subList(sets, units.size()), timeUs, PERIOD_US, sets > 0);
  }

  private Path write(Container container, DisplayData display, int count, long periodUs)
      throws IOException {
    Path file = folder.resolve("out." + container.extension());
    try (Muxer muxer = Muxer.create(container, file, VIDEO, display, -1)) {
      for (int i = 0; i < count; i++) {
        write(muxer, PICTURES, i, i * periodUs);
      }
    }
    return file;
  }

  private List<String> probe(Path file, String entries) throws Exception {
    byte[] printed =
        Clips.run(
            folder, "ffprobe", "-v", "warning", "-show_entries", entries, "-of", "csv=p=0", file);
    return new String(printed, ISO_8859_1).lines().filter(line -> !line.isBlank()).toList();
  }

  private static boolean indexIsFirst(Path file) throws IOException {
    String bytes = Files.readString(file, ISO_8859_1);
    return bytes.lastIndexOf("moov") < bytes.indexOf("mdat");
  }

  @ParameterizedTest
  @EnumSource(names = {"MP4", "MOV", "MATROSKA"})
  void close_displayData_isInTheHeader(Container container) throws Exception {
    DisplayData display =
        DisplayData.NONE
            .withPixelShape(16, 11)
            .withColour(DisplayData.Range.FULL, 9, 16, 9)
            .withCreationTime(Instant.parse("2021-03-04T05:06:07Z"));
    Path file = write(container, display, 5, PERIOD_US);
    assertThat(
            probe(
                file,
                "stream=sample_aspect_ratio,color_range,color_space,color_transfer,color_primaries:format_tags=creation_time"))
        .containsExactly("16:11,pc,bt2020nc,smpte2084,bt2020", "2021-03-04T05:06:07.000000Z");
  }

  @ParameterizedTest
  @CsvSource({
    "90, false, transpose=clock",
    "180, false, 'hflip,vflip'",
    "270, false, transpose=cclock",
    "0, true, hflip",
    "90, true, 'hflip,transpose=clock'"
  })
  void close_orientation_isWhatFfmpegShows(int degrees, boolean mirrored, String filter)
      throws Exception {
    Path file =
        write(Container.MP4, DisplayData.NONE.withRotation(degrees, mirrored), 1, PERIOD_US);
    assertThat(Ffmpeg.decode(file))
        .isEqualTo(Ffmpeg.run(folder, "-noautorotate -i out.mp4 -vf " + filter + " -f rawvideo -"));
  }

  @Test
  void close_editList_hidesPicturesOrWarns() throws Exception {
    DisplayData display =
        DisplayData.NONE
            .withRotation(90, false)
            .withEdits(List.of(new DisplayData.Edit(80_000, 200_000)));
    assertThat(probe(write(Container.MP4, display, 10, PERIOD_US), "frame=pts"))
        .containsExactly("0", "3600", "7200", "10800", "14400");
    Muxer muxer = Muxer.create(Container.MPEG_TS, folder.resolve("out.ts"), VIDEO, display, -1);
    write(muxer, PICTURES, 0, 0);
    muxer.close();
    assertThat(String.join(" ", muxer.warnings())).contains("edit list", "rotation");
  }

  @ParameterizedTest
  @CsvSource({"MP4, 3600", "MP4, 36000", "MATROSKA, 3600"})
  void close_timeLapseOfDays_keepsEveryTime(Container container, long seconds) throws Exception {
    Path file = write(container, DisplayData.NONE, 30, seconds * 1_000_000);
    assertThat(probe(file, "packet=pts_time"))
        .isEqualTo(IntStream.range(0, 30).mapToObj(i -> i * seconds + ".000000").toList());
  }

  @Test
  void close_indexLargerThanItsRoom_comesFirstAllTheSame() throws Exception {
    Path file = write(Container.MP4, DisplayData.NONE, 1500, PERIOD_US);
    assertThat(indexIsFirst(file)).isTrue();
    assertThat(Ffmpeg.decode(file)).hasSize(1500 * 48 * 32 * 3 / 2);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(file);
    }
  }

  @ParameterizedTest
  @EnumSource
  void declare_setsThatChange_reachEveryDecoderThatStartsAtAKeyPicture(Container container)
      throws Exception {
    Path file = folder.resolve("out." + container.extension());
    List<List<List<NalUnit>>> gops =
        List.of(PICTURES, encode(48, 32, 40), encode(64, 48, 20), PICTURES);
    try (Muxer muxer = Muxer.create(container, file, VIDEO, DisplayData.NONE, -1)) {
      for (int i = 0; i < 20; i++) {
        write(muxer, gops.get(i / 5), i, i * PERIOD_US);
      }
    }
    List<NalUnit> units = gops.stream().flatMap(List::stream).flatMap(List::stream).toList();
    byte[] expected =
        Clips.i420(Clips.decode(UnitSource.of(units)).stream().map(DecodedPicture::frame).toList());
    String output = " -autoscale 0 -vsync 0 -f rawvideo -";
    assertThat(Ffmpeg.run(folder, "-i " + file.getFileName() + output)).isEqualTo(expected);
    if (container == Container.MP4 || container == Container.MATROSKA) {
      assertThat(Ffmpeg.run(folder, "-ss 0.6 -i " + file.getFileName() + output))
          .isEqualTo(Arrays.copyOf(expected, 5 * 48 * 32 * 3 / 2));
    }
  }

  private static byte[] tone(int samples) {
    byte[] data = new byte[2 * samples];
    Arrays.fill(data, (byte) 7);
    return data;
  }

  @ParameterizedTest
  @EnumSource(names = {"MP4", "MOV", "MATROSKA"})
  void writeSample_lostPcm_leavesSilenceOfItsLength(Container container) throws Exception {
    Path file = folder.resolve("out." + container.extension());
    try (Muxer muxer = Muxer.create(container, file, VIDEO, DisplayData.NONE, -1)) {
      for (int i = 0; i < 25; i++) {
        write(muxer, PICTURES, i, i * PERIOD_US);
        if (i < 10 || i >= 15) {
          muxer.writeSample(MediaSample.of(PCM, tone(320), i * PERIOD_US, PERIOD_US));
        }
      }
    }
    byte[] expected = tone(8000);
    Arrays.fill(expected, 2 * 3200, 2 * 4800, (byte) 0);
    String sync = container == Container.MATROSKA ? " -af aresample=async=1" : "";
    assertThat(Ffmpeg.run(folder, "-i " + file.getFileName() + sync + " -f s16le -"))
        .isEqualTo(expected);
  }

  @Test
  void holding_byCodec_namesTheContainers() {
    assertThat(Container.holding(PCM))
        .containsExactly(Container.MP4, Container.MOV, Container.MATROSKA);
    MediaTrack other = MediaTrack.of(3, MediaTrack.Kind.SUBTITLES, TrackCodec.OTHER);
    assertThat(Container.holding(other.withTag("mkv:S_TEXT/UTF8", "SRT")))
        .containsExactly(Container.MATROSKA);
    assertThat(Container.holding(other.withTag("ts:06", "DVB"))).containsExactly(Container.MPEG_TS);
    assertThat(Container.holding(other.withTag("flv:6", "Nellymoser"))).isEmpty();
  }

  /** A disk on which all files together have so many bytes. */
  private OutputFile.Disk diskOf(long capacity) {
    return path ->
        new RandomAccessFile(path.toFile(), "rw") {
          @Override
          public void write(byte[] bytes, int from, int count) throws IOException {
            long free = capacity;
            try (Stream<Path> files = Files.list(folder)) {
              free -= files.mapToLong(each -> each.toFile().length()).sum();
            }
            long room = free + length() - getFilePointer();
            super.write(bytes, from, (int) Math.min(count, room));
            if (count > room) {
              throw new IOException("No space left on device");
            }
          }
        };
  }

  private Muxer open(Path file, OutputFile.Disk disk, long expectedBytes) throws IOException {
    Presentation presentation = new Presentation(VIDEO, DisplayData.NONE);
    return new Muxer(Container.MP4, new OutputFile(file, disk), presentation, expectedBytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {20_000, 300_000, 700_000})
  void close_afterTheDiskFilled_leavesAFileThatPlays(int capacity) throws Exception {
    Path file = folder.resolve("out.mp4");
    assertThatThrownBy(
            () -> {
              try (Muxer muxer = open(file, diskOf(capacity), -1)) {
                for (int i = 0; i < capacity / 100; i++) {
                  write(muxer, PICTURES, i, i * PERIOD_US);
                }
              }
            })
        .hasMessage("No space left on device");
    assertThat(Files.size(file)).isGreaterThan(capacity * 9L / 10);
    List<String> counts = probe(file, "frame=width");
    assertThat(
            counts.size()
                * PICTURES.stream().flatMap(List::stream).mapToInt(NalUnit::size).sum()
                / 5)
        .isGreaterThan(capacity / 2);
  }

  @Test
  void close_noRoomForACopy_keepsTheIndexLastAndWarns() throws Exception {
    long size = Files.size(write(Container.MP4, DisplayData.NONE, 1500, PERIOD_US));
    Path file = folder.resolve("out.mp4");
    Muxer muxer = open(file, diskOf(size * 3 / 2), -1);
    for (int i = 0; i < 1500; i++) {
      write(muxer, PICTURES, i, i * PERIOD_US);
    }
    muxer.close();
    assertThat(muxer.warnings()).singleElement().asString().contains("index stays at the end");
    assertThat(probe(file, "stream=nb_frames")).containsExactly("1500");
  }

  @Test
  void close_beyondFourGigabytes_hasWideOffsets() throws Exception {
    // Blocks of filler become holes, so the file takes next to no room.
    OutputFile.Disk sparse =
        path ->
            new RandomAccessFile(path.toFile(), "rw") {
              private final byte[] holes = new byte[1 << 18];

              @Override
              public void write(byte[] bytes, int from, int count) throws IOException {
                if (count == holes.length && Arrays.equals(bytes, holes)) {
                  seek(getFilePointer() + count);
                } else {
                  super.write(bytes, from, count);
                }
              }
            };
    byte[] filler = new byte[64 << 20];
    filler[0] = 12;
    NalUnit large = NalUnit.of(filler);
    Path file = folder.resolve("out.mp4");
    try (Muxer muxer = open(file, sparse, 5L << 30)) {
      for (int i = 0; i < 75; i++) {
        List<NalUnit> units = new ArrayList<>(PICTURES.get(i % 5));
        units.addAll(i >= 5 && i < 70 ? List.of(large) : List.of());
        muxer.writePicture(units, i * PERIOD_US, PERIOD_US, i % 5 == 0);
      }
    }
    assertThat(Files.size(file)).isGreaterThan(1L << 32);
    assertThat(Ffmpeg.run(folder, "-ss 2.8 -i out.mp4 -f rawvideo -"))
        .isEqualTo(Ffmpeg.decode(write(Container.ANNEX_B, DisplayData.NONE, 5, PERIOD_US)));
  }
}
