package io.mend264.streams.internal.repair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.Repairer;
import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.repair.RepairListener;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepairerTest {
  private static final Repairer REPAIRER = Repairer.defaults().withOptions(Repairs.QUICK);

  @TempDir Path folder;

  private static List<NalUnit> damagedUnits() {
    return Clips.damagedUnits().stream().map(NalUnit::of).toList();
  }

  private List<String> files() throws IOException {
    try (Stream<Path> listing = Files.list(folder)) {
      return listing.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "mov", "mkv", "ts", "264"})
  void repair_intactFile_keepsEverySlice(String extension) throws IOException {
    Path input = Files.write(folder.resolve("in.mp4"), Clips.reordered());
    Path output = folder.resolve("out." + extension);
    RepairSummary summary = REPAIRER.repair(input, output);
    assertThat(summary.wasIntact()).isTrue();
    assertThat(summary.copiedPictures()).isEqualTo(Clips.PICTURES);
    assertThat(Units.ofFile(Files.readAllBytes(output)).sliceBytes())
        .containsExactlyElementsOf(Units.ofFile(Clips.reordered()).sliceBytes());
    assertThat(files()).containsExactly("in.mp4", "out." + extension);
  }

  @Test
  void repair_strayAndRepeatedUnits_leavesThemOut() throws IOException {
    List<List<NalUnit>> pictures =
        Repairs.pictures(Files.write(folder.resolve("in.264"), Clips.lowDelay()));
    pictures.get(3).add(pictures.get(3).get(1));
    pictures.get(7).add(0, NalUnit.of(new byte[] {UnitShapes.SEI, 5, 100, 1, 2, 3}));
    pictures.get(9).add(0, NalUnit.of(new byte[] {0x67, 13, 0, 1, 1, 1}));
    Path output = folder.resolve("out.264");
    RepairSummary summary =
        REPAIRER.repair(Repairs.save(pictures, folder.resolve("in.264")), output);
    assertThat(summary.spans()).isEmpty();
    assertThat(Units.of(Files.readAllBytes(output)).bytes())
        .containsExactlyElementsOf(Units.of(Clips.lowDelay()).bytes());
  }

  @Test
  void repair_anyThreadsAndAnyShareOnDisk_givesTheSameBytes() throws IOException {
    Path input = Repairs.save(List.of(damagedUnits()), folder.resolve("in.264"));
    Path first = folder.resolve("first.mkv");
    Path second = folder.resolve("second.mkv");
    REPAIRER.withOptions(Repairs.QUICK.withThreads(3)).repair(input, first);
    List<String> seen = new ArrayList<>();
    RepairListener lister =
        new RepairListener() {
          @Override
          public void progress(double share, long pictures, long reencodedPictures) {
            seen.addAll(Arrays.asList(folder.toFile().list()));
          }
        };
    try (Recording recording = Recording.open(input)) {
      new RepairRun(recording, Container.MATROSKA, Repairs.QUICK.withThreads(1), lister)
          .withPageBytes(1)
          .writeTo(second);
    }
    assertThat(second).hasSameBinaryContentAs(first);
    assertThat(seen).anyMatch(name -> name.endsWith(".tmp"));
    assertThat(files()).containsExactly("first.mkv", "in.264", "second.mkv");
  }

  @Test
  void repair_readFails_keepsTheOldOutputAndTheBeginningOfTheNew() throws IOException {
    Path output = Files.writeString(folder.resolve("out.mp4"), "old");
    Iterator<NalUnit> units = damagedUnits().iterator();
    UnitSource failing =
        () -> {
          if (!units.hasNext()) {
            throw new IOException("the card was pulled");
          }
          return units.next();
        };
    assertThatThrownBy(() -> REPAIRER.repair(failing, output))
        .hasMessageContainingAll("the card was pulled", "out.partial.mp4");
    assertThat(output).hasContent("old");
    assertThat(Repairs.decode(folder.resolve("out.partial.mp4"))).hasSize(Clips.PICTURES);
  }

  @Test
  void repair_cancelled_leavesOnlyTheOldOutput() throws IOException {
    Path output = Files.writeString(folder.resolve("out.mp4"), "old");
    RepairListener impatient =
        new RepairListener() {
          private long written;

          @Override
          public void progress(double share, long pictures, long reencodedPictures) {
            written = pictures;
          }

          @Override
          public boolean isCancelled() {
            return written > 7;
          }
        };
    assertThatThrownBy(
            () -> REPAIRER.withListener(impatient).repair(UnitSource.of(damagedUnits()), output))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(output).hasContent("old");
    assertThat(files()).containsExactly("out.mp4");
  }

  @Test
  void repair_wrongArguments_changesNothing() throws IOException {
    Path input = Files.write(folder.resolve("in.mp4"), Clips.reordered());
    assertThatThrownBy(() -> REPAIRER.repair(input, input)).hasMessageContaining("overwrite");
    assertThatThrownBy(() -> REPAIRER.repair(input, folder.resolve("out.avi")))
        .hasMessageContaining(".mkv");
    assertThatThrownBy(() -> REPAIRER.repair(UnitSource.of(List.of()), folder.resolve("out.ts")))
        .isInstanceOf(UnusableStreamException.class);
    assertThat(input).hasBinaryContent(Clips.reordered());
    assertThat(files()).containsExactly("in.mp4");
  }

  private Path withAudio(String name) throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=176x144:25 -f lavfi -i sine=r=48000 -f lavfi -i sine=880:r=48000 -t 4"
            + " -map 0 -map 1 -map 2 -c:v libx264 -threads 1 -g 25 -c:a:0 aac -c:a:1 ac3 "
            + name);
    return folder.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.mp4", "out.mkv", "out.ts"})
  void repair_secondAudioTrackArrivesFirst_keepsTheTracksOrder(String name) throws Exception {
    Path output = folder.resolve(name);
    REPAIRER.repair(withAudio("whole.ts"), output);
    try (UnitSource source = UnitSource.open(output)) {
      assertThat(source.tracks())
          .extracting(MediaTrack::codec)
          .containsExactly(TrackCodec.H264, TrackCodec.AAC, TrackCodec.AC3);
    }
  }

  @Test
  void repair_signalGoneForASecond_keepsBothAudioTracksInStep() throws Exception {
    byte[] whole = Files.readAllBytes(withAudio("whole.ts"));
    int quarter = whole.length / 188 / 4 * 188;
    byte[] broken = Arrays.copyOf(whole, whole.length - quarter);
    System.arraycopy(whole, 2 * quarter, broken, quarter, whole.length - 2 * quarter);
    Path output = folder.resolve("out.mkv");
    RepairSummary summary = REPAIRER.repair(Files.write(folder.resolve("in.ts"), broken), output);
    assertThat(summary.pictures()).isEqualTo(100);
    assertThat(summary.tracks()).hasSize(2).allMatch(TrackOutcome::copied);
    RepairSummary again = REPAIRER.repair(output, folder.resolve("again.mkv"));
    assertThat(again.spans()).isEmpty();
    for (int track = 0; track < 2; track++) {
      assertThat(summary.tracks().get(track).lostUs()).isBetween(600_000L, 1_500_000L);
      assertThat(audioEndUs(output, track))
          .isCloseTo(audioEndUs(folder.resolve("whole.ts"), track), within(3_000L));
    }
  }

  /**
   * Returns when a track's last frame begins, counted from the first picture, as FFmpeg sees it.
   */
  private long audioEndUs(Path file, int track) throws Exception {
    String arguments = "-i %s -map 0:v -map 0:a:%d -c copy -time_base 1:1000000 -f framecrc -";
    List<String[]> packets =
        new String(Ffmpeg.run(folder, arguments.formatted(file.getFileName(), track)), UTF_8)
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(line -> line.split(", *", -1))
            .toList();
    return times(packets, "1").max().orElseThrow() - times(packets, "0").min().orElseThrow();
  }

  private static LongStream times(List<String[]> packets, String stream) {
    return packets.stream()
        .filter(each -> each[0].equals(stream))
        .mapToLong(each -> Long.parseLong(each[2]));
  }

  @Test
  void repair_trackThatTheOutputCannotHold_isNamedWithAContainerThatCan() throws Exception {
    RepairSummary summary = REPAIRER.repair(withAudio("in.mkv"), folder.resolve("out.264"));
    assertThat(summary.tracks()).hasSize(2).noneMatch(TrackOutcome::copied);
    assertThat(summary.warnings().get(0)).contains("audio track", "AAC", ".264", ".mp4");
  }
}
