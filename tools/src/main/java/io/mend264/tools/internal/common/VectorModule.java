package io.mend264.tools.internal.common;

/**
 * Adds the Vector API's module to the running JVM. With {@code --add-modules}, the JVM prints a
 * notice on standard error that no option silences, and builds its module graph anew before the
 * program starts. This way is silent, and its work overlaps the rest of the start.
 *
 * <p>It uses the entry point through which the JVM adds modules for agents, which the jar's
 * manifest exports. Where that fails, the scalar kernels give the same output more slowly.
 */
public final class VectorModule implements Runnable {
  private static final String NAME = "jdk.incubator.vector";

  private final Thread loader = new Thread(this, "mend264-vector-module");

  private VectorModule() {}

  /** Starts loading the module, unless the property {@code mend264.vector} is {@code false}. */
  public static VectorModule startLoading() {
    VectorModule module = new VectorModule();
    if (!"false".equals(System.getProperty("mend264.vector"))) {
      module.loader.setDaemon(true);
      module.loader.start();
    }
    return module;
  }

  /** Waits until the module is there or is known to be missing. Call it before any kernel runs. */
  public void await() {
    try {
      loader.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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
