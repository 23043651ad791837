/** Tells inputs apart by their content and turns demuxers into unit sources. */
@NullMarked
package io.mend264.streams.internal.source;

import org.jspecify.annotations.NullMarked;
