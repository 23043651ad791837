package io.mend264.tools.internal.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.RawVideoWriter;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FrameSourceTest {
  private static FrameSource y4m(String text) throws IOException {
    InputStream in = new BufferedInputStream(new ByteArrayInputStream(text.getBytes(ISO_8859_1)));
    return RawVideoReader.y4m(in, "clip", text.length());
  }

  @Test
  void open_writtenY4mOfOddSize_givesTheSameFramesAndInfo(@TempDir Path folder) throws IOException {
    Frame frame = Frame.allocate(7, 5);
    frame.planes().forEach(plane -> new Random(1).nextBytes(plane.data()));
    VideoInfo info = new VideoInfo(30000, 1001, 12, 11, true, 2);
    Path file = folder.resolve("misnamed.264");
    try (RawVideoWriter writer = RawVideoWriter.y4m(Files.newOutputStream(file), info)) {
      writer.write(frame);
    }
    try (FrameSource source = FrameSource.open(file, null)) {
      assertThat(source.info()).isEqualTo(info);
      assertThat(source.next()).usingRecursiveComparison().isEqualTo(frame);
      assertThat(source.next()).isNull();
    }
  }

  @Test
  void next_monochromeY4m_hasNeutralChroma() throws IOException {
    Frame frame = y4m("YUV4MPEG2 W2 H2 Cmono\nFRAME Ip\nabcd").next();
    assertThat(frame.luma().get(1, 1)).isEqualTo('d');
    assertThat(frame.cr().get(0, 0)).isEqualTo(128);
  }

  @Test
  void open_y4mIn411_isRefusedByName() {
    assertThatIOException()
        .isThrownBy(() -> y4m("YUV4MPEG2 W2 H2 C411\n"))
        .withMessageContaining("411");
  }

  @Test
  void nextSamples_tenBit422_keepsEveryBit() throws IOException {
    FrameSource source = y4m("YUV4MPEG2 W2 H1 C422p10\nFRAME\n\1\0\377\3\0\2\5\1");
    SampleFrame frame = source.nextSamples();

    assertThat(PixelFormat.of(frame, 2)).hasToString("yuv422p10le");
    assertThat(frame.luma().shorts()).containsExactly(1, 1023);
    assertThat(frame.cr().shorts()).containsExactly(261);
  }

  @Test
  void nextSamples_sampleBeyondTheDepth_namesTheFormat() {
    assertThatIOException()
        .isThrownBy(() -> y4m("YUV4MPEG2 W1 H1 Cmono10\nFRAME\n\0\4").nextSamples())
        .withMessageContaining("larger samples");
  }

  @Property(tries = 300, seed = "1")
  void open_arbitraryY4mHeader_readsOrNamesTheFile(
      @ForAll @StringLength(max = 24) @Chars({'W', 'H', 'F', 'A', ':', ' ', '0', '2', '9', '-'})
          String fields) {
    try {
      assertThat(y4m("YUV4MPEG2 W2 H2 " + fields + "\n").info().rate()).isPositive().isFinite();
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("clip");
    }
  }

  @Test
  void open_rawI420_needsASize(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("clip.yuv"), "BMabcdefghij");
    assertThatThrownBy(() -> FrameSource.open(file, null)).hasMessageContaining("--size");
    try (FrameSource source = FrameSource.open(file, new Size(2, 2))) {
      assertThat(source.next().cr().get(0, 0)).isEqualTo('d');
      assertThat(source.progress()).isEqualTo(0.5);
    }
  }

  @Test
  void open_rawI420WithSizeInItsName_usesIt(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("clip_4x2_30fps.yuv"), new byte[12]);
    try (FrameSource source = FrameSource.open(file, null)) {
      assertThat(Size.of(source.next())).isEqualTo(new Size(4, 2));
    }
    assertThat(Size.inName(Path.of("bus_qcif.yuv"))).isEqualTo(new Size(176, 144));
    assertThat(Size.inName(Path.of("pacific.yuv"))).isNull();
  }

  @Test
  void open_imagesNumberedFromOne_givesThemInOrder(@TempDir Path folder) throws IOException {
    Plane plane = Plane.allocate(3, 3);
    for (int number = 1; number <= 2; number++) {
      plane.fill(10 * number);
      ImageFiles.write(
          StillImage.of(plane), folder.resolve("f00" + number + ".png"), Workers.serial());
    }
    try (FrameSource source = FrameSource.open(folder.resolve("f%03d.png"), null)) {
      assertThat(source.next().luma().get(0, 0)).isEqualTo(10);
      assertThat(source.next().luma().get(0, 0)).isEqualTo(20);
      assertThat(source.next()).isNull();
    }
  }
}
