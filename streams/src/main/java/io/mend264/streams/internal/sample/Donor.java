package io.mend264.streams.internal.sample;

import io.mend264.codec.NalUnit;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an intact recording lends to one from the same camera that has lost its headers.
 *
 * @param parameterSets its first SPS and PPS units
 * @param rate its picture rate, if it has timestamps
 * @param display its display data, without edits and creation time
 * @param tracks its tracks
 * @param firstSamples the first few of each of its tracks, in the order read and with the
 *     container's times, from which a reader learns how the camera lays out a recording
 */
public record Donor(
    List<NalUnit> parameterSets,
    @Nullable PictureRate rate,
    DisplayData display,
    List<MediaTrack> tracks,
    List<MediaSample> firstSamples) {}
