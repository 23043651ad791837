package io.mend264.streams.internal.repair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.streams.PictureImages;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays repaired files in Chromium, and seeks across their joins. Skipped where it is absent. */
class ChromiumTest {
  private static final int PICTURES = 70;

  /** None leads an open GOP: for those, Chromium shows the key picture in undamaged files too. */
  private static final int[] SOUGHT = {64, 8, 30, 2, 20, 44, 16, 52, 5, 41};

  private static final int STEP = 4;
  private static final Pattern LINE = Pattern.compile("\"(played|shown|failed|done)([^\"]*)\"");

  private static final String PAGE =
      """
      <!DOCTYPE html><body><script>
      const once = (video, event) => new Promise((resolve, reject) => {
        video.addEventListener(event, resolve, {once: true});
        video.onerror = () => reject(video.error.message);
      });
      (async () => {
        for (const name of %s) {
          const video = document.body.appendChild(document.createElement('video'));
          video.muted = true;
          video.src = name;
          await once(video, 'loadeddata');
          video.playbackRate = 4;
          video.play();
          await once(video, 'ended');
          console.log('played ' + video.getVideoPlaybackQuality().totalVideoFrames);
          const canvas = new OffscreenCanvas(176, 144).getContext('2d');
          for (const picture of %s) {
            const shown = new Promise(resolve => video.requestVideoFrameCallback(resolve));
            video.currentTime = (picture + 0.5) / 25;
            await once(video, 'seeked');
            await shown;
            canvas.drawImage(video, 0, 0);
            const green = canvas.getImageData(0, 0, 176, 144).data.filter((_, at) => at %% %d == 1);
            console.log('shown ' + btoa(String.fromCharCode(...green)));
          }
          video.remove();
        }
      })().catch(e => console.log('failed ' + e)).finally(() => console.log('done'));
      </script>
      """;

  @TempDir Path folder;

  @Test
  void repairedFiles_playToTheEndAndSeekAcrossTheJoins() throws Exception {
    List<Path> files =
        List.of(
            repaired("closed.mp4", "keyint=20:bframes=3"),
            // Chromium cannot seek even in x264's own open GOPs if they have a B pyramid.
            repaired("open.mp4", "keyint=24:bframes=3:open-gop=1:b-pyramid=none"),
            repaired("closed.mkv", "keyint=20:bframes=0:cabac=0"));
    List<String> names = files.stream().map(file -> "'" + file.getFileName() + "'").toList();
    Path page = folder.resolve("page.html");
    Files.writeString(page, PAGE.formatted(names, Arrays.toString(SOUGHT), 4 * STEP));
    List<String> lines = browse(page);
    assertThat(lines).filteredOn(line -> line.startsWith("failed")).isEmpty();
    assertThat(lines.size()).isEqualTo(files.size() * (1 + SOUGHT.length));
    for (Path file : files) {
      assertThat(lines.remove(0)).isEqualTo("played " + PICTURES);
      List<DecodedPicture> pictures = Repairs.decode(file);
      for (int picture : SOUGHT) {
        byte[] green = Base64.getDecoder().decode(lines.remove(0).substring("shown ".length()));
        assertThat(likest(pictures, green)).as("%s", file.getFileName()).isEqualTo(picture);
      }
    }
  }

  private Path repaired(String name, String parameters) throws Exception {
    List<List<NalUnit>> pictures =
        Repairs.pictures(Repairs.encode(folder, PICTURES, "yuv420p", parameters));
    Repairs.loseLastSlice(pictures, 5);
    Repairs.loseLastSlice(pictures, 44);
    Path output = folder.resolve(name);
    assertThat(Repairs.repair(Repairs.save(pictures, folder.resolve("in.264")), output).spans())
        .hasSize(2);
    return output;
  }

  private static int likest(List<DecodedPicture> pictures, byte[] green) {
    long[] errors = new long[pictures.size()];
    for (int index = 0; index < errors.length; index++) {
      BufferedImage image = PictureImages.toBufferedImage(pictures.get(index));
      for (int at = 0; at < green.length; at++) {
        int pixel = image.getRGB(STEP * at % image.getWidth(), STEP * at / image.getWidth());
        errors[index] += Math.abs((pixel >> 8 & 0xff) - (green[at] & 0xff));
      }
    }
    return IntStream.range(0, errors.length)
        .boxed()
        .min(Comparator.comparingLong(index -> errors[index]))
        .orElseThrow();
  }

  /** Returns what the page logs. The browser can resolve no host, so it stays off the network. */
  private List<String> browse(Path page) throws Exception {
    Process browser;
    try {
      browser =
          new ProcessBuilder(
                  "chromium",
                  "--headless",
                  "--no-sandbox",
                  "--disable-gpu",
                  "--disable-dev-shm-usage",
                  "--disable-background-networking",
                  "--disable-component-update",
                  "--no-proxy-server",
                  "--host-resolver-rules=MAP * ~NOTFOUND",
                  "--allow-file-access-from-files",
                  "--enable-logging=stderr",
                  "--user-data-dir=" + folder.resolve("profile"),
                  page.toUri().toString())
              .redirectErrorStream(true)
              .start();
    } catch (IOException absent) {
      return abort("Chromium is not installed");
    }
    CompletableFuture.delayedExecutor(3, TimeUnit.MINUTES).execute(() -> kill(browser));
    List<String> lines = new ArrayList<>();
    try (BufferedReader log =
        new BufferedReader(new InputStreamReader(browser.getInputStream(), UTF_8))) {
      for (String line = log.readLine(); line != null; line = log.readLine()) {
        Matcher said = LINE.matcher(line);
        if (said.find()) {
          if (said.group(1).equals("done")) {
            break;
          }
          lines.add(said.group(1) + said.group(2));
        }
      }
    } finally {
      kill(browser);
      browser.waitFor();
    }
    return lines;
  }

  private static void kill(Process browser) {
    browser.descendants().forEach(ProcessHandle::destroyForcibly);
    browser.destroyForcibly();
  }
}
