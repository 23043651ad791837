package io.mend264.codec.internal.judge;

/**
 * Two pictures that follow each other in display order.
 *
 * @param continues whether their order counts belong to one sequence
 * @param lastWord whether no later picture can bear on them, since their sequence has ended
 * @param undamaged whether no picture so far was damaged
 * @param sinceOrderHole how many pictures were shown since the order counts last showed a hole
 */
public record ShownPair(
    PictureFacts before,
    PictureFacts after,
    boolean continues,
    boolean lastWord,
    boolean undamaged,
    int sinceOrderHole) {}
