/** MPEG transport and program streams (ITU-T H.222.0). */
@NullMarked
package io.mend264.streams.internal.mpeg;

import org.jspecify.annotations.NullMarked;
