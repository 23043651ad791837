package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final Workers threads = Workers.of(task -> new Thread(task).start(), 3);

  @Test
  void forEach_threeThreads_runsEachJobOnce() {
    AtomicIntegerArray runs = new AtomicIntegerArray(500);

    threads.forEach(runs.length(), runs::incrementAndGet);

    for (int job = 0; job < runs.length(); job++) {
      assertThat(runs.get(job)).isOne();
    }
  }

  @Test
  void forEach_executorStalledOrFull_runsEverythingOnTheCaller() {
    List<Integer> done = new ArrayList<>();

    Workers.of(task -> {}, 4).forEach(2, done::add);
    Workers.of(
            task -> {
              throw new RejectedExecutionException();
            },
            4)
        .forEach(2, done::add);

    assertThat(done).containsExactly(0, 1, 0, 1);
  }

  @Test
  void forEach_jobThrows_rethrowsThatFailure() {
    IllegalStateException failure = new IllegalStateException();

    assertThatThrownBy(
            () ->
                threads.forEach(
                    9,
                    job -> {
                      throw failure;
                    }))
        .isSameAs(failure);
  }
}
