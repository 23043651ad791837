package io.mend264.tools.internal.encode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A small drifting pattern as raw I420. */
public final class RawClip {
  /** The bytes of one 64x48 picture. */
  public static final int PICTURE_BYTES = 64 * 48 * 3 / 2;

  private RawClip() {}

  /** Writes a 64x48 clip. */
  public static Path write(Path file, int pictures) throws IOException {
    byte[] samples = new byte[pictures * PICTURE_BYTES];
    for (int i = 0; i < samples.length; i++) {
      int x = i % 64 + 2 * (i / PICTURE_BYTES);
      int y = i % PICTURE_BYTES / 64;
      samples[i] = (byte) (128 + 70 * Math.sin(x / 4.0) * Math.cos(y / 6.0));
    }
    return Files.write(file, samples);
  }
}
