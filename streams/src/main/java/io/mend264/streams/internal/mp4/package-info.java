/** MP4 and QuickTime files, plain or fragmented (ISO/IEC 14496-12 and 14496-15). */
@NullMarked
package io.mend264.streams.internal.mp4;

import org.jspecify.annotations.NullMarked;
