package io.mend264.core.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The developers' tool behind {@code concealment-core/study}. */
public final class Study {
  private static final String USAGE =
      """
      Usage: concealment-core/study COMMAND ...
        score PATTERN METHODS IMAGE...     mean PSNR and CPU time of methods, as in fse,muse:tau=0.8
        iterations IMAGE...                iterations that fse and muse need to come within 0.25 dB
        figure OUT.png                     draw the picture in docs/methods.md""";

  private Study() {}

  public static void main(String[] arguments) {
    List<String> words = List.of(arguments);
    String command = words.isEmpty() ? "" : words.get(0);
    try {
      if (command.equals("score") && words.size() > 3) {
        Scores.print(words.get(1), words.get(2), Pictures.read(words.subList(3, words.size())));
      } else if (command.equals("iterations") && words.size() > 1) {
        Scores.printIterations(Pictures.read(words.subList(1, words.size())));
      } else if (command.equals("figure") && words.size() == 2) {
        Figure.write(Path.of(words.get(1)));
      } else {
        System.err.println(USAGE);
        System.exit(2);
      }
    } catch (IOException | IllegalArgumentException e) {
      System.err.println("study: " + e.getMessage());
      System.exit(1);
    }
  }
}
