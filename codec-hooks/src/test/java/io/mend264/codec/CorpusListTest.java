package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CorpusListTest {
  @Test
  void list_filesOfTheCorpus_haveTheListedDigests() throws Exception {
    Optional<Path> root = Corpus.folder("");
    assumeTrue(root.isPresent(), "the corpus is not given");
    Map<String, String> listed = new TreeMap<>();
    Map<String, String> found = new TreeMap<>();
    for (Map<String, String> row : Corpus.rows(Path.of("../docs/corpus.tsv"))) {
      Path file = root.get().resolve(row.get("file"));
      if (Files.exists(file) && row.get("derivation").equals("-")) {
        listed.put(row.get("file"), row.get("sha256"));
        found.put(
            row.get("file"),
            HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file))));
      }
    }

    assertThat(found).isNotEmpty().isEqualTo(listed);
  }
}
