package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.Sps;

/**
 * Where {@code frame_num} stands. Some encoders wrap it before the limit that their SPS declares;
 * pictures then get numbers that go on counting, so that reference lists keep their order.
 *
 * @param coded the number of the last reference picture, as in its header
 * @param counted the number that it was given
 * @param modulus the value at which the encoder wraps, or 0 for the declared one
 */
record FrameNumbers(int coded, int counted, int modulus) {
  static final FrameNumbers START = new FrameNumbers(0, 0, 0);

  /** Returns how many values the counter takes. */
  int turn(Sps sps) {
    return modulus == 0 ? sps.maxFrameNum() : modulus;
  }

  /** Returns how many values lie between the last reference picture's and a header's. */
  int gapTo(int frameNum, Sps sps) {
    return Math.floorMod(frameNum - coded - 1, turn(sps));
  }

  /** Returns the number to give a picture that comes after a gap. */
  int after(int gap, Sps sps) {
    return (counted + 1 + gap) & (sps.maxFrameNum() - 1);
  }

  /** Returns the numbers once a value has been given out or passed over. */
  FrameNumbers upTo(int number, Sps sps) {
    int advance = ((number - counted + 1) & (sps.maxFrameNum() - 1)) - 1;
    return new FrameNumbers(Math.floorMod(coded + advance, turn(sps)), number, modulus);
  }

  /** Returns the numbers of a sequence whose headers and count agree on a value. */
  FrameNumbers restartedAt(int number) {
    return new FrameNumbers(number, number, modulus);
  }

  FrameNumbers wrappingAt(int value) {
    return new FrameNumbers(coded, counted, value);
  }
}
