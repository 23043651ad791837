package io.mend264.codec.internal.access;

import io.mend264.codec.DropReason;

/** Where a slice belongs. */
public sealed interface Placement {
  /** The answers that need no further word. */
  enum Step implements Placement {
    /** The slice is part of the open picture. */
    JOIN,
    /** The slice begins a picture, so any open one has ended. */
    BEGIN,
    /** It is a redundant slice whose macroblocks have arrived already. */
    SPARE,
    /** The next slice is needed to tell. */
    PENDING
  }

  /** The slice belongs nowhere. */
  record Drop(DropReason reason) implements Placement {}
}
