/**
 * The presets: directional interpolation and a blend of methods, weighted by small fitted networks.
 */
@NullMarked
package io.mend264.core.internal.preset;

import org.jspecify.annotations.NullMarked;
