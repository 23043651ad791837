/** The bench command: decoding speed beside stock JCodec and FFmpeg. */
@NullMarked
package io.mend264.tools.internal.bench;

import org.jspecify.annotations.NullMarked;
