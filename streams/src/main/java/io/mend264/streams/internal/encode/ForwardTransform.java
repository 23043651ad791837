package io.mend264.streams.internal.encode;

/** The transforms whose inverses are in 8.5.10 to 8.5.13, unscaled. Each works in place. */
final class ForwardTransform {
  private ForwardTransform() {}

  static void block4x4(int[] c) {
    for (int i = 0; i < 4; i++) {
      line4(c, 4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      line4(c, i, 4);
    }
  }

  private static void line4(int[] c, int at, int step) {
    int outerSum = c[at] + c[at + 3 * step];
    int innerSum = c[at + step] + c[at + 2 * step];
    int outerDifference = c[at] - c[at + 3 * step];
    int innerDifference = c[at + step] - c[at + 2 * step];
    c[at] = outerSum + innerSum;
    c[at + step] = 2 * outerDifference + innerDifference;
    c[at + 2 * step] = outerSum - innerSum;
    c[at + 3 * step] = outerDifference - 2 * innerDifference;
  }

  static void block8x8(int[] c) {
    for (int i = 0; i < 8; i++) {
      line8(c, 8 * i, 1);
    }
    for (int i = 0; i < 8; i++) {
      line8(c, i, 8);
    }
  }

  /** Runs the butterflies of 8.5.13 backwards. */
  private static void line8(int[] c, int at, int step) {
    int sum0 = c[at] + c[at + 7 * step];
    int sum1 = c[at + step] + c[at + 6 * step];
    int sum2 = c[at + 2 * step] + c[at + 5 * step];
    int sum3 = c[at + 3 * step] + c[at + 4 * step];
    int odd0 = c[at] - c[at + 7 * step];
    int odd1 = c[at + step] - c[at + 6 * step];
    int odd2 = c[at + 2 * step] - c[at + 5 * step];
    int odd3 = c[at + 3 * step] - c[at + 4 * step];
    c[at] = sum0 + sum3 + sum1 + sum2;
    c[at + 4 * step] = sum0 + sum3 - sum1 - sum2;
    c[at + 2 * step] = sum0 - sum3 + ((sum1 - sum2) >> 1);
    c[at + 6 * step] = ((sum0 - sum3) >> 1) - sum1 + sum2;
    int first = odd0 + (odd0 >> 1) + odd1 + odd2;
    int third = odd0 - odd2 - (odd2 >> 1) - odd3;
    int fifth = odd0 - odd1 - (odd1 >> 1) + odd3;
    int seventh = odd1 - odd2 + odd3 + (odd3 >> 1);
    c[at + step] = first + (seventh >> 2);
    c[at + 3 * step] = third + (fifth >> 2);
    c[at + 5 * step] = fifth - (third >> 2);
    c[at + 7 * step] = (first >> 2) - seventh;
  }

  /** Transforms 4x4 values, such as the DC coefficients of luma. */
  static void hadamard(int[] c) {
    for (int i = 0; i < 4; i++) {
      hadamardLine(c, 4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      hadamardLine(c, i, 4);
    }
  }

  /** Transforms the 4 or 8 DC coefficients of a chroma plane, which are two to a row. */
  static void chromaDc(int[] c, int count) {
    for (int at = 0; at < count; at += 2) {
      butterfly(c, at, at + 1);
    }
    for (int column = 0; column < 2; column++) {
      if (count == 4) {
        butterfly(c, column, column + 2);
      } else {
        hadamardLine(c, column, 2);
      }
    }
  }

  private static void butterfly(int[] c, int one, int other) {
    int sum = c[one] + c[other];
    c[other] = c[one] - c[other];
    c[one] = sum;
  }

  private static void hadamardLine(int[] c, int at, int step) {
    int w = c[at];
    int x = c[at + step];
    int y = c[at + 2 * step];
    int z = c[at + 3 * step];
    c[at] = w + x + y + z;
    c[at + step] = w + x - y - z;
    c[at + 2 * step] = w - x - y + z;
    c[at + 3 * step] = w - x + y - z;
  }
}
