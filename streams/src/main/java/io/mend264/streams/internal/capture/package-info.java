/** Files of recorded packets: pcap, pcapng and the reference software's RTP dump. */
@NullMarked
package io.mend264.streams.internal.capture;

import org.jspecify.annotations.NullMarked;
