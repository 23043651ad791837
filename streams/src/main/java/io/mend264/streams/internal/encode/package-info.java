/** A Baseline H.264 encoder with slice groups, and an MP4 writer on top of it. */
@NullMarked
package io.mend264.streams.internal.encode;

import org.jspecify.annotations.NullMarked;
