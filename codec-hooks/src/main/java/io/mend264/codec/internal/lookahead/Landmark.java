package io.mend264.codec.internal.lookahead;

/**
 * A received picture, by which a scout's clock is set to the decoder's.
 *
 * @param place where it is in the input
 * @param time its time in the decoder
 */
record Landmark(Tape.Place place, long time) {}
