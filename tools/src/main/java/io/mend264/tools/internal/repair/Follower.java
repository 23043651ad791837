package io.mend264.tools.internal.repair;

import io.mend264.codec.DecodedPicture;
import io.mend264.streams.repair.RepairListener;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.StopSignal;

/** Joins a repair to the progress bar, to Ctrl-C and to the report's pictures. */
record Follower(Progress bar, StopSignal stop, Snapshots snapshots) implements RepairListener {
  @Override
  public void progress(double share, long pictures, long reencodedPictures) {
    stop.noteProgress();
    if (bar.isShown()) {
      bar.update(share, Messages.count(pictures, "picture") + ", " + reencodedPictures + " new");
    }
  }

  @Override
  public void reencoding(DecodedPicture picture, long timeUs) {
    stop.noteProgress();
    snapshots.offer(picture, timeUs);
  }

  @Override
  public boolean isCancelled() {
    return stop.isInterrupted();
  }
}
