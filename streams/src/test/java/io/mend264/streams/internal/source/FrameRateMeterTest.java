package io.mend264.streams.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.PictureRate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameRateMeterTest {
  @ParameterizedTest
  @CsvSource({"30000,1001", "24000,1001", "30,1", "60,1", "25,2", "1,5"})
  void rate_timesInMillisecondsReorderedAndWithAGap_findsTheExactRate(int pictures, int seconds) {
    FrameRateMeter meter = new FrameRateMeter();

    for (int i = 0; i < 128; i++) {
      int shown = (i ^ 1) + (i >= 60 ? 3 : 0);
      long timeMs = Math.round(1000.0 * shown * seconds / pictures);
      meter.add(NalUnit.of(new byte[] {0x41, -1}).withTimestampUs(timeMs * 1000));
    }

    assertThat(meter.rate()).contains(new PictureRate(pictures, seconds));
  }
}
