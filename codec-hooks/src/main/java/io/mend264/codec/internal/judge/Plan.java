package io.mend264.codec.internal.judge;

import java.util.List;

/**
 * The pictures to make up for a verdict.
 *
 * @param pictures in decoding order
 * @param hidden how many of the first of them were shown already, under a damaged header
 * @param history the history with all of them
 */
public record Plan(List<PictureFacts> pictures, int hidden, History history) {}
