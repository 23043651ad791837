package io.mend264.core;

import java.util.List;
import java.util.Map;

/**
 * A spatial concealment method: it fills the lost samples of one plane from the received ones.
 *
 * <p>An implementation must be safe to call from several threads at once, and must give the same
 * samples for the same input on any number of threads. One that is registered for {@link
 * java.util.ServiceLoader} is available under its name in every command.
 */
public interface Concealer {
  /** Returns the name that selects this method, such as {@code xfse}. */
  String name();

  /**
   * Writes every lost sample of {@code plane} and no other. On entry, lost samples hold arbitrary
   * values. The mask may mark the whole plane as lost. Neither argument may be kept after the call.
   */
  void conceal(Plane plane, LossMask lost, Workers workers);

  /** Returns where the method comes from, such as a paper's author and year. */
  default String source() {
    return getClass().getName();
  }

  /** Returns the adjustable parameters with their current values. */
  default List<Parameter> parameters() {
    return List.of();
  }

  /**
   * Returns this method with some parameters changed.
   *
   * @throws IllegalArgumentException naming the parameter, if it is unknown or out of range
   */
  default Concealer with(Map<String, String> values) {
    if (!values.isEmpty()) {
      throw new IllegalArgumentException(name() + " has no parameters");
    }
    return this;
  }

  /**
   * One adjustable setting of a method.
   *
   * @param name the key that {@link #with} takes
   * @param value the current value, as {@link #with} would take it
   * @param description what it means and which values are allowed
   */
  record Parameter(String name, String value, String description) {}
}
