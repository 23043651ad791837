package io.mend264.core.internal.temporal;

import io.mend264.core.Workers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Shares out rows of macroblocks. A job must not read what another row's job writes. */
final class Crew {
  private final Scene scene;
  private final Workers workers;
  private final @Nullable Tools[] toolsByThread;

  Crew(Scene scene, Workers workers) {
    this.scene = scene;
    this.workers = workers;
    this.toolsByThread = new Tools[Math.min(workers.threads(), scene.rows)];
  }

  void forEachRow(ObjIntConsumer<Tools> job) {
    AtomicInteger next = new AtomicInteger();
    workers.forEach(
        toolsByThread.length,
        thread -> {
          Tools tools = toolsByThread[thread];
          if (tools == null) {
            tools = new Tools(scene);
            toolsByThread[thread] = tools;
          }
          for (int row = next.getAndIncrement(); row < scene.rows; row = next.getAndIncrement()) {
            job.accept(tools, row);
          }
        });
  }
}
