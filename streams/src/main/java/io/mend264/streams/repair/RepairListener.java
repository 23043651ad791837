package io.mend264.streams.repair;

import io.mend264.codec.DecodedPicture;

/** Follows a repair, on the thread that runs it. What a method throws ends the repair. */
public interface RepairListener {
  /**
   * Is called after each few pictures.
   *
   * @param share how much of the input is done, from 0 to 1, or NaN if its size is not known
   * @param pictures how many pictures have been written
   * @param reencodedPictures how many of those were re-encoded
   */
  default void progress(double share, long pictures, long reencodedPictures) {}

  /**
   * Is called with each picture that is re-encoded, in display order.
   *
   * @param picture the concealed picture, which is valid only during the call
   * @param timeUs when it is shown, counted from the recording's first picture
   */
  default void reencoding(DecodedPicture picture, long timeUs) {}

  /** Returns whether to give up; the repair then throws and leaves no output. */
  default boolean isCancelled() {
    return false;
  }
}
