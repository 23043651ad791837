package io.mend264.streams.internal.seek;

import io.mend264.codec.NalUnit;
import java.util.List;

/**
 * A picture at which decoding can begin.
 *
 * @param picture its place in decoding order
 * @param decodeUs its decoding time
 * @param readyUs the time from which pictures are exact if decoding begins here
 * @param idr whether nothing after it refers to anything before
 * @param audioUs where the audio that lies before it in the file ends
 * @param parameterSets those that were sent up to here
 */
public record EntryPoint(
    int picture,
    long decodeUs,
    long readyUs,
    boolean idr,
    long audioUs,
    List<NalUnit> parameterSets) {}
