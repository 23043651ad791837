package io.mend264.core;

/** Says that a concealment method threw, and which one. The cause is what it threw. */
public final class ConcealerException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String method;

  /** Names the method that threw {@code cause}. */
  public ConcealerException(String method, Throwable cause) {
    super("the method '" + method + "' failed: " + cause, cause);
    this.method = method;
  }

  /** Returns the name of the method. */
  public String method() {
    return method;
  }
}
