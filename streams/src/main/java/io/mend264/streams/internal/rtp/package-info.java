/** RTP (RFC 3550) with H.264 in it (RFC 6184): from packets in any order to NAL units. */
@NullMarked
package io.mend264.streams.internal.rtp;

import org.jspecify.annotations.NullMarked;
