package io.mend264.tools.internal.experiment;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.tools.internal.common.Release;
import io.mend264.tools.internal.encode.Outputs;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A clip under one choice of encoder settings, coded once for all the runs that damage it. */
final class Encoding {
  private final InputClip clip;
  private final EncoderSettings settings;
  private final String id;

  /** What is known of the undamaged stream: its size, and each picture's mean squared error. */
  record Facts(int formatVersion, long bytes, List<Double> mse) {}

  Encoding(InputClip clip, EncoderSettings settings) {
    this.clip = clip;
    this.settings = settings;
    Manifest.Input input = clip.facts();
    this.id =
        Digests.id(Release.version(), input.sha256(), input.width(), input.height(), settings);
  }

  InputClip clip() {
    return clip;
  }

  String id() {
    return id;
  }

  Path stream(ResultFolder folder) {
    return folder.resolve(name(".264"));
  }

  private String name(String extension) {
    return "streams/" + id + extension;
  }

  /** Encodes the clip, unless the folder has the stream already. */
  Facts prepare(ResultFolder folder) throws IOException {
    Optional<Facts> known = folder.readJson(name(".json"), Facts.class);
    Path stream = stream(folder);
    if (known.isPresent() && Files.exists(stream) && Files.size(stream) == known.get().bytes()) {
      return known.get();
    }
    List<Double> errors = new ArrayList<>();
    folder.write(name(".264"), file -> encode(file, errors));
    Facts facts = new Facts(Manifest.FORMAT_VERSION, Files.size(stream), errors);
    folder.writeJson(name(".json"), facts);
    return facts;
  }

  private void encode(Path file, List<Double> errors) throws IOException {
    Manifest.Input input = clip.facts();
    Encoder encoder = new Encoder(settings, input.width(), input.height());
    try (FrameSource source = clip.open();
        AnnexBWriter out = new AnnexBWriter(Outputs.open(file))) {
      for (int index = 0; index < input.pictures(); index++) {
        Frame frame = clip.nextOf(source);
        for (NalUnit unit : encoder.encode(frame)) {
          out.write(unit);
        }
        Plane decoded = encoder.reconstruction().luma().crop(0, 0, input.width(), input.height());
        errors.add(Quality.mse(frame.luma(), decoded));
      }
    }
  }
}
