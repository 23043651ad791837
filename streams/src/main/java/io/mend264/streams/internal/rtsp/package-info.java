/** An RTSP 1.0 client (RFC 2326) that plays one stream, from the one address that it is given. */
@NullMarked
package io.mend264.streams.internal.rtsp;

import org.jspecify.annotations.NullMarked;
