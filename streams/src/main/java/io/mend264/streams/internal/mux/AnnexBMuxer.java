package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.mux.TimedPacket.VideoPacket;
import java.io.IOException;
import java.util.List;

/** Writes the pictures' units with start codes, and nothing else. */
final class AnnexBMuxer implements ContainerWriter {
  private final OutputFile file;
  private final Presentation presentation;

  AnnexBMuxer(OutputFile file, Presentation presentation) {
    this.file = file;
    this.presentation = presentation;
  }

  @Override
  public void begin(List<TimedPacket> ahead) {}

  @Override
  public void write(TimedPacket packet) throws IOException {
    if (packet instanceof VideoPacket picture) {
      for (NalUnit unit : picture.units()) {
        file.writeInt(1);
        file.write(unit.bytes());
      }
    }
  }

  @Override
  public void finish() {
    presentation.warnOfDisplayData(Container.ANNEX_B);
  }
}
