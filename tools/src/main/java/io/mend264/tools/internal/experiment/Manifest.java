package io.mend264.tools.internal.experiment;

import com.google.gson.annotations.SerializedName;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the results of a sweep need apart from its finished runs, so that shards can be merged
 * without the inputs.
 *
 * @param formatVersion the version of the folder's files
 * @param version the release of mend264 that made the runs
 * @param settings every setting's text, defaults included
 * @param methodParameters each method's parameter values
 * @param subjects what each method's results are meant to test; null in the folders of release
 *     0.1.0
 * @param inputs the clips and images
 * @param runs the planned runs, with those of one condition together and methods innermost
 */
record Manifest(
    int formatVersion,
    @SerializedName("mend264_version") String version,
    Map<String, String> settings,
    Map<String, Map<String, String>> methodParameters,
    @Nullable Map<String, Subject> subjects,
    List<Input> inputs,
    List<Run> runs) {
  static final int FORMAT_VERSION = 1;

  /** An input, with the SHA-256 of the I420 samples of the pictures that were used. */
  record Input(String name, int width, int height, int pictures, String sha256) {}

  /** The names of the spatial and the temporal method under test, or null for one that is not. */
  record Subject(@Nullable String spatial, @Nullable String temporal) {}

  /** A stream and the kind of damage done to it. */
  record Condition(String input, String qp, String fmo, String loss) {}

  /** One decode. Its id is a digest of everything that its scores depend on. */
  record Run(String id, Condition condition, long seed, String method) {}

  List<String> methods() {
    return runs.stream().map(Run::method).distinct().toList();
  }

  List<Condition> conditions() {
    return runs.stream().map(Run::condition).distinct().toList();
  }

  List<Long> seeds() {
    return runs.stream().map(Run::seed).distinct().toList();
  }
}
