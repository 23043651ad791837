package io.mend264.core.internal.spatial;

import io.mend264.core.Concealer;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.List;
import java.util.Map;

/** A method that conceals block after block in {@link Schedule} order, each with a filler. */
public final class BlockMethod implements Concealer {
  private final String source;
  private final Settings settings;
  private final Factory factory;
  private final Pool<BlockFiller> fillers;

  /** Makes a method's filler. */
  @FunctionalInterface
  public interface Factory {
    BlockFiller create(Settings settings, int blockSize);
  }

  /** Makes the method that the settings name. */
  public BlockMethod(String source, Settings settings, Factory factory) {
    this.source = source;
    this.settings = settings;
    this.factory = factory;
    this.fillers = new Pool<>(blockSize -> factory.create(settings, blockSize));
  }

  @Override
  public String name() {
    return settings.method();
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public List<Parameter> parameters() {
    return settings.parameters();
  }

  @Override
  public Concealer with(Map<String, String> values) {
    return values.isEmpty() ? this : new BlockMethod(source, settings.with(values), factory);
  }

  @Override
  public void conceal(Plane plane, LossMask lost, Workers workers) {
    DamagedPlane damage = new DamagedPlane(plane, lost);
    Schedule schedule = new Schedule(damage);
    schedule.run(
        workers,
        1,
        address -> {
          BlockFiller filler = fillers.take(lost.blockSize());
          filler.window().load(damage, address, schedule);
          damage.store(address, filler.fill());
          fillers.giveBack(lost.blockSize(), filler);
        });
  }
}
