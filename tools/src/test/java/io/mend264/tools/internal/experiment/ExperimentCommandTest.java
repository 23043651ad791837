package io.mend264.tools.internal.experiment;

import static java.lang.Double.parseDouble;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.streams.internal.loss.TextLine;
import io.mend264.tools.Run;
import io.mend264.tools.internal.encode.RawClip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentCommandTest {
  private static final String SMALL =
      "--loss bernoulli:0.1,bernoulli:0.3 --seeds 3 --slice-mbs 3 --methods none,bilinear+copy";

  @TempDir Path folder;
  private Path clip;
  private Path out;

  @BeforeEach
  void writeClip() throws IOException {
    clip = RawClip.write(folder.resolve("clip_64x48.yuv"), 5);
    out = folder.resolve("out");
  }

  private static Run experiment(String flags, Object... rest) {
    List<Object> args = new ArrayList<>(List.of(("experiment " + flags).split(" ")));
    args.addAll(List.of(rest));
    return Run.of(args.toArray());
  }

  private static List<Map<String, String>> table(Path results, String name) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser parser = format.parse(Files.newBufferedReader(results.resolve(name + ".csv")))) {
      List<Map<String, String>> rows = parser.stream().map(CSVRecord::toMap).toList();
      rows.forEach(row -> row.keySet().removeIf(column -> column.startsWith("time_ms")));
      return rows;
    }
  }

  private static List<Path> list(Path parent) throws IOException {
    try (Stream<Path> files = Files.list(parent)) {
      return files.sorted().toList();
    }
  }

  @Test
  void experiment_oneRun_scoresWhatEncodeDropAndDecodeGive() throws IOException {
    experiment(
            "--loss bernoulli:0.3 --seeds 4-4 --slice-mbs 2 --methods bilinear+copy",
            clip,
            "-o",
            out)
        .succeeded();
    Path clean = folder.resolve("clean.264");
    Path lossy = folder.resolve("lossy.264");
    Path decoded = folder.resolve("decoded.yuv");
    Run.of("encode", clip, "--fmo", "dispersed:2", "--slice-mbs", 2, "-o", clean).succeeded();
    Run.of("drop", clean, "--loss", "bernoulli:0.3", "--seed", 4, "-o", lossy).succeeded();
    Run.of("decode", lossy, "--method", "bilinear", "--temporal", "copy", "-o", decoded)
        .succeeded();

    List<Map<String, String>> pictures = table(out, "pictures");
    assertThat(pictures).hasSize(5).anyMatch(row -> !row.get("lost_macroblocks").equals("0"));
    for (int i = 0; i < 5; i++) {
      assertThat(parseDouble(pictures.get(i).get("psnr")))
          .isCloseTo(Quality.psnr(luma(clip, i), luma(decoded, i)), within(1e-5));
      assertThat(parseDouble(pictures.get(i).get("ssim")))
          .isCloseTo(Quality.ssim(luma(clip, i), luma(decoded, i)), within(1e-5));
    }
  }

  private static Plane luma(Path file, int picture) throws IOException {
    return Plane.wrap(Files.readAllBytes(file), picture * RawClip.PICTURE_BYTES, 64, 64, 48);
  }

  @Test
  void experiment_sweep_writesTablesWithIntervalsAndAReport() throws IOException {
    assertThat(experiment(SMALL, clip, "-o", out).succeeded().err())
        .containsSubsequence("bilinear+copy", "none", "report.html");

    double[] psnrs =
        table(out, "runs").stream()
            .filter(
                row -> row.get("loss").equals("bernoulli:0.3") && row.get("method").equals("none"))
            .mapToDouble(row -> parseDouble(row.get("psnr")))
            .toArray();
    Map<String, String> summary = table(out, "summary").get(2);
    assertThat(psnrs).hasSize(3);
    assertThat(parseDouble(summary.get("psnr_low")))
        .isCloseTo(Estimate.of(psnrs).low(), within(1e-4));
    JsonObject json =
        new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .create()
            .fromJson(Files.readString(out.resolve("results.json")), JsonObject.class);
    assertThat(json.get("format_version").getAsInt()).isEqualTo(1);
    assertThat(json.getAsJsonObject("settings").get("slice-mbs").getAsString()).isEqualTo("3");
    assertThat(json.getAsJsonArray("pictures")).hasSize(12 * 5);
    assertThat(Files.readString(out.resolve("report.html")))
        .containsSubsequence(
            "Ranking",
            "Quality against loss rate",
            "Error propagation",
            "Side by side",
            "data:image/png")
        .doesNotContain("<script", "src=\"http", "NaN");
  }

  @Test
  void experiment_wholePicturesLost_keepsLaterOnesAligned() throws IOException {
    Path trace = Files.writeString(folder.resolve("loss.trace"), "01001");
    experiment(
            "--fmo none --idr-period 3 --methods bilinear+copy --loss",
            "trace:" + trace,
            clip,
            "-o",
            out)
        .succeeded();
    List<Map<String, String>> pictures = table(out, "pictures");
    assertThat(pictures)
        .extracting(row -> row.get("type"))
        .containsExactly("I", "MISSING", "P", "I", "FROZEN");
    assertThat(pictures.get(3).get("psnr")).isEqualTo(pictures.get(3).get("psnr_clean"));
    assertThat(pictures.get(4).get("psnr_lost")).isEqualTo(pictures.get(4).get("psnr"));
  }

  @Test
  void experiment_otherLaterPictures_changeEarlierScoresOnlyAtFullEffort() throws IOException {
    byte[] picture = new byte[176 * 144 * 3 / 2];
    Random noise = new Random(1);
    for (int at = 0; at < picture.length; at++) {
      picture[at] = (byte) (100 + 60 * Math.sin(at % 176 / 20.0) + noise.nextInt(40));
    }
    Path once = Files.write(folder.resolve("once_qcif.yuv"), picture);
    Path twice = Files.write(folder.resolve("twice_qcif.yuv"), picture);
    Files.write(twice, picture, StandardOpenOption.APPEND);
    String flags = "--idr-period 1 --pictures 0 --loss pattern:isolated --methods fast,fast@full";
    experiment(flags, once, twice, "-o", out).succeeded();

    Map<String, List<String>> firstPicture =
        table(out, "pictures").stream()
            .filter(row -> row.get("picture").equals("0"))
            .collect(
                groupingBy(row -> row.get("method"), mapping(row -> row.get("psnr"), toList())));
    assertThat(firstPicture.get("fast")).hasSize(2).containsOnly(firstPicture.get("fast").get(0));
    assertThat(firstPicture.get("fast@full")).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void experiment_everythingLost_scoresGrey() throws IOException {
    experiment("--methods bilinear --loss bernoulli:1", clip, "-o", out).succeeded();
    assertThat(table(out, "pictures"))
        .extracting(row -> row.get("type"))
        .hasSize(5)
        .containsOnly("FROZEN");
  }

  @Test
  void experiment_losslessPattern_scoresOnlyTheConcealment() throws IOException {
    experiment(
            "--qp lossless --frames 1 --loss pattern:interleaved --methods bilinear",
            clip,
            "-o",
            out)
        .succeeded();
    Map<String, String> row = table(out, "summary").get(0);
    assertThat(row)
        .containsEntry("seeds", "1")
        .containsEntry("lost_share", "0.333333")
        .containsEntry("psnr_low", "");
    assertThat(parseDouble(row.get("psnr")) - parseDouble(row.get("psnr_lost")))
        .isCloseTo(10 * Math.log10(3), within(1e-4));
  }

  @Test
  void experiment_afterInterruptionOrChange_redoesOnlyWhatItMust() throws IOException {
    experiment(SMALL, clip, "-o", out).succeeded();
    List<Map<String, String>> whole = table(out, "pictures");
    List<Path> runs = list(out.resolve("runs"));
    Files.delete(runs.get(0));
    Files.writeString(runs.get(1), "{\"format_version\":1,\"pictu");

    assertThat(experiment(SMALL, clip, "-o", out).succeeded().err())
        .contains("12 runs, 10 already done");
    assertThat(table(out, "pictures")).isEqualTo(whole);
    assertThat(
            experiment(SMALL.replace("--seeds 3", "--seeds 4"), clip, "-o", out).succeeded().err())
        .contains("16 runs, 12 already done");
    RawClip.write(clip, 4);
    assertThat(experiment(SMALL, clip, "-o", out).succeeded().err())
        .contains("12 runs, 0 already done");
  }

  @Test
  void experiment_bitErrorsAndFragments_scoreEveryPictureOnce() throws IOException {
    experiment(
            "--loss bits:0.003,gilbert:0.3:2 --mtu 40 --splice --seeds 8 --methods bilinear",
            clip,
            "-o",
            out)
        .succeeded();
    assertThat(table(out, "runs"))
        .hasSize(16)
        .allMatch(row -> row.get("pictures").equals("5"))
        .allMatch(row -> parseDouble(row.get("psnr")) < parseDouble(row.get("psnr_clean")));
  }

  @Test
  void merge_shards_equalsOneWholeRun() throws IOException {
    experiment(SMALL + " --threads 1", clip, "-o", out).succeeded();
    Path first = folder.resolve("first");
    Path rest = folder.resolve("rest");
    Path merged = folder.resolve("merged");
    experiment(SMALL + " --shard 1/3", clip, "-o", first).succeeded();
    experiment(SMALL + " --shard 2/3", clip, "-o", rest).succeeded();
    experiment("--merge", first, rest, "-o", merged).failed(1, "4 of 12 runs are missing");
    experiment(SMALL + " --shard 3/3", clip, "-o", rest).succeeded();
    experiment(SMALL + " --qp 30 --shard 1/12", clip, "-o", folder.resolve("alien")).succeeded();
    Files.delete(clip);

    experiment("--merge", first, folder.resolve("alien"), "-o", merged)
        .failed(1, "different experiments");
    experiment("--merge", first, rest, "-o", merged).succeeded();
    assertThat(table(merged, "summary")).isEqualTo(table(out, "summary"));
    assertThat(table(merged, "pictures")).isEqualTo(table(out, "pictures"));
  }

  @Test
  void experiment_definitionFile_isReadAsSavedAndOverruledByFlags() throws IOException {
    String text =
        "Format_Version = 1\r\n\r\ninputs = \"clip_64x48.yuv\"\r\n QP: 20 # fine\r\nfmo = none, interleaved:2\r\nloss = group:1,\r\n  pattern:isolated\r\nmethods = none\r\n";
    Path definition = Files.writeString(folder.resolve("sweep.txt"), text, UTF_16);
    experiment("--qp 40", definition, "-o", out).succeeded();
    assertThat(table(out, "runs"))
        .extracting(row -> row.get("qp") + " " + row.get("fmo") + " " + row.get("loss"))
        .containsExactly(
            "40 none pattern:isolated",
            "40 interleaved:2 group:1",
            "40 interleaved:2 pattern:isolated");
  }

  @Test
  void experiment_markupAndFormulaInNames_stayText() throws IOException {
    Path odd = Files.move(clip, folder.resolve("=1+2,&lt_64x48.yuv"));
    experiment("--loss group:1 --methods none --title <i>x</i>", odd, "-o", out).succeeded();
    assertThat(table(out, "runs").get(0)).containsEntry("input", "'=1+2,&lt_64x48.yuv");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("&lt;i&gt;x", "&amp;lt_64")
        .doesNotContain("<i>", "&lt_64");
  }

  @Test
  void experiment_mistakes_failInOneLineBeforeAnyWork() throws IOException {
    Path definition = Files.writeString(folder.resolve("bad.txt"), "# sweep\nqp = 22,\n 99\n");
    Run.of("experiment", definition, clip, "-o", out).failed(1, "bad.txt, line 3", "0 to 51");
    Run.of("experiment", "-o", out).failed(2, "no input");
    experiment("--methods magic", clip, "-o", out).failed(2, "--methods", "magic");
    experiment("--fmo none --loss group:1", clip, "-o", out).failed(2, "no layout");
    experiment("--shard 0/2", clip, "-o", out).failed(2, "from 1 to N");
    experiment("--merge", folder, "-o", out).failed(1, "no readable experiment plan");
    assertThat(out).doesNotExist();

    Path theirs = Files.writeString(folder.resolve("summary.csv"), "mine");
    experiment(SMALL, clip, "-o", folder).failed(1, "not from an experiment");
    assertThat(theirs).hasContent("mine");
  }

  @Test
  void sweep_everyShippedDefinition_plansRuns() throws IOException {
    List<Path> shipped =
        list(Path.of("..", "experiments")).stream()
            .filter(file -> file.toString().endsWith(".txt"))
            .toList();
    assertThat(shipped).hasSizeGreaterThan(4);
    for (Path file : shipped) {
      Definition definition = Definition.parse(TextLine.read(file), file.getParent());
      definition.overrideInputs(List.of(clip));
      assertThat(new Sweep(definition).manifest().methods()).as("%s", file).hasSizeGreaterThan(1);
    }
  }
}
