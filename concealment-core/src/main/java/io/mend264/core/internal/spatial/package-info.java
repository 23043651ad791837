/** What the spatial methods share: the order of blocks, their windows and their settings. */
@NullMarked
package io.mend264.core.internal.spatial;

import org.jspecify.annotations.NullMarked;
