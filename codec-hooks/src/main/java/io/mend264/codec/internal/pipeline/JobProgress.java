package io.mend264.codec.internal.pipeline;

import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.codec.internal.repair.PictureRepair;
import org.jspecify.annotations.Nullable;

/**
 * How far a job has come, and which piece of it can run next. Reconstruction and deblocking each
 * move down the picture on one thread at a time. Guarded by the scheduler's lock.
 */
final class JobProgress {
  /** Rows in one piece: few enough to stay in the cache until they are deblocked. */
  private static final int ROWS_PER_PIECE = 4;

  final PictureJob job;
  final Reconstructor reconstructor;
  private final int rows;

  /** Rows are done singly, or in an MBAFF frame in pairs. */
  private final int unit;

  private int reconstructed;
  private int deblocked;
  private boolean reconstructing;
  private boolean deblocking;
  private boolean finishing;

  enum Stage {
    RECONSTRUCT,
    DEBLOCK,
    FINISH
  }

  /** A piece of work that one thread has claimed. */
  record Piece(JobProgress owner, Stage stage, int from, int to) {
    void run(PictureRepair repair) {
      switch (stage) {
        case RECONSTRUCT -> owner.job.reconstruct(owner.reconstructor, from, to);
        case DEBLOCK -> owner.job.deblock(from, to);
        case FINISH -> owner.job.finish(repair);
      }
    }
  }

  JobProgress(PictureJob job, Reconstructor reconstructor) {
    this.job = job;
    this.reconstructor = reconstructor;
    rows = job.picture.macroblocks.rows;
    unit = job.picture.macroblocks.isPaired() ? 2 : 1;
    reconstructed = job.unpaired ? rows : 0;
    deblocked = reconstructed;
  }

  /** Returns the stage that could run now, or null. */
  @Nullable Stage runnable(boolean mayRepair) {
    if (!deblocking && deblocked < deblockable()) {
      return Stage.DEBLOCK;
    }
    if (reconstructed < rows) {
      return !reconstructing && reconstructable() > reconstructed ? Stage.RECONSTRUCT : null;
    }
    boolean ready = !finishing && (job.lossesUndecided || deblocked == rows);
    return ready && (mayRepair || !job.damaged) && job.hasFinishedSources() ? Stage.FINISH : null;
  }

  Piece claim(Stage stage) {
    setBusy(stage, true);
    return stage == Stage.RECONSTRUCT
        ? new Piece(this, stage, reconstructed, reconstructable())
        : new Piece(
            this, stage, deblocked, Math.min(deblockable(), deblocked + ROWS_PER_PIECE + unit));
  }

  void complete(Piece piece) {
    setBusy(piece.stage, false);
    if (piece.stage == Stage.RECONSTRUCT) {
      reconstructed = piece.to;
    } else {
      deblocked = piece.to;
    }
  }

  private void setBusy(Stage stage, boolean busy) {
    switch (stage) {
      case RECONSTRUCT -> reconstructing = busy;
      case DEBLOCK -> deblocking = busy;
      case FINISH -> finishing = busy;
    }
  }

  private int reconstructable() {
    return job.reconstructableUpTo(reconstructed, Math.min(rows, reconstructed + ROWS_PER_PIECE))
        & -unit;
  }

  private int deblockable() {
    if (job.lossesUndecided) {
      return 0;
    }
    return reconstructed == rows ? rows : reconstructed - unit;
  }
}
