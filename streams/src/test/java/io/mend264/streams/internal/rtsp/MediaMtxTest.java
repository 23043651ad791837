package io.mend264.streams.internal.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Effort;
import io.mend264.streams.Repairer;
import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.track.InputNote;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records a real server on loopback, through a relay that drops packets and breaks off once. */
@Timeout(180)
class MediaMtxTest {
  @TempDir Path folder;

  /** The timestamps of the video's packets that reached the relay. */
  private final List<Integer> ticks = new CopyOnWriteArrayList<>();

  private boolean drops(byte[] packet) {
    ticks.add(ByteBuffer.wrap(packet).getInt(4));
    return ticks.size() % 100 == 0;
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(20);
    }
  }

  @ParameterizedTest
  @CsvSource({"rtspu, digest, with UDP", "rtsp, basic, with TCP"})
  void repair_lossAndAnOutage_recordsVideoAndAudioOfTheTrueLength(
      String scheme, String login, String transport) throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=160x96:d=4 -f lavfi -i sine=r=16000:d=4 -c:a aac"
            + " -c:v libx264 -g 10 -bf 0 -slices 3 cam.mp4");
    RepairSummary summary;
    try (MediaMtx server = new MediaMtx(folder.resolve("cam.mp4"), login);
        LossyRelay relay = new LossyRelay(server.port, this::drops)) {
      UnitSource source =
          UnitSource.open(
              "%s://%s:%s@127.0.0.1:%d/cam"
                  .formatted(scheme, MediaMtx.USER, MediaMtx.PASSWORD, relay.port()));
      Repairer repairer =
          Repairer.defaults().withOptions(DecoderOptions.defaults().withEffort(Effort.REALTIME));
      FutureTask<RepairSummary> recording =
          new FutureTask<>(() -> repairer.repair(source, folder.resolve("out.mkv")));
      try (source) {
        new Thread(recording).start();
        await(() -> relay.reportedLost.get() > 0);
        assertThat(relay.reportedLost.get()).isLessThanOrEqualTo(relay.dropped.get());
        relay.interrupt(1500);
        int before = ticks.size();
        await(() -> ticks.size() > before + 120);
      }
      summary = recording.get();
      assertThat(server.log()).contains(transport);
    }

    assertThat(summary.notes())
        .extracting(InputNote::reason)
        .contains("the video's sequence numbers skip", "the connection broke and was made again");
    assertThat(summary.toString()).doesNotContain(MediaMtx.PASSWORD);
    // The recording begins at a key frame or before it, and ends when the source is closed.
    double sentSeconds = (ticks.get(ticks.size() - 1) - ticks.get(0)) / 90_000.0;
    assertThat(lastSecond("v")).isBetween(sentSeconds - 1, sentSeconds + 0.5);
    assertThat(lastSecond("a")).isBetween(sentSeconds - 1, sentSeconds + 1);
  }

  /** Has FFmpeg decode a track, which must give no error, and returns its last frame's time. */
  private double lastSecond(String track) throws Exception {
    String command = "-xerror -i out.mkv -map 0:%s -vsync 0 -enc_time_base 1/1000 -f framecrc -";
    List<String> lines =
        new String(Ffmpeg.run(folder, command.formatted(track)), UTF_8).lines().toList();
    return Long.parseLong(lines.get(lines.size() - 1).split(",")[2].strip()) / 1000.0;
  }
}
