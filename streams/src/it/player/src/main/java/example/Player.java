package example;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.Repairer;
import io.mend264.streams.VideoReader;
import io.mend264.streams.repair.RepairSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Opens a damaged recording, seeks in it, and repairs it into a second file. */
public final class Player {
  private static final int TARGET = 13;

  private Player() {}

  public static void main(String[] arguments) throws IOException {
    Path damaged = Path.of(arguments[0]);
    Path repaired = Path.of(arguments[1]);
    System.out.println("before: " + describe(damaged));
    System.out.println("seek is exact: " + seekIsExact(damaged));
    RepairSummary summary = Repairer.defaults().repair(damaged, repaired);
    System.out.println("repaired spans: " + summary.spans().size());
    System.out.println("after: " + describe(repaired));
  }

  private static String describe(Path file) throws IOException {
    int pictures = 0;
    int damaged = 0;
    try (VideoReader video = VideoReader.open(file)) {
      for (DecodedPicture picture : video) {
        pictures++;
        damaged += picture.damage().isDamaged() ? 1 : 0;
      }
    }
    return pictures + " pictures, " + damaged + " damaged";
  }

  private static boolean seekIsExact(Path file) throws IOException {
    try (VideoReader video = VideoReader.open(file)) {
      for (int skipped = 0; skipped < TARGET; skipped++) {
        video.next().close();
      }
      DecodedPicture played = video.next();
      video.seek(video.startUs() + video.durationUs());
      video.seek(played.timestampUs());
      DecodedPicture found = video.next();
      return found.timestampUs() == played.timestampUs()
          && Arrays.equals(found.frame().luma().copy().data(), played.frame().luma().copy().data());
    }
  }
}
