package io.mend264.core.internal.spatial;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.LossPattern;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.Workers;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;

/** Pictures and masks for the tests of spatial methods. */
public final class Scenes {
  private Scenes() {}

  /** A picture as a function of x and y. */
  public interface Signal {
    double at(int x, int y);
  }

  public static Plane draw(int width, int height, Signal signal) {
    Plane plane = Plane.allocate(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        plane.set(x, y, DamagedPlane.round((float) signal.at(x, y)));
      }
    }
    return plane;
  }

  /** Returns shading, a slanted edge, a ripple and a little noise. */
  public static Plane mixed(int width, int height) {
    SplittableRandom noise = new SplittableRandom(7);
    return draw(
        width,
        height,
        (x, y) ->
            110
                + 25 * StrictMath.sin(x * 0.07 + y * 0.05)
                + 45 * StrictMath.tanh(x - 0.6 * y - 0.2 * width)
                + 12 * StrictMath.sin(0.9 * x + 0.4 * y)
                + noise.nextDouble(-3, 3));
  }

  public static Plane noise(int width, int height, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return draw(width, height, (x, y) -> random.nextInt(256));
  }

  /** Returns the mask of the blocks whose column and row are accepted. */
  public static LossMask blocks(Plane plane, int size, BiPredicate<Integer, Integer> isLost) {
    int columns = (plane.width() + size - 1) / size;
    int rows = (plane.height() + size - 1) / size;
    LossMap map = LossMap.of(columns, rows, a -> isLost.test(a % columns, a / columns));
    return LossMask.ofBlocks(map, size, plane.width(), plane.height());
  }

  /** Returns the mask in which only the block in column 1 and row 1 is lost. */
  public static LossMask centre(Plane plane, int size) {
    return blocks(plane, size, (column, row) -> column == 1 && row == 1);
  }

  public static LossMask pattern(Plane plane, String pattern) {
    LossMap map = LossPattern.parse(pattern, 1).map(plane.width() / 16, plane.height() / 16, 0);
    return LossMask.ofBlocks(map, 16, plane.width(), plane.height());
  }

  public static LossMask samples(Plane plane, BiPredicate<Integer, Integer> isLost) {
    return LossMask.ofSamples(
        draw(plane.width(), plane.height(), (x, y) -> isLost.test(x, y) ? 255 : 0), 16);
  }

  public static Concealer method(String name, String parameter, Object value) {
    return Concealers.named(name).with(Map.of(parameter, value.toString()));
  }

  /** Returns a copy whose lost samples are noise. */
  public static Plane damaged(Plane original, LossMask mask, long seed) {
    Plane noise = noise(original.width(), original.height(), seed);
    return draw(
        original.width(),
        original.height(),
        (x, y) -> (mask.isLost(x, y) ? noise : original).get(x, y));
  }

  public static Plane concealed(Concealer method, Plane original, LossMask mask) {
    Plane plane = damaged(original, mask, 1);
    method.conceal(plane, mask, Workers.serial());
    return plane;
  }

  /** Returns the root mean squared error over the lost samples. */
  public static double error(Concealer method, Plane original, LossMask mask) {
    return Math.sqrt(Quality.mse(original, concealed(method, original, mask), mask));
  }

  /** Returns the window of the one lost block of a mask. */
  public static Window window(Plane plane, LossMask mask, int margin) {
    DamagedPlane damage = new DamagedPlane(plane, mask);
    Window window = new Window(mask.blockSize(), margin);
    window.load(damage, damage.lostBlocks()[0], null);
    return window;
  }
}
