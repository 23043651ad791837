package io.mend264.streams.repair;

/**
 * A run of pictures that were re-encoded. Times count from the recording's first picture.
 *
 * @param startUs when its first picture is shown
 * @param endUs when its last picture ends
 * @param pictures how many pictures it has, those that only depend on damaged ones included
 * @param damagedPictures how many of them arrived in part or with faults
 * @param missingPictures how many of them did not arrive at all
 * @param sourceBytes the size of the slices that it replaces, as far as they were usable
 * @param bytes the size of its new slices
 */
public record RepairedSpan(
    long startUs,
    long endUs,
    long pictures,
    long damagedPictures,
    long missingPictures,
    long sourceBytes,
    long bytes) {}
