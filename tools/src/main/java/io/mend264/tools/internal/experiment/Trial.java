package io.mend264.tools.internal.experiment;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.loss.CodedPictureReader;
import io.mend264.streams.internal.loss.PacketDropper;
import io.mend264.streams.internal.loss.PictureUnits;
import io.mend264.streams.internal.loss.Transport;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run: damages a stream, decodes it with one method, and scores every picture. */
record Trial(
    Encoding encoding,
    LossChoice loss,
    Transport transport,
    long seed,
    MethodChoice method,
    boolean keepsCrop) {
  private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

  String id() {
    return Digests.id(
        encoding.id(), loss.identity(), transport, seed, method.identity(), keepsCrop);
  }

  RunResult run(ResultFolder folder) throws IOException {
    Encoding.Facts clean = encoding.prepare(folder);
    PacketDropper dropper =
        new PacketDropper(loss.packets(), transport, seed, PacketDropper.Listener.NONE);
    try (UnitSource units = UnitSource.open(encoding.stream(folder));
        FrameSource originals = encoding.clip().open();
        NalDecoder decoder = new NalDecoder(loss.applyTo(method.options(), transport, seed))) {
      Scorer scorer = new Scorer(encoding.clip(), originals, clean.mse(), method, keepsCrop);
      CodedPictureReader reader = new CodedPictureReader(units);
      for (PictureUnits picture = reader.next(); picture != null; picture = reader.next()) {
        List<NalUnit> arrived = dropper.transmit(picture);
        if (arrived.stream().anyMatch(UnitShapes::isSlice)) {
          scorer.arrived((int) picture.index());
        }
        for (NalUnit unit : arrived) {
          decoder.send(unit.withTimestampUs(picture.index() * Scorer.PICTURE_US));
        }
        drain(decoder, scorer);
      }
      decoder.flush();
      drain(decoder, scorer);
      return new RunResult(
          Manifest.FORMAT_VERSION,
          clean.bytes(),
          loss.nominalRate(),
          dropper.tally().exposed(),
          dropper.tally().lost(),
          scorer.finish(),
          scorer.crop());
    }
  }

  private static void drain(NalDecoder decoder, Scorer scorer) throws IOException {
    while (true) {
      long startNs = CLOCK.getCurrentThreadCpuTime();
      try (DecodedPicture picture = receive(decoder)) {
        scorer.spent(CLOCK.getCurrentThreadCpuTime() - startNs);
        if (picture == null) {
          return;
        }
        scorer.add(picture);
      }
    }
  }

  /** Damage that leaves nothing to decode is a result: the pictures count as frozen. */
  private static @Nullable DecodedPicture receive(NalDecoder decoder) {
    try {
      return decoder.receive();
    } catch (UnusableStreamException nothingLeft) {
      return null;
    }
  }
}
