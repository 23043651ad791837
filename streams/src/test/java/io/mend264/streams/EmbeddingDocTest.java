package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.jcodec.common.io.NIOUtils;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.Picture;
import org.jcodec.containers.mp4.demuxer.MP4Demuxer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the Java blocks of docs/embedding.md, each a method, and calls them. */
class EmbeddingDocTest {
  private static final String IMPORTS =
      """
      import io.mend264.codec.*; import io.mend264.core.*; import io.mend264.streams.*;
      import io.mend264.streams.repair.*; import io.mend264.streams.track.*;
      import java.awt.image.*; import java.io.*; import java.nio.file.*; import java.util.function.*;
      import org.jcodec.api.*; import org.jcodec.common.*; import org.jcodec.common.io.*;
      import org.jcodec.common.model.*;
      """;

  @TempDir static Path folder;
  private static URLClassLoader loader;
  private static List<Method> examples;
  private static Path mp4;

  @BeforeAll
  static void compile() throws Exception {
    String methods =
        Pattern.compile("(?s)```java(.*?)```")
            .matcher(Files.readString(Path.of("../docs/embedding.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    Path source =
        Files.writeString(
            folder.resolve("Examples.java"), IMPORTS + "class Examples {" + methods + "}");
    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
        .isZero();
    loader =
        new URLClassLoader(
            new URL[] {folder.toUri().toURL()}, EmbeddingDocTest.class.getClassLoader());
    examples = Arrays.asList(loader.loadClass("Examples").getDeclaredMethods());
    mp4 = Files.write(folder.resolve("clip.mp4"), Clips.reordered());
  }

  @AfterAll
  static void closeLoader() throws IOException {
    loader.close();
  }

  private static Object call(String name, Object... arguments) throws Exception {
    Method method = examples.stream().filter(m -> m.getName().equals(name)).findAny().orElseThrow();
    method.setAccessible(true);
    return method.invoke(null, arguments);
  }

  @Test
  void examples_onThePage_areThoseRunHere() {
    assertThat(examples)
        .extracting(Method::getName)
        .containsExactlyInAnyOrder(
            "show", "countRepaired", "showMiddle", "repair", "play", "grab", "decode");
  }

  @Test
  void show_file_givesEveryImage() throws Exception {
    List<BufferedImage> images = new ArrayList<>();

    call("show", mp4, (Consumer<BufferedImage>) images::add);

    assertThat(images).hasSize(Clips.PICTURES).allMatch(image -> image.getWidth() == 200);
  }

  @Test
  void countRepaired_noHeadersAndOneSliceLost_isOne() throws Exception {
    List<byte[]> units = Clips.damagedUnits();
    units.removeIf(unit -> (unit[0] & 0x1f) >= 7);
    Path broken = Files.write(folder.resolve("broken.264"), FakeVideo.annexB(units));
    Path intact = Files.write(folder.resolve("intact.264"), Clips.lowDelay());

    assertThat(call("countRepaired", broken, intact)).isEqualTo(1);
  }

  @Test
  void showMiddle_file_givesThePictureShownThen() throws Exception {
    List<Long> times = new ArrayList<>();
    try (VideoReader video = VideoReader.open(mp4)) {
      video.forEach(picture -> times.add(picture.timestampUs()));
    }

    Object shown = call("showMiddle", mp4, (Consumer<Object>) sample -> {});

    assertThat(shown).isIn(times.get((times.size() - 1) / 2), times.get(times.size() / 2));
  }

  @Test
  void repair_oneSliceLost_reencodesSomeAndLeavesNoDamage() throws Exception {
    Path broken = Files.write(folder.resolve("lossy.264"), FakeVideo.annexB(Clips.damagedUnits()));
    Path fixed = folder.resolve("fixed.mp4");

    assertThat((long) call("repair", broken, fixed)).isBetween(1L, Clips.PICTURES - 1L);

    try (VideoReader video = VideoReader.open(fixed)) {
      assertThat(video).hasSize(Clips.PICTURES);
    }
    try (VideoReader video = VideoReader.open(fixed)) {
      video.forEach(picture -> assertThat(picture.damage().isDamaged()).isFalse());
    }
  }

  @Test
  void play_damagedStream_asksForAKeyFrameUntilOneComes() throws Exception {
    List<DecodedPicture> pictures = new ArrayList<>();
    AtomicInteger requests = new AtomicInteger();

    call(
        "play",
        new ByteArrayInputStream(FakeVideo.annexB(Clips.damagedUnits())),
        (Consumer<DecodedPicture>) pictures::add,
        (Runnable) requests::incrementAndGet);

    assertThat(pictures).hasSize(Clips.PICTURES);
    assertThat(requests).hasValue(6);
  }

  @Test
  void grabAndDecode_sameFile_agree() throws Exception {
    List<Picture> pictures = new ArrayList<>();
    Consumer<Picture> screen = picture -> pictures.add(picture.cloneCropped());

    try (SeekableByteChannel channel = NIOUtils.readableChannel(mp4.toFile())) {
      call("decode", MP4Demuxer.createMP4Demuxer(channel).getVideoTrack(), screen);
    }
    Picture grabbed = (Picture) call("grab", mp4.toFile(), 15);

    assertThat(pictures).hasSize(Clips.PICTURES);
    assertThat(grabbed.cloneCropped().getData()).isDeepEqualTo(pictures.get(15).getData());
  }
}
