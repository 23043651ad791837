package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.streams.fixtures.AviFiles;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.FlvFiles;
import io.mend264.streams.fixtures.Tracks;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.InputNote;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlvAndAviInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;

  private static List<Long> timesWithout(int from, int to) {
    return LongStream.range(0, FakeVideo.PICTURES)
        .filter(i -> i < from || i >= to)
        .mapToObj(i -> i * FakeVideo.PICTURE_US)
        .toList();
  }

  private static List<Long> times(Tracks tracks) {
    return tracks.pictures().stream().map(MediaSample::decodeUs).toList();
  }

  /** Takes out or zeroes all from inside picture 24 to inside the last slice of picture 27. */
  private static byte[] withHole(byte[] file, boolean zeroed) {
    int from = Blob.indexOf(file, VIDEO.slices(24).get(1)) + 50;
    int size = Blob.indexOf(file, VIDEO.slices(27).get(1)) + 50 - from;
    return Blob.splice(file, from, size, new byte[zeroed ? size : 0]);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void read_intactFlv_givesUnitsTimesAndAudio(boolean enhanced) {
    Tracks tracks = Tracks.of(FlvFiles.write(VIDEO, enhanced));

    assertThat(tracks.format()).isEqualTo("FLV");
    assertThat(tracks.sliceBytes()).containsExactlyElementsOf(VIDEO.slices());
    assertThat(times(tracks)).isEqualTo(timesWithout(0, 0));
    assertThat(tracks.audioBytes()).hasSize(320 * FakeVideo.PICTURES);
    assertThat(tracks.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void read_flvWithAHole_goesOnAtTheNextTagAndSaysSo(boolean zeroed) {
    Tracks tracks = Tracks.of(withHole(FlvFiles.write(VIDEO, false), zeroed));

    assertThat(times(tracks)).isEqualTo(timesWithout(25, 28));
    assertThat(tracks.pictures().get(25).is(MediaSample.AFTER_LOSS)).isTrue();
    assertThat(tracks.notes()).isNotEmpty();
  }

  @Test
  void read_flvWithoutItsStartOrEnd_givesTheRest() {
    byte[] file = FlvFiles.write(VIDEO, false);
    int end = Blob.indexOf(file, VIDEO.slices(30).get(1)) + 20;

    Tracks tracks = Tracks.of(Arrays.copyOfRange(file, 20, end));

    assertThat(times(tracks)).isEqualTo(timesWithout(31, FakeVideo.PICTURES));
    assertThat(tracks.notes()).extracting(InputNote::kind).contains(InputNote.Kind.CUT_OFF);
  }

  @ParameterizedTest
  @EnumSource
  void read_aviWithAnyIndex_givesUnitsAndTimes(AviFiles.Index index) {
    Tracks tracks = Tracks.of(AviFiles.write(VIDEO, index));

    assertThat(tracks.format()).isEqualTo("AVI");
    assertThat(tracks.sliceBytes()).containsExactlyElementsOf(VIDEO.slices());
    assertThat(times(tracks)).isEqualTo(timesWithout(0, 0));
    assertThat(tracks.notes())
        .extracting(InputNote::reason)
        .isEqualTo(
            index == AviFiles.Index.UNFINISHED
                ? List.of("the recording was never finished")
                : List.of());
  }

  @ParameterizedTest
  @EnumSource(names = {"OLD", "OPEN_DML"})
  void read_aviWithAHole_takesTheTimesFromItsIndex(AviFiles.Index index) {
    Tracks tracks = Tracks.of(withHole(AviFiles.write(VIDEO, index), true));

    assertThat(times(tracks)).isEqualTo(timesWithout(25, 28));
    assertThat(tracks.notes()).isNotEmpty();
  }

  @Test
  void read_unfinishedAviWithAHole_leavesTheLaterTimesOpen() {
    Tracks tracks = Tracks.of(withHole(AviFiles.write(VIDEO, AviFiles.Index.UNFINISHED), false));

    assertThat(times(tracks).subList(0, 25)).isEqualTo(timesWithout(25, FakeVideo.PICTURES));
    assertThat(times(tracks).subList(25, 37)).containsOnly(MediaSample.NO_TIME);
  }
}
