package io.mend264.tools.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.mend264.core.Workers;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageFilesTest {
  private static StillImage noise(int width, int height, int channels, int sampleBytes)
      throws IOException {
    StillImage image = StillImage.allocate(width, height, channels, sampleBytes);
    new Random(1).nextBytes(image.samples());
    return image;
  }

  private static byte[] png(StillImage image) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PngWriter.write(image, out, Workers.serial());
    return out.toByteArray();
  }

  private static byte[] chunk(String type, byte[] body) {
    ByteBuffer chunk = ByteBuffer.allocate(body.length + 12).putInt(body.length);
    chunk.put(type.getBytes(ISO_8859_1)).put(body);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, body.length + 4);
    return chunk.putInt((int) crc.getValue()).array();
  }

  private static StillImage decodeWithImageIo(byte[] file) throws IOException {
    return AwtImages.toStill(ImageIO.read(new ByteArrayInputStream(file)));
  }

  @ParameterizedTest
  @CsvSource({
    "png,1,1", "png,2,1", "png,3,2", "png,4,2", "tif,1,1", "tif,1,2", "tif,4,1", "tif,3,2",
    "bmp,1,1", "bmp,3,1", "pgm,1,1", "pgm,1,2", "ppm,3,1", "pnm,3,2"
  })
  void write_losslessFormat_readsBackTheSameSamples(
      String format, int channels, int sampleBytes, @TempDir Path folder) throws IOException {
    StillImage image = noise(37, 21, channels, sampleBytes);
    Path file = folder.resolve("image." + format);
    ImageFiles.write(image, file, Workers.serial());
    assertThat(ImageFiles.read(file)).usingRecursiveComparison().isEqualTo(image);
    assertThat(ImageFiles.whatIsLost(image, file)).isEmpty();
  }

  @Test
  void write_pngOfFlatAndNoisyStrips_isReadByImageIo() throws IOException {
    StillImage image = noise(600, 500, 3, 1);
    Arrays.fill(image.samples(), 200_000, 600_000, (byte) 77);
    assertThat(decodeWithImageIo(png(image)).samples()).isEqualTo(image.samples());
  }

  @Property(tries = 60, seed = "1")
  void decode_pngWithEveryFilter_agreesWithImageIo(
      @ForAll @IntRange(min = 1, max = 4) int channels,
      @ForAll @IntRange(min = 1, max = 2) int sampleBytes,
      @ForAll @IntRange(min = 1, max = 30) int width,
      @ForAll long seed)
      throws IOException {
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    Random random = new Random(seed);
    try (DeflaterOutputStream deflater = new DeflaterOutputStream(rows)) {
      for (int y = 0; y < 20; y++) {
        deflater.write(random.nextInt(5));
        for (int x = 0; x < width * channels * sampleBytes; x++) {
          deflater.write(random.nextInt(seed % 2 == 0 ? 3 : 256));
        }
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(png(noise(width, 20, channels, sampleBytes)), 0, 33);
    file.write(chunk("IDAT", rows.toByteArray()));
    file.write(chunk("IEND", new byte[0]));
    assertThat(PngReader.read(file.toByteArray()).samples())
        .isEqualTo(decodeWithImageIo(file.toByteArray()).samples());
  }

  @Property(tries = 400, seed = "2")
  void decode_mutatedFile_givesAnImageOrNamesTheFile(@ForAll boolean pnm, @ForAll long seed)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Pnm.write(noise(4, 3, 3, 1), 3, out);
    Random random = new Random(seed);
    byte[] whole = pnm ? out.toByteArray() : png(noise(4, 3, 3, 1));
    byte[] file =
        Arrays.copyOf(whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(40));
    file[random.nextInt(file.length)] = (byte) random.nextInt();
    try {
      assertThat(ImageFiles.decode(file, "mutant").samples()).isNotEmpty();
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("mutant");
    }
  }

  @Test
  void decode_plainPgmWithCommentAndSmallMaximum_scalesTheSamples() throws IOException {
    byte[] file = "P2 # made by hand\r\n3 1\n15\n0 5\n15".getBytes(ISO_8859_1);
    assertThat(ImageFiles.decode(file, "x").samples()).containsExactly(0, 85, 255);
  }

  @Test
  void decode_headerThatClaimsAHugeImage_isRefusedBeforeAllocating() {
    assertThatIOException()
        .isThrownBy(() -> ImageFiles.decode("P5 99999 99999 255 ".getBytes(ISO_8859_1), "x"))
        .withMessageContaining("limit");
    assertThatIOException()
        .isThrownBy(() -> ImageFiles.decode("P5 32000 32000 255 ".getBytes(ISO_8859_1), "x"))
        .withMessageContaining("cut short");
  }

  @Test
  void write_pngThatHadAGammaChunk_keepsIt() throws IOException {
    StillImage image = noise(4, 4, 3, 1);
    byte[] gamma = chunk("gAMA", new byte[] {0, 1, 2, 3});
    image.setPngChunks(gamma);
    assertThat(png(ImageFiles.decode(png(image), "x"))).containsSequence(gamma);
  }

  @Test
  void toStill_greyImage_appliesNoGamma() throws IOException {
    BufferedImage grey = new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_GRAY);
    grey.getRaster().setSample(0, 0, 0, 60);
    assertThat(AwtImages.toStill(grey).samples()).containsExactly(60);
  }

  @ParameterizedTest
  @CsvSource({
    "1,3,010203040506", "2,3,030201060504", "3,3,060504030201", "4,3,040506010203",
    "5,2,010402050306", "6,2,040105020603", "7,2,060305020401", "8,2,030602050104"
  })
  void apply_exifOrientation_turnsTheImageUpright(int orientation, int width, String samples)
      throws IOException {
    HexFormat hex = HexFormat.of();
    byte[] jpeg =
        hex.parseHex(
            "ffd8ffe1001e457869660000"
                + "4d4d002a000000080001"
                + "0112000300000001000"
                + orientation
                + "0000");
    StillImage upright =
        ExifOrientation.apply(jpeg, new StillImage(3, 2, 1, 1, hex.parseHex("010203040506")));
    assertThat(upright.width()).isEqualTo(width);
    assertThat(hex.formatHex(upright.samples())).isEqualTo(samples);
  }
}
