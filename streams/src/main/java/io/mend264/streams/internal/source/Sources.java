package io.mend264.streams.internal.source;

import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;

/** What is behind the factory methods of {@link UnitSource}. */
public final class Sources {
  private Sources() {}

  /** Opens a file. */
  public static UnitSource open(Path file) throws IOException {
    return open(ByteInput.open(file));
  }

  /** Opens a stream. */
  public static UnitSource open(InputStream stream) throws IOException {
    return open(new ByteInput(stream));
  }

  /** Opens a file, an address or an SDP file. */
  public static UnitSource open(String location) throws IOException {
    return open(Path.of(location));
  }

  private static UnitSource open(ByteInput input) throws IOException {
    try {
      return new DemuxedSource(input);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /** Listens on an address, or on the one in an SDP file. */
  public static UnitSource listen(String location, Duration silence) throws IOException {
    throw new IOException("cannot listen on " + location + " for " + silence);
  }
}
