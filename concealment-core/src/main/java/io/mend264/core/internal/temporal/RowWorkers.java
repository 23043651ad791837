package io.mend264.core.internal.temporal;

import io.mend264.core.Workers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Shares out rows of macroblocks. A job must not read what another row's job writes. */
final class RowWorkers {
  private final DamagedScene scene;
  private final Workers workers;
  private final @Nullable RowScratch[] toolsByThread;

  RowWorkers(DamagedScene scene, Workers workers) {
    this.scene = scene;
    this.workers = workers;
    this.toolsByThread = new RowScratch[Math.min(workers.threads(), scene.rows)];
  }

  void forEachRow(ObjIntConsumer<RowScratch> job) {
    AtomicInteger next = new AtomicInteger();
    workers.forEach(
        toolsByThread.length,
        thread -> {
          RowScratch tools = toolsByThread[thread];
          if (tools == null) {
            tools = new RowScratch(scene);
            toolsByThread[thread] = tools;
          }
          for (int row = next.getAndIncrement(); row < scene.rows; row = next.getAndIncrement()) {
            job.accept(tools, row);
          }
        });
  }
}
