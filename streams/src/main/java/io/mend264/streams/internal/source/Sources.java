package io.mend264.streams.internal.source;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.rtp.SessionDescription;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;

/** Opens whatever a user may name. Its samples have the times that the transport gave them. */
public final class Sources {
  private static final String RTP_SCHEME = "rtp:";
  private static final int USUAL_SILENCE_SECONDS = 5;

  private Sources() {}

  /** Opens a file. */
  public static SampleSource open(Path file) throws IOException {
    return DemuxedInput.open(ByteInput.open(file));
  }

  /** Opens a stream. */
  public static SampleSource open(InputStream stream) throws IOException {
    return DemuxedInput.open(new ByteInput(stream));
  }

  /** Opens a file, an address or an SDP file. */
  public static SampleSource open(String location) throws IOException {
    if (isAddress(location) || isDescription(path(location))) {
      return listen(location, Duration.ofSeconds(USUAL_SILENCE_SECONDS));
    }
    return open(path(location));
  }

  /** Listens on an address, or on the one in an SDP file. */
  public static SampleSource listen(String location, Duration silence) throws IOException {
    if (isAddress(location)) {
      return new LiveSource(SessionDescription.ofAddress(location), silence);
    }
    try (InputStream file = Files.newInputStream(path(location))) {
      byte[] text = file.readNBytes(SessionDescription.MAX_SIZE);
      return new LiveSource(SessionDescription.parse(text), silence);
    }
  }

  private static boolean isAddress(String location) {
    return location.regionMatches(true, 0, RTP_SCHEME, 0, RTP_SCHEME.length());
  }

  private static boolean isDescription(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > SessionDescription.MAX_SIZE) {
      return false;
    }
    byte[] bytes = Files.readAllBytes(file);
    // Every kind of video has two zeros in a row near its start, and no text has, even in UTF-16.
    return Bytes.indexOf(bytes, 0, bytes.length, "\0\0") < 0 && SessionDescription.looksLike(bytes);
  }

  private static Path path(String location) throws IOException {
    if (location.indexOf("://") > 1) {
      throw new UnusableStreamException(
          "cannot open " + location + "; the only network input is rtp://ADDRESS:PORT");
    }
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw new IOException(location + " is not a valid file name", e);
    }
  }
}
