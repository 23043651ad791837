package io.mend264.codec.internal.lookahead;

import org.jspecify.annotations.Nullable;

/**
 * A received picture, by which a scout's counts are set to the real decoder's.
 *
 * @param place where it is in the input
 * @param time its time in the real decoder
 * @param simulated its simulated losses, if losses are simulated
 */
record Landmark(Tape.Place place, long time, SharedSimulator.@Nullable Answer simulated) {}
