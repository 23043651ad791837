package io.mend264.codec.internal.syntax;

/** A value that no valid stream holds. Damage is ordinary input, so this has no stack trace. */
public final class SyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception that says what was wrong. */
  public SyntaxException(String fault) {
    super(fault, null, false, false);
  }

  /** Returns {@code value} if it is within the bounds, which are inclusive. */
  public static int check(String name, int value, int min, int max) {
    if (value < min || value > max) {
      throw outOfRange(name, value);
    }
    return value;
  }

  private static SyntaxException outOfRange(String name, int value) {
    return new SyntaxException(name + " is out of range: " + value);
  }
}
