package io.mend264.codec.internal.parse;

/** The binarisations of {@code mb_type} and {@code sub_mb_type} (tables 9-36 to 9-38). */
final class CabacTypes {
  private static final int I_CONTEXT = 3;
  private static final int P_CONTEXT = 14;
  private static final int P_INTRA_CONTEXT = 17;
  private static final int P_SUB_CONTEXT = 21;
  private static final int B_CONTEXT = 27;
  private static final int B_INTRA_CONTEXT = 32;
  private static final int B_SUB_CONTEXT = 36;

  private CabacTypes() {}

  static int inI(CabacEngine engine, int increment) {
    if (engine.decision(I_CONTEXT + increment) == 0) {
      return MbTypes.I_NXN;
    }
    return wholeIntra(engine, I_CONTEXT + 3, 1);
  }

  static int inP(CabacEngine engine) {
    if (engine.decision(P_CONTEXT) != 0) {
      return MbTypes.FIRST_INTRA_IN_P + intraSuffix(engine, P_INTRA_CONTEXT);
    }
    int halves = engine.decision(P_CONTEXT + 1);
    int last = engine.decision(P_CONTEXT + 2 + halves);
    return halves == 0 ? 3 * last : 2 - last;
  }

  static int inB(CabacEngine engine, int increment) {
    if (engine.decision(B_CONTEXT + increment) == 0) {
      return 0;
    }
    if (engine.decision(B_CONTEXT + 3) == 0) {
      return 1 + engine.decision(B_CONTEXT + 5);
    }
    int bits = append(engine, engine.decision(B_CONTEXT + 4), B_CONTEXT + 5, 3);
    return switch (bits) {
      case 8, 9, 10, 11, 12 -> append(engine, bits, B_CONTEXT + 5, 1) - 4;
      case 13 -> MbTypes.FIRST_INTRA_IN_B + intraSuffix(engine, B_INTRA_CONTEXT);
      case 14 -> 11;
      case 15 -> 22;
      default -> bits + 3;
    };
  }

  static int subInP(CabacEngine engine) {
    if (engine.decision(P_SUB_CONTEXT) != 0) {
      return 0;
    }
    return engine.decision(P_SUB_CONTEXT + 1) == 0 ? 1 : 3 - engine.decision(P_SUB_CONTEXT + 2);
  }

  static int subInB(CabacEngine engine) {
    if (engine.decision(B_SUB_CONTEXT) == 0) {
      return 0;
    }
    int rest = B_SUB_CONTEXT + 3;
    if (engine.decision(B_SUB_CONTEXT + 1) == 0) {
      return 1 + append(engine, 0, rest, 1);
    }
    if (engine.decision(B_SUB_CONTEXT + 2) == 0) {
      return 3 + append(engine, 0, rest, 2);
    }
    return append(engine, 0, rest, 1) == 0
        ? 7 + append(engine, 0, rest, 2)
        : 11 + append(engine, 0, rest, 1);
  }

  private static int intraSuffix(CabacEngine engine, int context) {
    return engine.decision(context) == 0 ? MbTypes.I_NXN : wholeIntra(engine, context + 1, 0);
  }

  /** In I slices each bin has its own context (spread 1); elsewhere pairs share one. */
  private static int wholeIntra(CabacEngine engine, int context, int spread) {
    if (engine.terminate()) {
      return MbTypes.I_PCM;
    }
    int type = 1 + 12 * engine.decision(context);
    if (engine.decision(context + 1) != 0) {
      type += 4 + 4 * engine.decision(context + 1 + spread);
    }
    type += 2 * engine.decision(context + 2 + spread);
    return type + engine.decision(context + 2 + 2 * spread);
  }

  private static int append(CabacEngine engine, int prefix, int context, int count) {
    int bits = prefix;
    for (int i = 0; i < count; i++) {
      bits = 2 * bits + engine.decision(context);
    }
    return bits;
  }
}
