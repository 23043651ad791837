package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;

import io.mend264.core.Effort;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.encode.SliceGroupLayout;
import io.mend264.streams.internal.loss.NumberRanges;
import io.mend264.streams.internal.loss.Transport;
import io.mend264.tools.internal.common.MethodNames;
import io.mend264.tools.internal.common.Release;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.TemporalChoice;
import io.mend264.tools.internal.experiment.Manifest.Condition;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import picocli.CommandLine.TypeConversionException;

/** A definition, checked and multiplied out into runs. */
final class Sweep {
  static final String LOSSLESS = "lossless";

  private static final int MAX_SEEDS = 100_000;
  private static final int MAX_RUNS = 1_000_000;

  private final Definition definition;
  private final Map<String, EncoderSettings> quantisers = new LinkedHashMap<>();
  private final Map<String, SliceGroupLayout> layouts;
  private final Map<String, LossChoice> losses;
  private final Map<String, MethodChoice> methods;
  private final Transport transport;
  private final List<Long> seeds;
  private final List<InputClip> clips = new ArrayList<>();
  private final Map<Run, Trial> trials = new LinkedHashMap<>();

  /** Checks every setting before it reads any input. */
  Sweep(Definition definition) throws IOException {
    this.definition = definition;
    EncoderSettings coding = coding(definition);
    definition
        .list(Setting.QP, (text, in) -> Quantisers.parse(text, coding))
        .values()
        .forEach(quantisers::putAll);
    layouts = definition.list(Setting.FMO, SliceGroupLayout::parse);
    losses = definition.list(Setting.LOSS, LossChoice::parse);
    TemporalChoice temporal =
        definition.one(Setting.TEMPORAL, (text, in) -> TemporalChoice.parse(text));
    Effort effort = definition.one(Setting.EFFORT, (text, in) -> MethodNames.effort(text));
    methods =
        definition.list(Setting.METHODS, (text, in) -> MethodChoice.parse(text, temporal, effort));
    transport = transport(definition);
    seeds = definition.one(Setting.SEEDS, (text, in) -> seeds(text));
    requireLayoutForEveryLoss();
    readInputs();
    for (InputClip clip : clips) {
      for (Map.Entry<String, EncoderSettings> qp : quantisers.entrySet()) {
        for (Map.Entry<String, SliceGroupLayout> fmo : layouts.entrySet()) {
          addRuns(clip, qp, fmo);
        }
      }
    }
  }

  private static EncoderSettings coding(Definition definition) throws IOException {
    EncoderSettings base =
        EncoderSettings.defaults()
            .withConstrainedIntra(definition.one(Setting.CONSTRAINED_INTRA, Sweep::yesOrNo));
    EncoderSettings timed =
        definition.one(Setting.IDR_PERIOD, (text, in) -> base.withIdrPeriod(whole(text)));
    EncoderSettings sliced =
        definition.one(Setting.SLICE_MBS, (text, in) -> timed.withSliceMacroblocks(whole(text)));
    return definition.one(Setting.SLICE_BYTES, (text, in) -> sliced.withSliceBytes(whole(text)));
  }

  private static Transport transport(Definition definition) throws IOException {
    boolean splice = definition.one(Setting.SPLICE, Sweep::yesOrNo);
    boolean intraOnly = definition.one(Setting.INTRA_ONLY, Sweep::yesOrNo);
    NumberRanges pictures =
        definition.one(Setting.PICTURES, (text, in) -> NumberRanges.parse(text));
    return definition.one(
        Setting.MTU, (text, in) -> new Transport(whole(text), splice, pictures, intraOnly, false));
  }

  private static boolean yesOrNo(String text, Path folder) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "yes", "true", "on", "1" -> true;
      case "no", "false", "off", "0" -> false;
      default -> throw new IllegalArgumentException("write yes or no, not " + quote(text));
    };
  }

  private static int whole(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new IllegalArgumentException(quote(text) + " is not a whole number");
    }
    return Integer.parseInt(text);
  }

  private static List<Long> seeds(String text) {
    String[] ends = text.split("\\s*[-\\x{2013}]\\s*", 2);
    long first = ends.length == 2 ? whole(ends[0]) : 1;
    long last = whole(ends[ends.length - 1]);
    if (last < first || last - first >= MAX_SEEDS) {
      throw new IllegalArgumentException(
          "give from 1 to " + MAX_SEEDS + " seeds, as 10 or 11-20, not " + quote(text));
    }
    return LongStream.rangeClosed(first, last).boxed().toList();
  }

  private static int frames(String text, Path folder) {
    int frames = text.equalsIgnoreCase("all") ? Integer.MAX_VALUE : whole(text);
    if (frames == 0) {
      throw new IllegalArgumentException("use at least 1 picture, or all");
    }
    return frames;
  }

  private static Optional<Size> size(String text, Path folder) {
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(Size.parse(text));
    } catch (TypeConversionException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private void requireLayoutForEveryLoss() throws IOException {
    for (Map.Entry<String, LossChoice> loss : losses.entrySet()) {
      if (layouts.values().stream()
          .noneMatch(fmo -> loss.getValue().packets().suits(fmo.layout()))) {
        throw definition.mistake(
            Setting.LOSS, "no layout has the slice group " + loss.getKey() + "; add one to fmo");
      }
    }
  }

  private void readInputs() throws IOException {
    Size size = definition.one(Setting.SIZE, Sweep::size).orElse(null);
    int frames = definition.one(Setting.FRAMES, Sweep::frames);
    Set<Path> seen = new HashSet<>();
    Set<String> names = new HashSet<>();
    for (List<Path> files :
        definition.list(Setting.INPUTS, (text, in) -> InputClip.filesNamed(text, in)).values()) {
      for (Path file : files) {
        if (seen.add(file.toAbsolutePath().normalize())) {
          String name = String.valueOf(file.getFileName());
          for (int copy = 2; !names.add(name); copy++) {
            name = file.getFileName() + " (" + copy + ")";
          }
          clips.add(InputClip.survey(file, name, size, frames));
        }
      }
    }
  }

  private void addRuns(
      InputClip clip,
      Map.Entry<String, EncoderSettings> qp,
      Map.Entry<String, SliceGroupLayout> fmo)
      throws IOException {
    EncoderSettings settings =
        qp.getValue().withGroups(fmo.getValue()).withDisplay(clip.info().toDisplay());
    try {
      Encoder.requireEncodable(settings, clip.facts().width(), clip.facts().height());
    } catch (IllegalArgumentException e) {
      throw new IOException(clip.file() + ": " + e.getMessage(), e);
    }
    Encoding encoding = new Encoding(clip, settings);
    for (Map.Entry<String, LossChoice> loss : losses.entrySet()) {
      if (loss.getValue().packets().suits(fmo.getValue().layout())) {

        Condition condition =
            new Condition(clip.facts().name(), qp.getKey(), fmo.getKey(), loss.getKey());
        addSeeds(condition, encoding, loss.getValue());
      }
    }
  }

  private void addSeeds(Condition condition, Encoding encoding, LossChoice loss)
      throws IOException {
    for (long seed : loss.isRandom() ? seeds : seeds.subList(0, 1)) {
      for (Map.Entry<String, MethodChoice> method : methods.entrySet()) {
        Trial trial =
            new Trial(encoding, loss, transport, seed, method.getValue(), seed == seeds.get(0));
        trials.put(new Run(trial.id(), condition, seed, method.getKey()), trial);
      }
      if (trials.size() > MAX_RUNS) {
        throw definition.mistake(Setting.SEEDS, "more than a million runs; split the experiment");
      }
    }
  }

  Trial trial(Run run) {
    return Objects.requireNonNull(trials.get(run));
  }

  Manifest manifest() {
    Map<String, Map<String, String>> parameters = new LinkedHashMap<>();
    methods.forEach((name, method) -> parameters.put(name, method.parameters()));
    Map<String, Manifest.Subject> subjects = new LinkedHashMap<>();
    methods.forEach((name, method) -> subjects.put(name, method.subjectAmong(methods.values())));
    return new Manifest(
        Manifest.FORMAT_VERSION,
        Release.version(),
        definition.describe(),
        parameters,
        subjects,
        clips.stream().map(InputClip::facts).toList(),
        List.copyOf(trials.keySet()));
  }
}
