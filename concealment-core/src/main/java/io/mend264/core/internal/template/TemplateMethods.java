package io.mend264.core.internal.template;

import io.mend264.core.Concealer;
import io.mend264.core.internal.spatial.BlockFiller;
import io.mend264.core.internal.spatial.BlockMethod;
import io.mend264.core.internal.spatial.Settings;
import io.mend264.core.internal.spatial.Window;
import java.util.List;
import java.util.function.Function;

/** The published template and patch methods, with their papers' constants. */
public final class TemplateMethods {
  private static final String KOLODA = "Koloda et al. 2012";

  private TemplateMethods() {}

  /** Returns weighted template matching with exponential weights. */
  public static Concealer wte() {
    return new BlockMethod(
        KOLODA,
        common("wte")
            .real("variance", 10, 0.01, 10_000, "sigma squared of the weights")
            .real("adaptation", 0, 0, 10, "share of the best match's error added to the variance"),
        (settings, blockSize) ->
            templateFiller(
                settings,
                blockSize,
                matches ->
                    new ExponentialWeighting(
                        settings.number("variance"), settings.number("adaptation"))));
  }

  /** Returns weighted template matching with weights from convex optimisation. */
  public static Concealer wtc() {
    return new BlockMethod(
        KOLODA,
        common("wtc").real("ridge", 1, 0.01, 1e6, "preference for even weights, in squared error"),
        (settings, blockSize) ->
            templateFiller(
                settings,
                blockSize,
                matches -> new ConvexWeighting(matches, settings.number("ridge"))));
  }

  /** Returns adaptive patch-based inpainting. */
  public static Concealer patch() {
    return new BlockMethod(
        "Liu, Wang and Zhang 2010",
        Settings.of("patch")
            .choice("filling", List.of("pixel", "patch"), "what one match fills")
            .whole("order", 2, 1, 3, "radius of the diamond that is matched")
            .whole("search", 16, 3, 48, "how far from a pixel its source may be")
            .real("delta", 0.5, 0.125, 1, "weight of concealed samples in a match, in eighths")
            .real("alpha", 0.125, 0, 1, "halvings of a scan's weight per unit of match error"),
        (settings, blockSize) ->
            new PatchFiller(
                new Window(blockSize, settings.count("search")),
                settings.count("search"),
                settings.count("order"),
                settings.number("delta"),
                settings.number("alpha"),
                settings.word("filling").equals("patch")));
  }

  private static Settings common(String name) {
    return Settings.of(name)
        .choice("size", List.of("2", "1", "4"), "side of the patches that are filled")
        .whole("frame", 16, 4, 48, "pixels searched on each side of a 16x16 block; half for 8x8")
        .real("alpha", 0.9, 0.01, 1, "reliability of a filled patch relative to its context");
  }

  private static BlockFiller templateFiller(
      Settings settings, int blockSize, Function<Matches, MatchWeighting> rule) {
    return new TemplateFiller(
        new Window(blockSize, settings.length("frame", blockSize)),
        Integer.parseInt(settings.word("size")),
        settings.number("alpha"),
        rule);
  }
}
