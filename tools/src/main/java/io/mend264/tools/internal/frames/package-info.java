/** Frames and loss masks from whatever file a user names: raw video, images or a stream. */
@NullMarked
package io.mend264.tools.internal.frames;

import org.jspecify.annotations.NullMarked;
