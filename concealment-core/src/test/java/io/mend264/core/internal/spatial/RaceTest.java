package io.mend264.core.internal.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RaceTest {
  private static final long PLAIN_NS = 10_000;

  private long nowNs;
  private long twinCalls;
  private long twinNs;
  private int loads;
  private final Race<String> race = new Race<>("plain", this::load, () -> nowNs);

  private String load() {
    loads++;
    return "twin";
  }

  /** Makes calls on a made-up clock, and returns the kernel of the last. */
  private String run(long calls, LongUnaryOperator twinCostByCall) {
    String kernel = "";
    for (long call = 0; call < calls; call++) {
      kernel = race.start();
      long costNs = kernel.equals("twin") ? twinCostByCall.applyAsLong(twinCalls++) : PLAIN_NS;
      twinNs += kernel.equals("twin") ? costNs : 0;
      nowNs += costNs;
      race.finish(1);
    }
    return kernel;
  }

  @Test
  void start_shortJob_neverLoadsTheTwin() {
    run(Race.HEAD_START_NS / PLAIN_NS, call -> 1);
    assertThat(loads).isZero();
  }

  @Test
  void start_twinThatCannotWinHere_isLoadedOnceAndNeverRun() {
    Race.Choosy hopeless = () -> false;
    Supplier<Object> source =
        () -> {
          loads++;
          return hopeless;
        };
    Race<Object> choosy = new Race<>("plain", source, () -> nowNs);
    for (int call = 0; call < 100_000; call++) {
      assertThat(choosy.start()).isEqualTo("plain");
      nowNs += PLAIN_NS;
      choosy.finish(1);
    }
    assertThat(loads).isEqualTo(1);
  }

  @Test
  void start_twinFastOnceCompiled_changesOverForGood() {
    assertThat(run(100_000, call -> call < 200 ? 100 * PLAIN_NS : PLAIN_NS / 2)).isEqualTo("twin");
    long before = twinCalls;
    run(1000, call -> 5 * PLAIN_NS);
    assertThat(twinCalls - before).isEqualTo(1000);
    assertThat(loads).isEqualTo(1);
  }

  @Test
  void start_twinAlwaysSlower_takesAThirdOfTheTimeAtMostAndIsDropped() {
    run(100_000, call -> 20 * PLAIN_NS);
    assertThat(twinNs).isBetween(1L, nowNs / 3);
    assertThat(run(1_000_000, call -> 20 * PLAIN_NS)).isEqualTo("plain");
    assertThat(twinNs).isBetween(Race.PATIENCE_NS, Race.PATIENCE_NS + 20 * PLAIN_NS);
  }
}
