package io.mend264.core.internal.temporal;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import java.util.Random;
import java.util.function.IntPredicate;

/** Pictures of an endless textured wall, seen from any position. */
final class Footage {
  static final int COLUMNS = 12;
  static final int ROWS = 9;

  private final double[][] waves = new double[12][];

  private final int brightness;

  Footage(long seed, int brightness) {
    this.brightness = brightness;
    Random random = new Random(seed);
    for (int i = 0; i < waves.length; i++) {
      double frequency = 0.04 + 0.05 * i;
      double angle = random.nextDouble() * Math.PI;
      waves[i] =
          new double[] {
            frequency * Math.cos(angle), frequency * Math.sin(angle), random.nextDouble() * 7
          };
    }
  }

  /** Returns the view whose top left corner is at (x, y) on the wall. */
  Frame view(double x, double y) {
    return view(x, y, COLUMNS, ROWS);
  }

  Frame view(double x, double y, int columns, int rows) {
    Frame frame = Frame.allocate(16 * columns, 16 * rows);
    paint(frame.luma(), x, y, 1);
    paint(frame.cb(), x + 500, y, 2);
    paint(frame.cr(), x, y + 500, 2);
    return frame;
  }

  private void paint(Plane plane, double left, double top, int scale) {
    for (int y = 0; y < plane.height(); y++) {
      for (int x = 0; x < plane.width(); x++) {
        double value = brightness;
        for (int i = 0; i < waves.length / scale; i++) {
          double[] wave = waves[i];
          value +=
              10 * Math.sin(wave[0] * (left + scale * x) + wave[1] * (top + scale * y) + wave[2]);
        }
        plane.set(x, y, (int) Math.round(value));
      }
    }
  }

  static TimedFrame intra(Frame frame, int time) {
    return new TimedFrame(frame, time, MotionField.NONE);
  }

  /** Returns motion in which every block has the same single prediction. */
  static MotionField uniform(int timeOffset, int vector) {
    return new MotionField() {
      @Override
      public int timeOffset(int prediction, int blockX, int blockY) {
        return prediction == 0 ? timeOffset : 0;
      }

      @Override
      public int vector(int prediction, int blockX, int blockY) {
        return vector;
      }
    };
  }

  static LossMap lostRows(IntPredicate isLost) {
    return LossMap.of(COLUMNS, ROWS, address -> isLost.test(address / COLUMNS));
  }

  /** Returns a copy whose lost macroblocks hold noise. */
  static Frame damaged(Frame frame, LossMap losses, long seed) {
    Frame copy = frame.copy();
    Random random = new Random(seed);
    for (Plane plane : copy.planes()) {
      int size = plane.width() / losses.columns();
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          if (losses.isLost(x / size, y / size)) {
            plane.set(x, y, random.nextInt(256));
          }
        }
      }
    }
    return copy;
  }

  /** Returns the mean absolute error in lost macroblocks, without those at the picture's edge. */
  static double error(Plane actual, Plane expected, LossMap losses) {
    int size = actual.width() / losses.columns();
    long sum = 0;
    long count = 0;
    for (int y = size; y < actual.height() - size; y++) {
      for (int x = size; x < actual.width() - size; x++) {
        if (losses.isLost(x / size, y / size)) {
          sum += Math.abs(actual.get(x, y) - expected.get(x, y));
          count++;
        }
      }
    }
    return (double) sum / count;
  }
}
