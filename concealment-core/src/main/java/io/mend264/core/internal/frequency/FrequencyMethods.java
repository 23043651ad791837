package io.mend264.core.internal.frequency;

import io.mend264.core.Concealer;
import io.mend264.core.internal.frequency.SingleSelection.LowPass;
import io.mend264.core.internal.spatial.BlockMethod;
import io.mend264.core.internal.spatial.Settings;
import java.util.function.BiFunction;

/** The published methods of frequency selective extrapolation, with their papers' constants. */
public final class FrequencyMethods {
  private FrequencyMethods() {}

  /** Returns the original method, which adds each pair of basis functions in full. */
  public static Concealer fse2004() {
    return method(
        "Meisinger and Kaup 2004",
        common("fse2004", 13, 0.74, 0.1, 11)
            .real("threshold", 150, 0, 1e6, "least decrease of the weighted error for a step"),
        (settings, engine) -> new ExactPairSelection(engine, settings.number("threshold")));
  }

  /** Returns the method with orthogonality deficiency compensation. */
  public static Concealer fse() {
    return method(
        "Seiler and Kaup 2008",
        compensated("fse", 0.1, 100, 0.2),
        (settings, engine) -> new SingleSelection(engine, settings.number("gamma")));
  }

  /** Returns multiple selection extrapolation. */
  public static Concealer muse() {
    return method(
        "Seiler and Kaup 2009",
        compensated("muse", 0.1, 100, 0.2)
            .real("tau", 0.9, 0.01, 1, "share of the best function's energy that another needs")
            .whole("functions", 5, 1, 32, "most basis functions in one iteration"),
        (settings, engine) ->
            new MultipleSelection(
                engine,
                settings.number("gamma"),
                settings.number("tau"),
                settings.count("functions")));
  }

  /** Returns the method that filters the residual. */
  public static Concealer xfse() {
    return method(
        "Koloda et al. 2014, as used by Liu et al. 2016",
        compensated("xfse", 0.1, 200, 0.25)
            .real("gain", LowPass.PUBLISHED.gain(), 10, 1e6, "G of the low-pass filter")
            .real("f0", LowPass.PUBLISHED.bandwidth(), 1e-4, 0.5, "the filter's bandwidth"),
        (settings, engine) ->
            new SingleSelection(
                engine,
                settings.number("gamma"),
                new LowPass(settings.number("gain"), settings.number("f0"))));
  }

  /** Returns edge-aware extrapolation. */
  public static Concealer esfe() {
    return new BlockMethod(
        "Liu et al. 2016",
        compensated("esfe", 0.9, 200, 0.2)
            .real("epsilon", 1, 0, 1, "weight of a synthesised edge sample")
            .whole("votes", 7, 2, 64, "edge samples that make a segment")
            .real("angle", 15, 0, 45, "degrees by which segments may differ from their joint")
            .whole("band", 1, 0, 4, "lines interpolated on each side of an edge, as well as it"),
        (settings, blockSize) ->
            new FrequencyFiller(
                settings,
                blockSize,
                true,
                engine -> new SingleSelection(engine, settings.number("gamma"))));
  }

  private static Concealer method(
      String source, Settings defaults, BiFunction<Settings, Extrapolator, Selection> rule) {
    return new BlockMethod(
        source,
        defaults,
        (settings, blockSize) ->
            new FrequencyFiller(
                settings, blockSize, false, engine -> rule.apply(settings, engine)));
  }

  private static Settings compensated(String name, double delta, int iterations, double gamma) {
    return common(name, 16, 0.8, delta, iterations)
        .real("gamma", gamma, 0.01, 1, "share of each estimated coefficient that is added");
  }

  private static Settings common(String name, int frame, double rho, double delta, int iterations) {
    return Settings.of(name)
        .whole("frame", frame, 1, 24, "pixels used on each side of a 16x16 block; half for 8x8")
        .real("rho", rho, 0.5, 1, "decay of the weight per pixel from the block's centre")
        .real("delta", delta, 0, 1, "weight of samples that were concealed earlier")
        .whole("iterations", iterations, 1, 10_000, "most iterations for one block");
  }
}
