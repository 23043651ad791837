/**
 * Finding a time in a file, and reading on from there with the times of a reading from the start.
 */
@NullMarked
package io.mend264.streams.internal.seek;

import org.jspecify.annotations.NullMarked;
