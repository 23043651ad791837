package io.mend264.tools.internal.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own shows: pipes, signals and the classes that it loads. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DecodeProcessTest {
  @TempDir Path folder;

  @Test
  void main_standardInputToStandardOutput_equalsTheFile() throws Exception {
    Path input = Clip.small().lose(2, 0).save(folder.resolve("in.264"));
    Path piped = folder.resolve("piped");
    ProcessBuilder builder = Run.process(List.of(), "decode", "-", "-o", "-");
    Run.await(builder.redirectInput(input.toFile()).redirectOutput(piped.toFile()).start())
        .succeeded();
    Run.of("decode", input, "-o", folder.resolve("file.y4m")).succeeded();
    assertThat(piped).hasSameBinaryContentAs(folder.resolve("file.y4m"));
  }

  @Test
  void main_closedPipe_endsWithASummary() throws Exception {
    Path input = new Clip().append(320, 240, 4).save(folder.resolve("in.264"));
    Process process = Run.process(List.of(), "decode", input, "-o", "-").start();
    process.getInputStream().close();
    assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
        .contains("pipe was closed");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void main_nullOutput_loadsNoOptionalLibrary() throws Exception {
    Path input = Clip.small().lose(1, 1).save(folder.resolve("in.264"));
    ProcessBuilder builder = Run.process(List.of(), "decode", input, "-o", "null");
    builder.command().add(1, "-verbose:class");
    assertThat(Run.await(builder.start()).succeeded().out())
        .contains("DecodeCommand")
        .doesNotContain(" java.awt.", " com.google.gson.", " me.tongfei.", "ConcealCommand");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @DisabledOnOs(OS.WINDOWS)
  void main_liveStreamEndedBySilenceOrSignal_completesItsFiles(boolean signal) throws Exception {
    int port = freePort();
    Path video = folder.resolve("live.yuv");
    Path report = folder.resolve("report.json");
    Clip clip = Clip.small();
    Process process =
        Run.process(
                List.of(),
                "decode",
                "rtp://127.0.0.1:" + port,
                "-o",
                video,
                "--report",
                report,
                "--idle",
                signal ? "100" : "0.5")
            .start();
    try (BufferedReader err = process.errorReader(UTF_8)) {
      assertThat(err.readLine()).startsWith("Listening");
      send(clip.units(), port);
      if (signal) {
        while (process.isAlive() && (!Files.exists(video) || Files.size(video) == 0)) {
          Thread.sleep(20);
        }
        Thread.sleep(500);
        process.toHandle().destroy();
      }
      assertThat(err.readLine()).startsWith("Decoded 8 pictures");
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
    assertThat(video).hasBinaryContent(clip.reconstruction());
    assertThat(Files.readString(report)).contains("\"complete\": true").endsWith("}");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void main_liveStreamStoppedBeforeAnyPacket_saysThatNothingCame() throws Exception {
    Process process =
        Run.process(List.of(), "decode", "rtp://127.0.0.1:" + freePort(), "-o", "null").start();
    try (BufferedReader err = process.errorReader(UTF_8)) {
      assertThat(err.readLine()).startsWith("Listening");
      process.toHandle().destroy();
      assertThat(err.readLine()).startsWith("mend264: ");
      assertThat(process.waitFor()).isEqualTo(1);
    } finally {
      process.destroyForcibly();
    }
  }

  private static int freePort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    }
  }

  /** Sends each unit as one RTP packet; a picture ends after its three slices. */
  private static void send(List<NalUnit> units, int port) throws IOException {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
      int slices = 0;
      short sequence = 0;
      for (NalUnit unit : units) {
        int timestamp = slices / 3 * 3003;
        boolean last = unit.type() <= 5 && ++slices % 3 == 0;
        ByteBuffer packet = ByteBuffer.allocate(12 + unit.size());
        packet.put((byte) 0x80).put((byte) (last ? 0xe0 : 0x60)).putShort(sequence++);
        packet.putInt(timestamp).putInt(1).put(unit.bytes());
        socket.send(new DatagramPacket(packet.array(), packet.limit(), loopback, port));
      }
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void main_signalWhileStandardInputIsSilent_keepsEveryPicture() throws Exception {
    Path input = new Clip().append(64, 48, 40).save(folder.resolve("in.264"));
    Path video = folder.resolve("out.mp4");
    Path report = folder.resolve("report.json");
    Process process =
        Run.process(List.of(), "decode", "-", "-o", video, "--report", report).start();
    try (BufferedReader err = process.errorReader(UTF_8)) {
      Files.copy(input, process.getOutputStream());
      // More zeros than a pipe holds, so that the command has begun to read when this returns.
      process.getOutputStream().write(new byte[200_000]);
      process.getOutputStream().flush();
      Thread.sleep(500);
      process.toHandle().destroy();
      assertThat(err.readLine()).startsWith("Decoded 40 pictures").endsWith("until interrupted.");
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }
    assertThat(Run.of("decode", video, "-o", "null").succeeded().err())
        .contains("Decoded 40 pictures");
    assertThat(Files.readString(report))
        .contains("\"complete\": false", "\"pictures\": 40")
        .endsWith("}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"inspect", "compare"})
  @EnabledOnOs(OS.LINUX)
  void main_listingToAFullDevice_fails(String command) throws Exception {
    Path input = Clip.small().save(folder.resolve("in.264"));
    ProcessBuilder builder =
        command.equals("inspect")
            ? Run.process(List.of(), command, input)
            : Run.process(List.of(), command, input, input);
    Run.await(builder.redirectOutput(new File("/dev/full")).start())
        .failed(1, "standard output", "disk is full");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void main_mp4BeyondASizeLimit_staysReadableAndIsReportedIncomplete() throws Exception {
    Path input = new Clip().append(160, 96, 24).save(folder.resolve("in.264"));
    Path video = folder.resolve("out.mp4");
    Path report = folder.resolve("report.json");
    ProcessBuilder builder =
        Run.process(List.of(), "decode", input, "-o", video, "--report", report);
    builder.command().addAll(0, List.of("bash", "-c", "ulimit -f 16; exec \"$@\"", "limited"));
    builder.command().add(5, "-XX:-UsePerfData");

    Run.await(builder.start()).failed(1, "cannot write " + video, "write elsewhere");

    assertThat(Files.readString(report)).contains("\"complete\": false").endsWith("}");
    assertThat(Run.of("decode", video, "-o", "null").succeeded().err())
        .containsPattern("Decoded (1[0-9]|2[0-3]) pictures");
  }
}
