/** Still images: their samples and their file formats. */
@NullMarked
package io.mend264.tools.internal.image;

import org.jspecify.annotations.NullMarked;
