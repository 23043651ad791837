package io.mend264.core;

/** How much time and delay concealment may take. Intact video is decoded alike at every effort. */
public enum Effort {
  /**
   * The best picture, for files: the same methods at every picture size. Where the input can be
   * read ahead, what follows a loss is used as well.
   */
  FULL,
  /**
   * For live video: causal, with no added delay, and with cheaper methods in pictures larger than
   * 720x576.
   */
  REALTIME
}
