package io.mend264.tools.internal.common;

import io.mend264.core.internal.spatial.VectorApi;

/**
 * Adds the Vector API's module to the running JVM. With {@code --add-modules}, the JVM prints a
 * notice on standard error that no option silences, and builds its module graph anew before the
 * program starts. This way is silent, and a job too short for vector kernels never pays for it.
 *
 * <p>It uses the entry point through which the JVM adds modules for agents, which the jar's
 * manifest exports. Where that fails, the scalar kernels give the same output more slowly.
 */
public final class VectorModule implements Runnable {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Has the module loaded on first need, unless the property {@code mend264.vector} is false. */
  public static void offer() {
    if (!"false".equals(System.getProperty("mend264.vector"))) {
      VectorApi.loadWith(new VectorModule());
    }
  }

  /** Starts loading the module beside the caller's work, for a command that is sure to need it. */
  public static void preload() {
    Thread thread = new Thread(VectorApi::isPresent, "mend264-vector-module");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException unavailable) {
      if (System.getenv("MEND264_DEBUG") != null) {
        Messages.warn("the Vector API is not used (" + unavailable + ")");
      }
    }
  }
}
