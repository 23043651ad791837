package io.mend264.tools.internal.common;

/** The arguments are wrong: the message is shown as one line, and the exit status is 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception whose message names the cause and the remedy. */
  public UsageException(String message) {
    super(message);
  }

  /** Creates an exception for a value that the library refused. */
  public UsageException(String option, IllegalArgumentException refusal) {
    super(option + ": " + refusal.getMessage(), refusal);
  }
}
