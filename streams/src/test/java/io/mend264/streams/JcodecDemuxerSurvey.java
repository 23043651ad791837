package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.jcodec.JcodecPackets;
import io.mend264.streams.internal.raw.LengthField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jcodec.common.DemuxerTrack;
import org.jcodec.common.io.NIOUtils;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.Packet;
import org.jcodec.containers.mkv.demuxer.MKVDemuxer;
import org.jcodec.containers.mp4.demuxer.MP4Demuxer;
import org.jcodec.containers.mps.MPSDemuxer;
import org.jcodec.containers.mps.MTSDemuxer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints the table in docs/inputs.md: the share of slices that JCodec's demuxers and ours deliver
 * intact. It runs only when named with -Dtest.
 */
class JcodecDemuxerSurvey {
  private static final int TRIALS = 20;
  private static final int VIDEO_PID = 0x100;
  private static final List<String> MUXERS =
      List.of(
          "mp4 -movflags faststart",
          "mp4",
          "mp4 -movflags frag_keyframe+empty_moov",
          "matroska",
          "mpegts");

  private enum Damage {
    NONE,
    SECOND_HALF_CUT_OFF,
    KILOBYTE_OVERWRITTEN,
    KILOBYTE_MISSING;

    byte[] apply(byte[] file, Random random) {
      int at = file.length / 10 + random.nextInt(file.length * 8 / 10);
      return switch (this) {
        case NONE -> file;
        case SECOND_HALF_CUT_OFF -> Arrays.copyOf(file, file.length / 2 + random.nextInt(1000));
        case KILOBYTE_OVERWRITTEN -> Blob.splice(file, at, 1000, FakeVideo.noise(random, 1000));
        case KILOBYTE_MISSING -> Blob.splice(file, at, 1000);
      };
    }
  }

  @TempDir Path folder;

  @Test
  void demuxers_underDamage_oursDeliverNoLess() throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=320x240:d=8 -f lavfi -i anoisesrc=d=8:seed=1 -c:v libx264 -threads 1 -g 50 in.mp4");
    List<byte[]> slices = Units.of(UnitSource.open(folder.resolve("in.mp4"))).sliceBytes();
    StringBuilder table = new StringBuilder("JCodec / mend264: " + List.of(Damage.values()));
    for (String muxer : MUXERS) {
      Ffmpeg.run(folder, "-i in.mp4 -c copy -f " + muxer + " out");
      byte[] intact = Files.readAllBytes(folder.resolve("out"));
      table.append("\n| ").append(muxer).append(" |");
      for (Damage damage : Damage.values()) {
        int theirs = 0;
        int ours = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
          byte[] file = damage.apply(intact, new Random(trial * 7919L));
          theirs += slices.size() - readWithJcodec(muxer, file).missing(slices);
          ours += slices.size() - Units.ofFile(file).missing(slices);
        }
        double percent = 100.0 / TRIALS / slices.size();
        table.append(" %.1f / %.1f |".formatted(theirs * percent, ours * percent));
        assertThat(ours).isGreaterThanOrEqualTo(theirs);
      }
    }
    System.out.println(table);
  }

  /** Keeps what JCodec delivers before it throws, or hangs for five seconds. */
  private Units readWithJcodec(String muxer, byte[] file) throws IOException, InterruptedException {
    List<NalUnit> units = Collections.synchronizedList(new ArrayList<>());
    try (SeekableByteChannel channel =
        NIOUtils.readableChannel(Files.write(folder.resolve("damaged"), file).toFile())) {
      FutureTask<Void> reading =
          new FutureTask<>(
              () -> {
                DemuxerTrack track = track(muxer, channel);
                for (Packet packet = track.nextFrame();
                    packet != null;
                    packet = track.nextFrame()) {
                  units.addAll(JcodecPackets.units(packet.getData(), LengthField.USUAL));
                }
                return null;
              });
      Thread thread = new Thread(reading);
      thread.setDaemon(true);
      thread.start();
      reading.get(5, TimeUnit.SECONDS);
      return new Units("ended", List.copyOf(units));
    } catch (ExecutionException | TimeoutException failure) {
      return new Units("failed", List.copyOf(units));
    }
  }

  private static DemuxerTrack track(String muxer, SeekableByteChannel channel) throws IOException {
    return switch (muxer) {
      case "matroska" -> new MKVDemuxer(channel).getVideoTracks().get(0);
      case "mpegts" ->
          new MPSDemuxer(new MTSDemuxer(channel).getProgram(VIDEO_PID)).getVideoTracks().get(0);
      default -> MP4Demuxer.createMP4Demuxer(channel).getVideoTrack();
    };
  }
}
