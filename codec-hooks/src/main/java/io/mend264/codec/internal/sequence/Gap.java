package io.mend264.codec.internal.sequence;

/**
 * The reference pictures missing before a received one.
 *
 * @param count how many there are
 * @param startsWithIdr whether the first of them is an IDR picture
 */
record Gap(int count, boolean startsWithIdr) {
  static final Gap NONE = new Gap(0, false);
}
