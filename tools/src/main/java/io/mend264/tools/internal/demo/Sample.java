package io.mend264.tools.internal.demo;

import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.DisplayInfo;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.loss.CodedPictureReader;
import io.mend264.streams.internal.loss.LossModels;
import io.mend264.streams.internal.loss.PacketDropper;
import io.mend264.streams.internal.loss.PictureUnits;
import io.mend264.streams.internal.loss.Transport;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes the demo's two streams: the scene encoded, and the same after a lossy network. */
final class Sample {
  private static final String LOSS_MODEL = "gilbert:0.08:1.25";
  private static final long SEED = 1;
  private static final EncoderSettings SETTINGS =
      EncoderSettings.defaults()
          .withQp(24)
          .withIdrPeriod(6)
          .withSliceMacroblocks(18)
          .withDisplay(new DisplayInfo(25, 1, 1, 1, true, VideoInfo.BT601));

  private Sample() {}

  static void encode(Path original) throws IOException {
    Scene scene = new Scene();
    Encoder encoder = new Encoder(SETTINGS, Scene.WIDTH, Scene.HEIGHT);
    try (AnnexBWriter writer = writer(original);
        Progress progress = new Progress("Making the sample")) {
      for (int time = 0; time < Scene.PICTURES; time++) {
        progress.update((double) time / Scene.PICTURES, "");
        for (NalUnit unit : encoder.encode(scene.picture(time))) {
          writer.write(unit);
        }
      }
    }
  }

  static PacketDropper.Tally damage(Path original, Path damaged) throws IOException {
    PacketDropper dropper =
        new PacketDropper(
            LossModels.parse(LOSS_MODEL, original),
            Transport.DEFAULT,
            SEED,
            PacketDropper.Listener.NONE);
    try (UnitSource source = UnitSource.open(original);
        AnnexBWriter writer = writer(damaged)) {
      CodedPictureReader pictures = new CodedPictureReader(source);
      for (PictureUnits picture = pictures.next(); picture != null; picture = pictures.next()) {
        for (NalUnit unit : dropper.transmit(picture)) {
          writer.write(unit);
        }
      }
    }
    return dropper.tally();
  }

  private static AnnexBWriter writer(Path file) throws IOException {
    return new AnnexBWriter(new BufferedOutputStream(Files.newOutputStream(file)));
  }
}
