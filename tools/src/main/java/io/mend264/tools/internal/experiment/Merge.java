package io.mend264.tools.internal.experiment;

import io.mend264.tools.internal.experiment.Manifest.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Gathers the runs of a sweep's shards in one folder. */
final class Merge {
  private Merge() {}

  /**
   * Copies the runs into {@code target}, which may be one of the shards' folders.
   *
   * @throws IOException if the folders hold different sweeps, or if runs are missing
   */
  static Manifest gather(List<Path> shards, ResultFolder target) throws IOException {
    Manifest manifest = new ResultFolder(shards.get(0)).manifest();
    for (Path shard : shards) {
      if (!new ResultFolder(shard).manifest().equals(manifest)) {
        throw new IOException(
            "%s and %s hold different experiments; give every shard the same inputs, settings"
                    .formatted(shards.get(0), shard)
                + " and release");
      }
    }
    target.claim(manifest);
    int missing = 0;
    for (Run run : manifest.runs()) {
      missing += target.load(run).isPresent() || copy(run, shards, target) ? 0 : 1;
    }
    if (missing > 0) {
      throw new IOException(
          "%s of %s runs are missing; finish the other shards and merge again, or run the"
                  .formatted(missing, manifest.runs().size())
              + " experiment without --shard into the merged folder");
    }
    return manifest;
  }

  private static boolean copy(Run run, List<Path> shards, ResultFolder target) throws IOException {
    for (Path shard : shards) {
      Optional<RunResult> result = new ResultFolder(shard).load(run);
      if (result.isPresent()) {
        target.save(run, result.get());
        return true;
      }
    }
    for (Path shard : shards) {
      Optional<RunResult.Failure> failure = new ResultFolder(shard).failure(run);
      if (failure.isPresent()) {
        target.save(run, failure.get());
        return true;
      }
    }
    return false;
  }
}
