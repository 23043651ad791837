/** Planes, loss maps, concealment methods and quality metrics, independent of any codec. */
@NullMarked
package io.mend264.core;

import org.jspecify.annotations.NullMarked;
