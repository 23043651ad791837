package io.mend264.core.internal.preset;

import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.internal.spatial.DamagedPlane;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** An endless, seeded supply of lost blocks: crops of photographs, turned and damaged at random. */
final class Examples {
  private static final int BLOCKS = 5;
  private static final int CENTRE = 2;

  private final List<Plane> photographs = new ArrayList<>();
  private final SplittableRandom random;

  /** One lost block. The damaged plane still holds the true samples, which no method looks at. */
  record Example(DamagedPlane damage, int address) {
    int blockSize() {
      return damage.blockSize();
    }

    /** Returns the membrane over the block. */
    float[] surface() {
      float[] surface = new float[blockSize() * blockSize()];
      new Membrane(damage).render(address, surface);
      return surface;
    }

    /** Returns the block's true samples, row by row, with NaN for those that were received. */
    float[] truth() {
      int size = blockSize();
      float[] truth = new float[size * size];
      for (int i = 0; i < truth.length; i++) {
        int x = address % damage.columns() * size + i % size;
        int y = address / damage.columns() * size + i / size;
        truth[i] = damage.mask().isLost(x, y) ? damage.plane().get(x, y) : Float.NaN;
      }
      return truth;
    }
  }

  Examples(List<Plane> originals, long seed) {
    random = new SplittableRandom(seed);
    for (Plane photograph : originals) {
      photographs.addAll(List.of(photograph, photograph, enlarge(photograph)));
    }
  }

  /** Video is softer than photographs that were scaled down, so a third are enlarged by half. */
  private static Plane enlarge(Plane small) {
    Plane large = Plane.allocate((small.width() - 1) * 3 / 2, (small.height() - 1) * 3 / 2);
    for (int y = 0; y < large.height(); y++) {
      for (int x = 0; x < large.width(); x++) {
        int left = 2 * x / 3;
        int top = 2 * y / 3;
        int across = 2 * x % 3;
        int down = 2 * y % 3;
        int upper = small.get(left, top) * (3 - across) + small.get(left + 1, top) * across;
        int lower = small.get(left, top + 1) * (3 - across) + small.get(left + 1, top + 1) * across;
        large.set(x, y, (upper * (3 - down) + lower * down + 4) / 9);
      }
    }
    return large;
  }

  Example next() {
    int size = random.nextInt(8) == 0 ? 8 : 16;
    // Some crops end at the lost block, as at a picture's border.
    int column = random.nextInt(24) == 0 ? 0 : CENTRE;
    int columns = column == CENTRE && random.nextInt(24) == 0 ? CENTRE + 1 : column + CENTRE + 1;
    int row = random.nextInt(24) == 0 ? 0 : CENTRE;
    int rows = row == CENTRE && random.nextInt(24) == 0 ? CENTRE + 1 : row + CENTRE + 1;
    while (true) {
      Plane crop = crop(columns * size, rows * size, column * size, row * size, size);
      LossMask mask =
          random.nextInt(16) == 0
              ? shapes(crop, size, column * size, row * size)
              : LossMask.ofBlocks(
                  blocks(columns, rows, column, row), size, crop.width(), crop.height());
      Example example = new Example(new DamagedPlane(crop, mask), row * columns + column);
      if (!new Membrane(example.damage()).isInterior(example.address())) {
        return example;
      }
    }
  }

  /** Flat places teach little, so most are passed over, judging by the surroundings alone. */
  private Plane crop(int width, int height, int blockX, int blockY, int size) {
    while (true) {
      Plane photograph = photographs.get(random.nextInt(photographs.size()));
      int span = Math.max(width, height) - 1;
      boolean transpose = random.nextBoolean();
      int stepX = (transpose ? photograph.stride() : 1) * (random.nextBoolean() ? 1 : -1);
      int stepY = (transpose ? 1 : photograph.stride()) * (random.nextBoolean() ? 1 : -1);
      int origin =
          random.nextInt(photograph.height() - span) * photograph.stride()
              + random.nextInt(photograph.width() - span)
              - span * (Math.min(stepX, 0) + Math.min(stepY, 0));
      byte[] source = photograph.data();
      int lowest = 255;
      int highest = 0;
      for (int i = 0; i < 2 * size; i++) {
        int y = Math.max(0, Math.min(height - 1, i < size ? blockY - 1 : blockY + size));
        int value = source[origin + (blockX + i % size) * stepX + y * stepY] & 0xff;
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
      }
      if (random.nextInt(64) < highest - lowest + 6) {
        Plane crop = Plane.allocate(width, height);
        for (int y = 0; y < height; y++) {
          for (int x = 0; x < width; x++) {
            crop.data()[y * width + x] = source[origin + x * stepX + y * stepY];
          }
        }
        return crop;
      }
    }
  }

  private LossMap blocks(int columns, int rows, int column, int row) {
    int kind = random.nextInt(20);
    double rate = random.nextDouble(0.7);
    int firstRow = -random.nextInt(2) * random.nextInt(1, 3);
    int lastRow = firstRow < 0 ? 0 : random.nextInt(1, 3);
    return LossMap.of(
        columns,
        rows,
        address -> {
          int x = address % columns - column;
          int y = address / columns - row;
          if (kind < 7) {
            return x % 2 == 0 && y % 2 == 0;
          } else if (kind < 10) {
            return (x + y) % 2 == 0;
          } else if (kind < 15) {
            return y == 0 || (kind < 13 && y % 2 == 0);
          } else if (kind < 17) {
            return y >= firstRow && y <= lastRow;
          }
          return (x == 0 && y == 0) || random.nextDouble() < rate;
        });
  }

  /** A stroke or a disc through the block, or speckle. */
  private LossMask shapes(Plane crop, int size, int blockX, int blockY) {
    Plane mask = Plane.allocate(crop.width(), crop.height());
    int centreX = blockX + random.nextInt(size);
    int centreY = blockY + random.nextInt(size);
    int kind = random.nextInt(4);
    double radius = random.nextDouble(0.5, kind == 0 ? size * 1.2 : size * 0.6);
    double angle = random.nextDouble(Math.PI);
    double normalX = StrictMath.cos(angle);
    double normalY = StrictMath.sin(angle);
    double rate = random.nextDouble(0.9);
    for (int y = 0; y < mask.height(); y++) {
      for (int x = 0; x < mask.width(); x++) {
        int dx = x - centreX;
        int dy = y - centreY;
        boolean lost =
            switch (kind) {
              case 0 -> dx * dx + dy * dy < radius * radius;
              case 1 -> random.nextDouble() < rate || (dx == 0 && dy == 0);
              default -> Math.abs(dx * normalX + dy * normalY) < radius;
            };
        mask.set(x, y, lost ? 1 : 0);
      }
    }
    return LossMask.ofSamples(mask, size);
  }
}
