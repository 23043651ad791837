package io.mend264.tools.internal.decode;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.FieldOrder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.VideoFormat;
import io.mend264.core.ChromaFormat;
import io.mend264.streams.internal.encode.DisplayInfo;
import io.mend264.streams.internal.encode.Mp4Writer;
import io.mend264.streams.track.DisplayData;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.common.WorkerPool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Encodes pictures into an MP4 file that plays everywhere, with their times and display data. */
final class Mp4Sink implements PictureSink {
  private final Mp4Writer writer;
  private final WorkerPool pool;
  private final FixedSize fixed;
  private final boolean keepsTime;
  private final Set<String> warnings = new HashSet<>();

  /** Unless {@code keepsTime}, the user has overruled the source's timing. */
  Mp4Sink(
      Path file,
      VideoFormat format,
      VideoInfo info,
      DisplayData display,
      boolean keepsTime,
      int threads)
      throws IOException {
    this.keepsTime = keepsTime;
    fixed = new FixedSize(info.fullRange());
    if (!keepsTime && !display.edits().isEmpty()) {
      Messages.warn(
          "--fps replaces the input's timing, so pictures that its edit list hides are shown");
    }
    int matrix = info.matrix();
    if (matrix == 0) {
      matrix =
          format.chromaFormat() == ChromaFormat.YUV444 ? VideoInfo.BT601 : DisplayData.UNSPECIFIED;
    }
    int primaries = stated(display.primaries(), format.colourPrimaries());
    int transfer = stated(display.transfer(), format.transferCharacteristics());
    DisplayData header = keepsTime ? display : display.withEdits(List.of());
    DisplayInfo stream =
        new DisplayInfo(
            info.rateNumerator(),
            info.rateDenominator(),
            info.aspectWidth(),
            info.aspectHeight(),
            info.fullRange(),
            matrix);
    pool = new WorkerPool(threads);
    try {
      writer =
          new Mp4Writer(
              file,
              stream,
              header.withColour(display.range(), primaries, transfer, matrix),
              pool.workers());
    } catch (IOException e) {
      pool.close();
      throw e;
    }
  }

  /** As in players, the container overrules the sequence. */
  private static int stated(int byContainer, int bySequence) {
    return byContainer == DisplayData.UNSPECIFIED ? bySequence : byContainer;
  }

  @Override
  public void write(DecodedPicture picture) throws IOException {
    PixelFormat own = PixelFormat.of(picture.samples(), picture.format().matrixCoefficients());
    if (!own.equals(PixelFormat.I420)) {
      warnOnce(own + " is converted to " + PixelFormat.I420 + " for MP4");
    }
    if (picture.fieldOrder() != FieldOrder.PROGRESSIVE) {
      warnOnce("the fields of interlaced pictures are woven into progressive frames for MP4");
    }
    writer.write(
        fixed.fit(picture.frame()), keepsTime ? picture.timestampUs() : NalUnit.NO_TIMESTAMP);
  }

  private void warnOnce(String change) {
    if (warnings.add(change)) {
      Messages.warn(change + "; 'mend264 repair' keeps the format");
    }
  }

  @Override
  public void close() throws IOException {
    try (pool) {
      writer.close();
    }
    writer.warnings().forEach(Messages::warn);
  }
}
