/** Matroska files (RFC 9559). */
@NullMarked
package io.mend264.streams.internal.matroska;

import org.jspecify.annotations.NullMarked;
