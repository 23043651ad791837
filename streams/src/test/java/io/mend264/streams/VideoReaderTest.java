package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.UnixOperatingSystemMXBean;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VideoReaderTest {
  @TempDir Path folder;

  private static List<DecodedPicture> readAll(VideoReader reader) throws IOException {
    List<DecodedPicture> pictures = new ArrayList<>();
    try (reader) {
      reader.forEach(pictures::add);
    }
    return pictures;
  }

  @Test
  void iterator_fileWithBPictures_givesDisplayOrderThatOutlivesTheReader() throws IOException {
    Path file = Files.write(folder.resolve("clip"), Clips.reordered());

    List<DecodedPicture> pictures = readAll(VideoReader.open(file));

    assertThat(Clips.md5(Clips.i420(pictures))).isEqualTo(Clips.REORDERED_MD5);
    assertThat(pictures)
        .extracting(DecodedPicture::timestampUs)
        .isEqualTo(Mp4InputTest.TIMES.subList(0, 24));
  }

  @Test
  void iterator_fileCutOff_givesWhatCanBeRead() throws IOException {
    byte[] clip = Clips.reordered();
    Path file = Files.write(folder.resolve("clip"), Arrays.copyOf(clip, clip.length - 15));

    List<DecodedPicture> pictures = readAll(VideoReader.open(file));

    assertThat(pictures).hasSize(Clips.PICTURES).filteredOn(p -> p.damage().isDamaged()).hasSize(1);
  }

  @Test
  void iterator_readFails_givesEveryPictureBeforeThrowing() throws IOException {
    Iterator<NalUnit> units = Units.of(Clips.reordered()).all().iterator();
    UnitSource failing =
        () -> {
          if (!units.hasNext()) {
            throw new IOException("the disk is gone");
          }
          return units.next();
        };
    List<DecodedPicture> pictures = new ArrayList<>();

    try (VideoReader reader = VideoReader.open(failing, DecoderOptions.defaults())) {
      assertThatThrownBy(() -> reader.forEach(pictures::add))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessage("the disk is gone");
    }
    assertThat(pictures).hasSize(Clips.PICTURES);
  }

  @Test
  void close_callersExecutor_leavesItRunning() throws IOException {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    try {
      DecoderOptions options = DecoderOptions.defaults().withThreads(3).withExecutor(executor);
      UnitSource source = UnitSource.of(Units.of(Clips.lowDelay()).all());

      List<DecodedPicture> pictures = readAll(VideoReader.open(source, options));

      assertThat(Clips.md5(Clips.i420(pictures))).isEqualTo(Clips.LOW_DELAY_MD5);
      assertThat(executor.isShutdown()).isFalse();
    } finally {
      executor.shutdownNow();
    }
  }

  @Test
  void close_aThousandReadersStoppedMidway_leavesNoThreadFileOrMemory() throws IOException {
    Path file = Files.write(folder.resolve("clip"), Clips.reordered());
    DecoderOptions options = DecoderOptions.defaults().withThreads(3);
    readAll(VideoReader.open(file, options));
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    long memory = usedMemory();
    int files = openFiles();

    for (int i = 0; i < 1000; i++) {
      try (VideoReader reader = VideoReader.open(file, options)) {
        assertThat(reader.next().isIdr()).isTrue();
      }
    }

    // Files are counted first, because a collection would close forgotten ones.
    assertThat(openFiles()).isLessThan(files + 20);
    // The kernels' warm-up belongs to the process, runs once and ends by itself.
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !thread.getName().equals("mend264-warm-up"))
        .isSubsetOf(threads);
    // One leaked picture for each reader would be 40 MB.
    assertThat(usedMemory() - memory).isLessThan(4 << 20);
  }

  private static long usedMemory() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static int openFiles() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? (int) unix.getOpenFileDescriptorCount()
        : 0;
  }
}
