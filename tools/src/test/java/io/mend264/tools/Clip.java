package io.mend264.tools;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.streams.internal.encode.DisplayInfo;
import io.mend264.streams.internal.encode.Encoder;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.tools.internal.common.RawVideoWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A tiny moving test stream with one slice per macroblock row and an IDR picture every four. */
public final class Clip {
  private final List<NalUnit> units = new ArrayList<>();
  private final List<List<NalUnit>> slices = new ArrayList<>();
  private final ByteArrayOutputStream reconstruction = new ByteArrayOutputStream();

  /** Returns eight pictures of 64x48. */
  public static Clip small() throws IOException {
    return new Clip().append(64, 48, 8);
  }

  /** Adds a sequence at 30000/1001 pictures per second, in full range with pixels of 12:11. */
  public Clip append(int width, int height, int pictures) throws IOException {
    EncoderSettings settings =
        EncoderSettings.defaults()
            .withIdrPeriod(4)
            .withSliceMacroblocks((width + 15) / 16)
            .withDisplay(new DisplayInfo(30000, 1001, 12, 11, true, 1));
    Encoder encoder = new Encoder(settings, width, height);
    for (int time = 0; time < pictures; time++) {
      List<NalUnit> coded = encoder.encode(frame(width, height, time));
      units.addAll(coded);
      slices.add(coded.stream().filter(UnitShapes::isSlice).toList());
      RawVideoWriter.i420(reconstruction).write(encoder.reconstruction());
    }
    return this;
  }

  private static Frame frame(int width, int height, int time) {
    Frame frame = Frame.allocate(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        frame
            .luma()
            .set(x, y, (int) (190 + 50 * Math.sin((x + 2 * time) / 5.0) * Math.cos(y / 7.0)));
      }
    }
    frame.cb().fill(100);
    frame.cr().fill(150);
    return frame;
  }

  /** Drops the slice of one macroblock row. */
  public Clip lose(int picture, int row) {
    units.remove(slices.get(picture).get(row));
    return this;
  }

  /** Drops every SPS and PPS. */
  public Clip loseHeaders() {
    units.removeIf(unit -> !UnitShapes.isSlice(unit));
    return this;
  }

  /** Returns the units that remain. */
  public List<NalUnit> units() {
    return List.copyOf(units);
  }

  /** Returns the I420 that a loss-free decode gives. */
  public byte[] reconstruction() {
    return reconstruction.toByteArray();
  }

  /** Writes the units as Annex B and returns the file. */
  public Path save(Path file) throws IOException {
    try (AnnexBWriter writer = new AnnexBWriter(Files.newOutputStream(file))) {
      for (NalUnit unit : units) {
        writer.write(unit);
      }
    }
    return file;
  }
}
