package io.mend264.tools.internal.drop;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Run;
import io.mend264.tools.internal.encode.RawClip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DropCommandTest {
  @TempDir Path folder;
  private Path stream;
  private Path lossy;

  @BeforeEach
  void encode() throws IOException {
    stream = folder.resolve("clean.264");
    lossy = folder.resolve("lossy.264");
    Path clip = RawClip.write(folder.resolve("clip_64x48.yuv"), 6);
    Run.of("encode", clip, "--slice-mbs", 2, "-o", stream).succeeded();
  }

  @Test
  void drop_sameSeedOrItsTrace_givesTheSameBytes() throws IOException {
    Path trace = folder.resolve("trace.txt");
    Path other = folder.resolve("other.264");
    Run.of(
            "drop",
            stream,
            "--loss",
            "bernoulli:0.3",
            "--seed",
            7,
            "--mtu",
            40,
            "--trace",
            trace,
            "-o",
            lossy)
        .succeeded();

    Run.of("drop", stream, "--loss", "bernoulli:0.3", "--seed", 7, "--mtu", 40, "-o", other)
        .succeeded();
    assertThat(other).hasSameBinaryContentAs(lossy);
    Run.of("drop", stream, "--loss", "bernoulli:0.3", "--seed", 8, "--mtu", 40, "-o", other)
        .succeeded();
    assertThat(Files.mismatch(other, lossy)).isPositive();
    Run.of("drop", stream, "--loss", "trace:" + trace, "-o", other).succeeded();
    assertThat(other).hasSameBinaryContentAs(lossy);
  }

  @Test
  void drop_pattern_reportsItsCounts() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace.txt"), "001");
    assertThat(
            Run.of("drop", stream, "--loss", "trace:" + trace, "--pictures", "1-", "-o", lossy)
                .succeeded()
                .err())
        .contains("38 packets, 30 exposed, 10 lost (33.3 %)");
    assertThat(
            Run.of("drop", stream, "--loss", "trace:" + trace, "--pictures", "9", "-o", lossy)
                .succeeded()
                .err())
        .contains("no packet was exposed");
  }

  @Test
  void drop_mistakes_failInOneLineAndWriteNothing() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace.txt"), "01\nlost");
    Run.of("drop", stream, "--loss", "bernoulli:7", "-o", lossy).failed(2, "from 0 to 1");
    Run.of("drop", stream, "--loss", "group:1", "-o", lossy).failed(1, "encode --fmo");
    Run.of("drop", stream, "--loss", "trace:" + trace, "-o", lossy).failed(1, "line 2");
    Run.of("drop", stream, "--loss", "none", "--splice", "-o", lossy).failed(2, "--mtu");
    Run.of("drop", stream, "--loss", "none", "-o", stream).failed(2, "overwrite");
    Run.of("drop", stream, "--loss", "none", "--trace", lossy, "-o", lossy)
        .failed(2, "two outputs");
    Run.of("drop", trace, "--loss", "none", "-o", lossy).failed(1, "H.264");
    assertThat(lossy).doesNotExist();
  }
}
