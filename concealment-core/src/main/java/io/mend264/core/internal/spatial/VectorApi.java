package io.mend264.core.internal.spatial;

/** Tells whether the incubating Vector API can be used. */
public final class VectorApi {
  private static final boolean PRESENT = findClass();

  private VectorApi() {}

  /** Returns whether the JVM has the module {@code jdk.incubator.vector}. */
  public static boolean isPresent() {
    return PRESENT;
  }

  /** A module that was added after the JVM's start is not in the boot layer. */
  private static boolean findClass() {
    try {
      Class.forName("jdk.incubator.vector.VectorSpecies", false, VectorApi.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }
}
