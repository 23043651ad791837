package io.mend264.codec;

/**
 * The input cannot be decoded at all: it uses a feature outside this decoder's scope, exceeds a
 * limit, or holds no H.264 video. Damage never causes it. The message is one line that names the
 * cause and, where there is one, the remedy.
 */
public final class UnusableStreamException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception with a message fit to show to a user. */
  public UnusableStreamException(String message) {
    super(message);
  }
}
