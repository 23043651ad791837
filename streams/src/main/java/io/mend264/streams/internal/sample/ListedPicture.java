package io.mend264.streams.internal.sample;

/**
 * A picture as an index lists it.
 *
 * @param position what {@link SampleSource#restartAt} takes to read it
 * @param decodeUs its decoding time
 * @param presentationUs its presentation time
 * @param durationUs the step to the next decoding time, or 0
 * @param key whether decoding can begin with it
 */
public record ListedPicture(
    long position, long decodeUs, long presentationUs, long durationUs, boolean key) {}
