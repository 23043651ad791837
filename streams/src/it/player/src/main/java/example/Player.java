package example;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.VideoReader;
import java.io.IOException;
import java.nio.file.Path;

/** Counts a file's pictures, and those that had to be repaired. */
public final class Player {
  private Player() {}

  public static void main(String[] arguments) throws IOException {
    int pictures = 0;
    int repaired = 0;
    try (VideoReader video = VideoReader.open(Path.of(arguments[0]))) {
      for (DecodedPicture picture : video) {
        pictures++;
        repaired += picture.damage().isDamaged() ? 1 : 0;
      }
    }
    System.out.println(pictures + " pictures, " + repaired + " repaired");
  }
}
