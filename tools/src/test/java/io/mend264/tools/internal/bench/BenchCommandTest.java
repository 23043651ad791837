package io.mend264.tools.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @TempDir Path folder;

  @Test
  void call_repeatedStream_timesEveryDecoder() throws Exception {
    Path stream = Clip.small().save(folder.resolve("clip.264"));

    Run run =
        Run.of("bench", stream, "--repeat", 3, "--runs", 1, "--effort", "realtime").succeeded();

    assertThat(run.out())
        .contains("24 pictures of 64x48", "FFmpeg", "KiB")
        .containsPattern("mend264, \\d+ threads? +[0-9.]+ +\\d+ +1.00")
        .containsPattern("JCodec 0.2.5 +[0-9.]+");
  }

  @Test
  void java_forATimedDecoder_mayAddTheVectorModule() {
    assertThat(TimedDecoder.java("Main"))
        .contains("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
  }

  @Test
  void call_noRuns_isWrongUsage() {
    assertThat(Run.of("bench", "any.264", "--runs", 0).status()).isEqualTo(2);
  }

  @Test
  void call_unknownEffort_isWrongUsage() {
    Run.of("bench", "any.264", "--effort", "some").failed(2, "--effort", "realtime");
  }

  @Test
  void run_programMissing_saysSoAndHasNoTime() throws Exception {
    TimedDecoder absent = new TimedDecoder("other", List.of(folder.resolve("absent").toString()));

    absent.run(Duration.ofSeconds(5));

    assertThat(absent.failure()).isEqualTo("is not installed");
    assertThat(absent.medianSeconds()).isNaN();
  }
}
