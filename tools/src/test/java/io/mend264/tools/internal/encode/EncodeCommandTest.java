package io.mend264.tools.internal.encode;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EncodeCommandTest {
  @TempDir Path folder;
  private Path clip;
  private Path stream;

  @BeforeEach
  void writeClip() throws IOException {
    clip = RawClip.write(folder.resolve("clip_64x48.yuv"), 4);
    stream = folder.resolve("out.264");
  }

  @Test
  void encode_withGroupMap_writesAReconstructionEqualToDecode() throws IOException {
    Path map = Files.writeString(folder.resolve("map.txt"), "0 1 1 0\r\n2 2 0 1\r\n0 0 1 2\r\n");
    Path recon = folder.resolve("recon.yuv");
    Path decoded = folder.resolve("decoded.yuv");
    Run.of("encode", clip, "--fmo", "map:" + map, "--frames", 3, "--recon", recon, "-o", stream)
        .succeeded();
    Run.of("decode", stream, "-o", decoded).succeeded();
    assertThat(recon).hasSize(3L * RawClip.PICTURE_BYTES).hasSameBinaryContentAs(decoded);
  }

  @Test
  void encode_aStreamLosslessly_keepsItsPictures() {
    Path again = folder.resolve("again.264");
    Path decoded = folder.resolve("decoded.yuv");
    Run.of("encode", clip, "--qp", "lossless", "-o", stream).succeeded();
    Run.of("encode", stream, "--qp", "lossless", "--fmo", "dispersed:2", "-o", again).succeeded();
    Run.of("decode", again, "-o", decoded).succeeded();
    assertThat(decoded).hasSameBinaryContentAs(clip);
  }

  @Test
  void encode_mistakes_failInOneLineAndWriteNothing() throws IOException {
    Path map = Files.writeString(folder.resolve("map.txt"), "01\n10");
    Run.of("encode", clip, "--qp", 52, "-o", stream).failed(2, "0 to 51");
    Run.of("encode", clip, "--fmo", "dispersed:9", "-o", stream).failed(2, "2 to 8");
    Run.of("encode", clip, "--slice-bytes", 5, "-o", stream).failed(2, "at least 32");
    Run.of("encode", clip, "--fmo", "map:" + map, "-o", stream).failed(1, "2x2", "4x3");
    Run.of("encode", clip, "--fmo", "map:" + map, "-o", map).failed(2, "overwrite");
    Run.of("encode", clip, "--recon", clip, "-o", stream).failed(2, "overwrite");
    Run.of("encode", clip, "-o", folder.resolve("out.mp4")).failed(2, ".264");
    assertThat(stream).doesNotExist();
    assertThat(clip).hasSize(4L * RawClip.PICTURE_BYTES);
  }
}
