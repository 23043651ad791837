/** The concealing H.264 decoder: NAL units in, pictures and damage reports out. */
@NullMarked
package io.mend264.codec;

import org.jspecify.annotations.NullMarked;
