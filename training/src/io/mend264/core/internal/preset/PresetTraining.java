package io.mend264.core.internal.preset;

import io.mend264.core.Plane;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The shape of each network and the length of its fit. All randomness is seeded. A blend is fitted
 * to the packaged directional network, so it must be fitted again whenever that one has been.
 */
public final class PresetTraining {
  private PresetTraining() {}

  /**
   * Fits the network of that name and writes it to a file.
   *
   * @param share how much of the full number of examples to use
   */
  public static void fit(String name, List<Plane> photographs, double share, Path file)
      throws IOException {
    Backpropagation gradient =
        switch (name) {
          case "directional-8" -> directional(photographs, 8, (int) (share * 600_000), 12, 1, 2);
          case "directional-16" ->
              directional(photographs, 16, (int) (share * 1_000_000), 24, 1, 2, 4, 1);
          case "blend-balanced" -> blend(photographs, Recipe.BALANCED, share, 50_000, 12, 1, 2, 4);
          case "blend-best" -> blend(photographs, Recipe.BEST, share, 30_000, 20, 1, 2, 4);
          default -> throw new IllegalArgumentException("there is no network " + name);
        };
    gradient.save(file);
  }

  private static Backpropagation directional(
      List<Plane> photographs, int directions, int count, int width, int... dilations) {
    Examples examples = new Examples(photographs, 1);
    int outputs = 2 * Directional.OUTPUTS_PER_END;
    DirectionalFit fit =
        new DirectionalFit(
            Backpropagation.untrained(ChordFeatures.INPUTS, width, outputs, 3, dilations),
            directions);
    fit.gradient.fit(count, () -> fit.learn(examples.next()));
    return fit.gradient;
  }

  private static Backpropagation blend(
      List<Plane> photographs,
      Recipe recipe,
      double share,
      int stock,
      int width,
      int... dilations) {
    int count = (int) Math.ceil(share * stock);
    Network directional = Network.load(recipe.directionalNetwork());
    List<BlendFit.Lesson> lessons =
        BlendFit.collect(recipe, directional, new Examples(photographs, 2), count);
    int methods = lessons.get(0).drafts().methods;
    BlendFit fit =
        new BlendFit(
            Backpropagation.untrained(
                Blend.inputs(methods), width, Blend.outputs(methods), 5, dilations),
            methods);
    SplittableRandom random = new SplittableRandom(1);
    fit.gradient.fit(
        (int) (share * 200_000), () -> fit.learn(lessons.get(random.nextInt(count)), random));
    return fit.gradient;
  }
}
