package io.mend264.core.internal.spatial;

import org.jspecify.annotations.Nullable;

/**
 * Tells whether the incubating Vector API can be used. The first question may take some tens of
 * milliseconds, so it is best asked when a kernel has proved hot, and on a thread that can wait.
 */
public final class VectorApi {
  private static volatile @Nullable Runnable moduleLoader;

  private VectorApi() {}

  /** Lets a program add the module to its JVM when {@link #isPresent} is first asked. */
  public static void loadWith(Runnable loader) {
    moduleLoader = loader;
  }

  /** Returns whether the JVM has the module {@code jdk.incubator.vector}. */
  public static boolean isPresent() {
    return Answer.PRESENT;
  }

  private static final class Answer {
    static final boolean PRESENT = findClass();

    /** A module that was added after the JVM's start is not in the boot layer. */
    private static boolean findClass() {
      Runnable loader = moduleLoader;
      if (loader != null) {
        loader.run();
      }
      try {
        Class.forName("jdk.incubator.vector.VectorSpecies", false, Answer.class.getClassLoader());
        return true;
      } catch (ClassNotFoundException | LinkageError absent) {
        return false;
      }
    }
  }
}
