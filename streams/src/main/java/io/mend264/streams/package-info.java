/**
 * The ways into the decoder: files, streams, live RTP, pushed bytes and JCodec's own interfaces.
 */
@NullMarked
package io.mend264.streams;

import org.jspecify.annotations.NullMarked;
