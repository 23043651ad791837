package io.mend264.streams.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RgbConverterTest {
  @ParameterizedTest
  @CsvSource({
    "YUV422, 10, 1, false, 940, 512, 512, ffffff",
    "YUV422, 10, 1, false, 250, 409, 960, ff0000",
    "YUV420, 14, 6, true, 16383, 8192, 8192, ffffff",
    "YUV444, 8, 0, true, 10, 20, 30, 1e0a14",
    "YUV444, 10, 0, false, 64, 940, 502, 8000ff",
    "YUV444, 8, 8, true, 100, 138, 148, 6e6e46",
    "MONOCHROME, 12, 2, false, 2008, 2048, 2048, 808080"
  })
  void convert_knownColour_givesItsRgb(
      ChromaFormat chroma, int depth, int matrix, boolean full, int a, int b, int c, String rgb) {
    SampleFrame frame = SampleFrame.allocate(3, 3, chroma, depth, depth);
    frame.luma().fill(a);
    frame.cb().fill(b);
    frame.cr().fill(c);
    int[] pixels = new int[9];

    new RgbConverter(frame, matrix, full).convert(false, pixels);

    for (int shift = 0; shift < 24; shift += 8) {
      int expected = Integer.parseInt(rgb, 16) >> shift & 0xff;
      // Half way between two levels may round either way.
      assertThat(pixels[8] >> shift & 0xff).isBetween(expected == 0x80 ? 0x7f : expected, expected);
    }
  }

  @Test
  void convert_wovenFields_takeTheirOwnChromaRows() {
    SampleFrame frame = SampleFrame.allocate(2, 4, ChromaFormat.YUV420, 8, 8);
    frame.planes().forEach(plane -> plane.fill(128));
    frame.cr().set(0, 1, 255);
    int[] pixels = new int[8];

    new RgbConverter(frame, 6, true).convert(true, pixels);

    assertThat(new int[] {pixels[0] >> 16, pixels[2] >> 16, pixels[4] >> 16, pixels[6] >> 16})
        .containsExactly(128, 255, 128, 255);
  }
}
