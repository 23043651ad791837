/** Makes damaged streams for experiments: an encoder with slice groups, and lossy networks. */
@NullMarked
package io.mend264.streams.simulation;

import org.jspecify.annotations.NullMarked;
