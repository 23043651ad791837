package io.mend264.tools.internal.encode;

import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The outputs of the commands that write an Annex B stream and perhaps a file beside it. */
public final class Outputs {
  private Outputs() {}

  /** Throws unless both can be written, and neither is the other or an input. */
  public static void check(Path stream, @Nullable Path beside, @Nullable Path... inputs)
      throws IOException {
    if (UserFiles.extension(stream).matches("mp4|mov|mkv|ts|yuv|y4m")) {
      throw new UsageException("the output is a bare H.264 stream; end its name in .264");
    }
    for (Path output : new Path[] {stream, beside}) {
      if (output != null && !UserFiles.isStandardStream(output)) {
        UserFiles.requireWritable(output, inputs);
      }
    }
    if (beside != null) {
      UserFiles.requireDistinct(stream, beside);
    }
  }

  /** Returns the file that a value such as {@code trace:FILE} names, or null. */
  public static @Nullable Path fileIn(String value) {
    String[] parts = value.split(":", 2);
    boolean named = parts.length == 2 && parts[0].strip().matches("(?i)trace|map");
    return named ? Path.of(parts[1].strip()) : null;
  }

  /** Opens a file, or standard output for {@code -}. */
  public static OutputStream open(Path output) throws IOException {
    return new BufferedOutputStream(
        UserFiles.isStandardStream(output)
            ? new FileOutputStream(FileDescriptor.out)
            : Files.newOutputStream(output));
  }
}
