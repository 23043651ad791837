/** What all input formats share: buffered bytes and the demuxer contract. */
@NullMarked
package io.mend264.streams.internal.io;

import org.jspecify.annotations.NullMarked;
