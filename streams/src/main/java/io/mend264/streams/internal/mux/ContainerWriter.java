package io.mend264.streams.internal.mux;

import java.io.IOException;
import java.util.List;

/** Lays out packets, which come interleaved and with their final times, as one container does. */
interface ContainerWriter {
  /** Starts the file, with a look at the first seconds of each track. */
  void begin(List<TimedPacket> ahead) throws IOException;

  /** Adds a packet. */
  void write(TimedPacket packet) throws IOException;

  /** Completes the file. */
  void finish() throws IOException;

  /** Makes the best of what reached the disk, after a write has failed. */
  default void salvage() throws IOException {}

  /** Improves a complete file, which stays as it is if that fails. */
  default void afterClosing() {}
}
