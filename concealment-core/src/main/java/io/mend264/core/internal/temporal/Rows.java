package io.mend264.core.internal.temporal;

import io.mend264.core.Workers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;

/** Shares out rows of macroblocks. A job must not read what another row's job writes. */
final class Rows {
  private Rows() {}

  static void forEach(Scene scene, Workers workers, ObjIntConsumer<Tools> job) {
    AtomicInteger next = new AtomicInteger();
    workers.forEach(
        Math.min(workers.threads(), scene.rows),
        thread -> {
          Tools tools = new Tools(scene);
          for (int row = next.getAndIncrement(); row < scene.rows; row = next.getAndIncrement()) {
            job.accept(tools, row);
          }
        });
  }
}
