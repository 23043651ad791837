package io.mend264.core.internal.preset;

import io.mend264.core.internal.frequency.TiledExtrapolation;
import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;
import io.mend264.core.internal.template.PatchFiller;
import io.mend264.core.internal.template.TemplateFiller;
import java.util.List;

/** What each preset is made of. A change here needs the preset's networks to be fitted again. */
public enum Recipe {
  FAST("fast", 8, 32, "interpolation along 8 directions"),
  BALANCED("balanced", 16, 4, "interpolation along 16 directions, blended with a short xfse"),
  BEST("best", 16, 1, "interpolation along 16 directions, blended with xfse, wte and patch");

  final String label;
  final int directions;

  /** How many blocks are worth handing to another thread. */
  final int blocksPerJob;

  final String summary;

  Recipe(String label, int directions, int blocksPerJob, String summary) {
    this.label = label;
    this.directions = directions;
    this.blocksPerJob = blocksPerJob;
    this.summary = summary;
  }

  String directionalNetwork() {
    return "directional-" + directions;
  }

  String blendNetwork() {
    return "blend-" + label;
  }

  /** Returns new fillers for the methods that are blended with the directional estimate. */
  List<RatedFiller> furtherMethods(int blockSize) {
    return switch (this) {
      case FAST -> List.of();
      case BALANCED -> List.of(new TiledExtrapolation(blockSize, blockSize, 40, 0.86, 0.6));
      case BEST ->
          List.of(
              new TiledExtrapolation(blockSize, 8, 80, 0.78, 0.45),
              TemplateFiller.adaptive(new Window(blockSize, 16), 2, 0.25),
              new TiledExtrapolation(blockSize, blockSize, 100, 0.9, 0.6),
              new PatchFiller(new Window(blockSize, 20), 20, 3, 0.5, 0.125, true));
    };
  }
}
