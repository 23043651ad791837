package io.mend264.streams.internal.io;

import java.io.IOException;

/** A demuxer whose units have positions, at which it can begin again. */
public interface RestartableDemuxer extends Demuxer {
  /** Moves a seekable input to the position of a unit, and forgets all that was half read. */
  void restartAt(long position) throws IOException;
}
