package io.mend264.tools.internal.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells whether a person is reading a standard stream. Java has no test for one stream alone. */
public final class Terminal {
  private Terminal() {}

  /** Returns whether standard output is a terminal. */
  public static boolean isStandardOutput() {
    return isTerminal(1);
  }

  /** Returns whether standard error is a terminal that can redraw a line. */
  public static boolean isStandardError() {
    return !"dumb".equals(System.getenv("TERM")) && isTerminal(2);
  }

  /** The launcher lists the descriptors that are terminals; without it, only Linux can tell. */
  private static boolean isTerminal(int descriptor) {
    String told = System.getProperty("mend264.terminals");
    if (told != null) {
      return told.contains(Integer.toString(descriptor));
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return false;
    }
  }
}
