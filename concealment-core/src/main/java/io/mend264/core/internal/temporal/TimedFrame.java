package io.mend264.core.internal.temporal;

import io.mend264.core.Frame;

/**
 * A picture with its place in time.
 *
 * @param frame the samples, a whole number of macroblocks wide and high; no margin is needed
 * @param time when it is shown, in any unit that is proportional to real time
 * @param motion the vectors that it was coded with
 */
public record TimedFrame(Frame frame, int time, MotionField motion) {}
