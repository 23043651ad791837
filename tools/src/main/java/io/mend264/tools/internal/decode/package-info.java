/** The command that decodes and repairs a video. */
@NullMarked
package io.mend264.tools.internal.decode;

import org.jspecify.annotations.NullMarked;
