package io.mend264.streams.internal.io;

import io.mend264.codec.UnusableStreamException;

/** The messages with which inputs are refused. */
public final class Refusals {
  /** The name of H.264's successor, which is the usual surprise under a .264 extension. */
  public static final String H265 = "H.265 (HEVC)";

  private Refusals() {}

  /** Refuses video in another codec, whose name may come from the input itself. */
  public static UnusableStreamException otherCodec(String name) {
    return new UnusableStreamException(
        "the video is "
            + name.replaceAll("[^ -~]", "?")
            + ", not H.264; open it with a decoder for that format");
  }

  /** Refuses a container without video. */
  public static UnusableStreamException noVideo(String container) {
    return new UnusableStreamException(
        "the " + container + " holds no H.264 video; check that it is the right file");
  }

  /** Refuses video that needs a key. */
  public static UnusableStreamException encrypted() {
    return new UnusableStreamException("the video is encrypted; decrypt it first");
  }
}
