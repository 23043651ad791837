package io.mend264.codec.internal.output;

import io.mend264.codec.internal.syntax.Parameters;

/**
 * Where a picture stands in its stream, known before it is decoded.
 *
 * @param afterLoss whether the transport lost data shortly before the picture
 */
public record PictureFacts(
    Parameters parameters,
    boolean idr,
    boolean reference,
    int frameNum,
    int poc,
    long timestampUs,
    boolean afterLoss) {}
