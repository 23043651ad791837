package io.mend264.core;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The time for one isolated macroblock of a textured plane, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ConcealerBenchmark {
  private static final int BLOCKS = 9;
  private static final int LOST = 16;
  private static final int SIDE = 16 * BLOCKS;

  @Param({"bilinear", "xfse", "wte", "patch", "fast", "balanced", "best"})
  String method;

  private final Plane plane = Plane.allocate(SIDE, SIDE);
  private final LossMask mask =
      LossMask.ofBlocks(
          LossMap.of(BLOCKS, BLOCKS, at -> (at % BLOCKS & at / BLOCKS & 1) != 0), 16, SIDE, SIDE);
  private Concealer concealer;

  /** Draws curved stripes with noise. */
  @Setup
  public void draw() {
    concealer = Concealers.named(method);
    Random random = new Random(1);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        plane.set(x, y, (int) (120 + 80 * Math.sin((x + y * y / 90.0) / 5)) + random.nextInt(12));
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(LOST)
  public void macroblock() {
    concealer.conceal(plane, mask, Workers.serial());
  }
}
