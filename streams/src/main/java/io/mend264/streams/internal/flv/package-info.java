/** Flash Video, as recorders of live streams write it. */
@NullMarked
package io.mend264.streams.internal.flv;

import org.jspecify.annotations.NullMarked;
