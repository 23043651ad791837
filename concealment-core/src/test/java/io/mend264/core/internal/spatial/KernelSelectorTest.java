package io.mend264.core.internal.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class KernelSelectorTest {
  private static final long PLAIN_NS = 10_000;

  private long nowNs;
  private long vectorCalls;
  private long vectorNs;
  private int loads;
  private final KernelSelector<String> selector =
      new KernelSelector<>("plain", this::load, () -> nowNs);

  private String load() {
    loads++;
    return "vector";
  }

  /** Makes calls on a made-up clock, and returns the kernel of the last. */
  private String run(long calls, LongUnaryOperator vectorCostByCall) {
    String kernel = "";
    for (long call = 0; call < calls; call++) {
      kernel = selector.start();
      long costNs =
          kernel.equals("vector") ? vectorCostByCall.applyAsLong(vectorCalls++) : PLAIN_NS;
      vectorNs += kernel.equals("vector") ? costNs : 0;
      nowNs += costNs;
      selector.finish(1);
    }
    return kernel;
  }

  @Test
  void start_shortJob_neverLoadsTheVector() {
    run(KernelSelector.HEAD_START_NS / PLAIN_NS, call -> 1);
    assertThat(loads).isZero();
  }

  @Test
  void start_vectorThatCannotWinHere_isLoadedOnceAndNeverRun() {
    KernelSelector.ProcessorAware hopeless = () -> false;
    Supplier<Object> source =
        () -> {
          loads++;
          return hopeless;
        };
    KernelSelector<Object> aware = new KernelSelector<>("plain", source, () -> nowNs);
    for (int call = 0; call < 100_000; call++) {
      assertThat(aware.start()).isEqualTo("plain");
      nowNs += PLAIN_NS;
      aware.finish(1);
    }
    assertThat(loads).isEqualTo(1);
  }

  @Test
  void start_vectorFastOnceCompiled_changesOverForGood() {
    assertThat(run(100_000, call -> call < 200 ? 100 * PLAIN_NS : PLAIN_NS / 2))
        .isEqualTo("vector");
    long before = vectorCalls;
    run(1000, call -> 5 * PLAIN_NS);
    assertThat(vectorCalls - before).isEqualTo(1000);
    assertThat(loads).isEqualTo(1);
  }

  @Test
  void start_vectorAlwaysSlower_takesAThirdOfTheTimeAtMostAndIsDropped() {
    run(100_000, call -> 20 * PLAIN_NS);
    assertThat(vectorNs).isBetween(1L, nowNs / 3);
    assertThat(run(1_000_000, call -> 20 * PLAIN_NS)).isEqualTo("plain");
    assertThat(vectorNs)
        .isBetween(KernelSelector.PATIENCE_NS, KernelSelector.PATIENCE_NS + 20 * PLAIN_NS);
  }
}
