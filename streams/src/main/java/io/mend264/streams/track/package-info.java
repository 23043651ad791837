/** What an input holds besides its pictures: tracks, audio, display data and notes on damage. */
@NullMarked
package io.mend264.streams.track;

import org.jspecify.annotations.NullMarked;
