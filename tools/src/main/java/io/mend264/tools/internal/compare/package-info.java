/** The command that measures the quality of images and videos. */
@NullMarked
package io.mend264.tools.internal.compare;

import org.jspecify.annotations.NullMarked;
