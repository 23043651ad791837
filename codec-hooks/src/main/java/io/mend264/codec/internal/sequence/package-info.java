/** The picture loop, which takes each unit through the stages in front of the decoder. */
@NullMarked
package io.mend264.codec.internal.sequence;

import org.jspecify.annotations.NullMarked;
