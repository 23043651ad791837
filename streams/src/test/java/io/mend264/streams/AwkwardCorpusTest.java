package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Real containers, captures and bad starts from the outside corpus, with what each must give. */
class AwkwardCorpusTest {
  private record Result(String md5, int pictures, boolean damaged) {}

  @TestFactory
  Stream<DynamicTest> open_corpusFile_givesWhatItsRowSays() throws IOException {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeFalse(corpus.isBlank(), "the outside corpus is not given");
    Path folder = Path.of(corpus, "awkward");
    return Files.readAllLines(folder.resolve("cases.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(row -> dynamicTest(row[0], () -> check(folder.resolve(row[0]), row[1])));
  }

  private static void check(Path file, String expectation) throws Exception {
    String[] words = expectation.split("[= ]");
    if (words[0].equals("refused")) {
      assertThatThrownBy(() -> decode(file))
          .isInstanceOf(UnusableStreamException.class)
          .message()
          .containsIgnoringCase(words[1]);
      return;
    }
    Result result = decode(file);
    if (words[0].equals("md5")) {
      assertThat(result.md5()).isEqualTo(words[1]);
    } else {
      String[] bounds = words[1].split("\\.\\.");
      assertThat(result.pictures())
          .isBetween(Integer.valueOf(bounds[0]), Integer.valueOf(bounds[bounds.length - 1]));
    }
    if (expectation.endsWith("damaged")) {
      assertThat(result.damaged()).isTrue();
    }
  }

  private static Result decode(Path file) throws IOException, NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("MD5");
    int pictures = 0;
    boolean damaged = false;
    try (VideoReader video = VideoReader.open(file)) {
      for (DecodedPicture picture : video) {
        digest.update(Clips.i420(List.of(picture)));
        pictures++;
        damaged |= picture.damage().isDamaged();
        picture.close();
      }
    }
    return new Result(HexFormat.of().formatHex(digest.digest()), pictures, damaged);
  }
}
