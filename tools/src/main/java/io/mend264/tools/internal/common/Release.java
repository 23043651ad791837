package io.mend264.tools.internal.common;

import java.util.Objects;

/** The release that is running. */
public final class Release {
  private Release() {}

  /** Returns its number, which the jar's manifest gives. */
  public static String version() {
    return Objects.requireNonNullElse(
        Release.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
