/** H.264 without a container: start codes, length prefixes and recorders' headers. */
@NullMarked
package io.mend264.streams.internal.raw;

import org.jspecify.annotations.NullMarked;
