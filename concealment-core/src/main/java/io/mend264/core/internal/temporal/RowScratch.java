package io.mend264.core.internal.temporal;

/** One thread's scratch space for one picture. */
final class RowScratch {
  final Predictor predictor = new Predictor();
  final BlockSearch blocks = new BlockSearch(predictor);
  final TrajectorySearch trajectories;
  final MacroblockConcealer mender;

  RowScratch(DamagedScene scene) {
    trajectories = new TrajectorySearch(scene, predictor);
    mender = new MacroblockConcealer(scene, predictor);
  }
}
