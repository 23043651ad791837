package io.mend264.core.internal.temporal;

import io.mend264.core.ConcealerException;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TimedPicture;
import io.mend264.core.Workers;
import io.mend264.core.internal.spatial.Grey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Calls methods that may be a user's: they never see what was lost, and answer for a failure. */
final class PlugIns {
  private PlugIns() {}

  /** Makes the lost macroblocks grey. After a simulated loss they still hold the true samples. */
  static void blank(SampleFrame frame, LossMap losses) {
    for (int address = 0; address < losses.columns() * losses.rows(); address++) {
      for (int index = 0; index < 3 && losses.isLost(address); index++) {
        SamplePlane block =
            BlockShape.of(frame, index, address % losses.columns(), address / losses.columns())
                .view();
        block.fill(Grey.LEVEL << (block.bitDepth() - 8));
      }
    }
  }

  /** Runs a method, and puts its name on whatever it throws. */
  static void run(String name, Runnable method) {
    try {
      method.run();
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Exception | Error e) {
      // Other languages throw checked exceptions undeclared, and errors of their own.
      throw new ConcealerException(name, e);
    }
  }

  /** Gives a picture to a user's temporal method. */
  static void conceal(
      TemporalConcealer method,
      TimedFrame target,
      LossMap losses,
      List<TimedFrame> sources,
      Workers workers) {
    List<TimedPicture> references =
        DamagedScene.nearestFirst(target.time(), sources).stream()
            .<TimedPicture>map(source -> new View(source, source.time() - target.time()))
            .toList();
    blank(target.samples(), losses);
    run(method.name(), () -> method.conceal(new View(target, 0), losses, references, workers));
    if (!target.samples().isFrame()) {
      DeepSamples.takeBack(target.frame(), target.samples(), losses);
    }
  }

  private record View(TimedFrame picture, int time) implements TimedPicture {
    @Override
    public Frame frame() {
      return picture.frame();
    }

    @Override
    public List<BlockVector> vectors(int blockX, int blockY) {
      Objects.checkIndex(blockX, frame().width() / 8);
      Objects.checkIndex(blockY, frame().height() / 8);
      List<BlockVector> vectors = new ArrayList<>(2);
      for (int prediction = 0; prediction < 2; prediction++) {
        int offset = picture.motion().timeOffset(prediction, blockX, blockY);
        if (offset != 0) {
          int vector = picture.motion().vector(prediction, blockX, blockY);
          vectors.add(
              new BlockVector(MotionVectors.x(vector), MotionVectors.y(vector), time + offset));
        }
      }
      return vectors;
    }
  }
}
