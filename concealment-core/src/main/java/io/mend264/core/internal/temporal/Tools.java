package io.mend264.core.internal.temporal;

/** One thread's scratch space for one picture. */
final class Tools {
  final Predictor predictor = new Predictor();
  final BlockSearch blocks = new BlockSearch(predictor);
  final TrajectorySearch trajectories;
  final MacroblockMender mender;

  Tools(Scene scene) {
    trajectories = new TrajectorySearch(scene, predictor);
    mender = new MacroblockMender(scene, predictor);
  }
}
