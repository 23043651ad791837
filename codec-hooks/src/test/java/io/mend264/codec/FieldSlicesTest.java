package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.sequence.DecodingSession;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a frame says of its slices does not depend on how far other threads have come. */
class FieldSlicesTest {
  /** Bit correction resets a slice, and may reach the first field before the second is parsed. */
  @Test
  void slices_firstFieldIsParsedAgainMeanwhile_areAsTheyArrived() {
    DecodingSession session =
        new DecodingSession(
            DecoderOptions.defaults().withThreads(1),
            new ParameterSets(),
            new FramePool(),
            new UsageCounter(),
            false);
    List<Integer> arrived = new ArrayList<>();
    session.observe(
        field -> {
          for (Slice slice : field.slices) {
            arrived.add(slice.macroblocks());
            slice.reset();
          }
        });

    new StreamScript("poc0 fields").units("SETS D0^ P0_").forEach(session::send);
    session.flush();

    try (OutputPicture frame = session.receive()) {
      assertThat(arrived).hasSize(2).allMatch(count -> count > 0);
      assertThat(frame.slices()).extracting(SliceInfo::macroblocks).isEqualTo(arrived);
    }
    session.close();
  }
}
