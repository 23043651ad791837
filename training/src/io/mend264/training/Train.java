package io.mend264.training;

import io.mend264.codec.internal.repair.OnsetTraining;
import io.mend264.core.internal.preset.PresetTraining;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** The command behind {@code training/train}; its first argument is the folder of manifests. */
public final class Train {
  private static final String USAGE =
      """
      Usage: training/train NAME DATA OUT [SHARE]
        NAME   directional-8, directional-16, blend-balanced, blend-best or onsets
        DATA   the folder of the source files; those that are missing are fetched into it
        OUT    the weight file to write
        SHARE  the part of the examples to use, above 0 and up to 1 (the default), for a quick trial""";

  private Train() {}

  public static void main(String[] arguments) throws InterruptedException {
    double share = arguments.length == 5 ? parseShare(arguments[4]) : 1;
    if (arguments.length < 4
        || arguments.length > 5
        || !(share > 0 && share <= 1)
        || !Files.isRegularFile(Path.of(arguments[0], arguments[1] + ".properties"))) {
      System.err.println(USAGE);
      System.exit(2);
    }
    try {
      train(
          Path.of(arguments[0]), arguments[1], Path.of(arguments[2]), Path.of(arguments[3]), share);
    } catch (IOException e) {
      System.err.println("train: " + e.getMessage());
      System.exit(1);
    }
  }

  private static double parseShare(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static void train(Path manifests, String name, Path data, Path out, double share)
      throws IOException, InterruptedException {
    if (Files.isDirectory(out) || !Files.isWritable(out.toAbsolutePath().getParent())) {
      throw new IOException("cannot write " + out + "; name a file in a folder that exists");
    }
    Properties manifest = new Properties();
    try (Reader reader = Files.newBufferedReader(manifests.resolve(name + ".properties"))) {
      manifest.load(reader);
    }
    Sources sources = new Sources(manifests.resolve(manifest.getProperty("sources")), data);
    if (name.equals("onsets")) {
      OnsetTraining.fit(sources.streams(), share, out);
    } else {
      PresetTraining.fit(name, sources.photographs(), share, out);
    }
    String digest = Sources.sha256(Files.readAllBytes(out));
    System.out.println("sha256=" + digest);
    System.out.println(
        (digest.equals(manifest.getProperty("sha256")) ? "The same as " : "Not the same as ")
            + manifest.getProperty("weights"));
  }
}
