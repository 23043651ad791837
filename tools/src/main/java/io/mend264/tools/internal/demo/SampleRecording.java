package io.mend264.tools.internal.demo;

import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.loss.CodedPictureReader;
import io.mend264.streams.internal.loss.PictureUnits;
import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.mux.Muxer;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;

/** Makes the demo's recording: the scene three times over, damaged the second time, with a tune. */
final class SampleRecording {
  private static final long PICTURE_US = 40_000;
  private static final int HERTZ = 16_000;
  private static final int SAMPLES_PER_PICTURE = (int) (HERTZ * PICTURE_US / 1_000_000);
  private static final int SAMPLES_PER_NOTE = 6 * SAMPLES_PER_PICTURE;
  private static final double LOUDNESS = 6000;

  /** Semitones above 440 Hz. */
  private static final int[] TUNE = {0, 4, 7, 12, 9, 7, 4, 7, 5, 4, 2, 0};

  private static final MediaTrack AUDIO =
      MediaTrack.of(2, MediaTrack.Kind.AUDIO, TrackCodec.PCM_S16LE).withAudio(HERTZ, 1);

  private SampleRecording() {}

  static void write(Path original, Path damaged, Path recording) throws IOException {
    MediaTrack video = MediaTrack.of(1, MediaTrack.Kind.VIDEO, TrackCodec.H264);
    try (Muxer muxer = Muxer.create(Container.MOV, recording, video, DisplayData.NONE, -1)) {
      int index = 0;
      for (Path stream : List.of(original, damaged, original)) {
        try (UnitSource source = UnitSource.open(stream)) {
          CodedPictureReader reader = new CodedPictureReader(source);
          for (PictureUnits picture = reader.next(); picture != null; picture = reader.next()) {
            List<NalUnit> units = picture.units().stream().map(PictureUnits.Unit::nal).toList();
            muxer.writePicture(units, index * PICTURE_US, PICTURE_US, picture.isIntra());
            muxer.writeSample(MediaSample.of(AUDIO, tune(index), index * PICTURE_US, PICTURE_US));
            index++;
          }
        }
      }
    }
  }

  /** Returns the audio that goes with a picture. Each note dies away before the next. */
  private static byte[] tune(int picture) {
    ByteBuffer samples =
        ByteBuffer.allocate(Short.BYTES * SAMPLES_PER_PICTURE).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = picture * SAMPLES_PER_PICTURE; samples.hasRemaining(); at++) {
      double pitch = 440 * StrictMath.pow(2, TUNE[at / SAMPLES_PER_NOTE % TUNE.length] / 12.0);
      int age = at % SAMPLES_PER_NOTE;
      double level = LOUDNESS * (SAMPLES_PER_NOTE - age) / SAMPLES_PER_NOTE;
      samples.putShort((short) (level * StrictMath.sin(2 * Math.PI * pitch * age / HERTZ)));
    }
    return samples.array();
  }
}
