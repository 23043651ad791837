package io.mend264.streams.repair;

/**
 * A run of pictures that are damaged, or depend on damaged ones, and were repaired. Times count
 * from the recording's first picture.
 *
 * @param startUs when its first picture is shown
 * @param endUs when its last picture ends
 * @param pictures how many pictures it has
 * @param reencodedPictures how many of them were re-encoded; the rest are copies that now predict
 *     from repaired pictures, and were checked against the concealed video
 * @param damagedPictures how many of them arrived in part or with faults
 * @param missingPictures how many of them did not arrive at all
 * @param sourceBytes the size of the slices that it replaces, as far as they were usable
 * @param bytes the size of its slices in the output
 */
public record RepairedSpan(
    long startUs,
    long endUs,
    long pictures,
    long reencodedPictures,
    long damagedPictures,
    long missingPictures,
    long sourceBytes,
    long bytes) {}
