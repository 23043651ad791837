package io.mend264.core.internal.temporal;

/** One thread's scratch space for one picture. */
final class RowScratch {
  final Warper warper = new Warper();
  final UncertaintyFilter filter = new UncertaintyFilter();
  final MacroblockConcealer matcher;

  RowScratch(DamagedScene scene) {
    matcher = new MacroblockConcealer(scene, new Predictor());
  }
}
