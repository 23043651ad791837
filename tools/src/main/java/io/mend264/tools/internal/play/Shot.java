package io.mend264.tools.internal.play;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.PictureType;
import io.mend264.codec.VideoFormat;
import io.mend264.streams.track.DisplayData;
import java.awt.image.BufferedImage;

/**
 * A picture that is ready for the screen. Nothing in it changes once it is made.
 *
 * @param timeUs its timestamp
 * @param image its pixels, deinterlaced but not yet turned
 * @param display how to turn and stretch them
 * @param type its type
 * @param format its sequence's parameters
 * @param damage what it lost
 * @param options what it was decoded with
 */
record Shot(
    long timeUs,
    BufferedImage image,
    DisplayData display,
    PictureType type,
    VideoFormat format,
    DamageReport damage,
    DecoderOptions options) {}
