package io.mend264.streams.internal.source;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.rtp.LiveInput;
import io.mend264.streams.internal.rtp.SessionDescription;
import io.mend264.streams.internal.rtsp.RtspAddress;
import io.mend264.streams.internal.rtsp.RtspClient;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;

/** Opens whatever a user may name. Its samples have the times that the transport gave them. */
public final class Sources {
  private static final Pattern ADDRESS = Pattern.compile("(?i)(rtp|udp):");
  private static final int USUAL_SILENCE_SECONDS = 5;

  /** Long enough for a camera to restart. */
  private static final int USUAL_RTSP_PATIENCE_SECONDS = 120;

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
    if (RtspAddress.matches(location)) {
      return listen(location, Duration.ofSeconds(USUAL_RTSP_PATIENCE_SECONDS));
    }
    if (isAddress(location) || isDescription(path(location))) {
      return listen(location, Duration.ofSeconds(USUAL_SILENCE_SECONDS));
    }
    return open(path(location));
  }

  /** Listens on an address, or on the one in an SDP file. */
  public static SampleSource listen(String location, Duration silence) throws IOException {
    if (RtspAddress.matches(location)) {
      return RtspClient.open(location, silence);
    }
    if (isAddress(location)) {
      return LiveInput.listen(SessionDescription.ofAddress(location), silence);
    }
    try (InputStream file = Files.newInputStream(path(location))) {
      byte[] text = file.readNBytes(SessionDescription.MAX_SIZE);
      return LiveInput.listen(SessionDescription.parse(text), silence);
    }
  }

  private static boolean isAddress(String location) {
    return ADDRESS.matcher(location).lookingAt();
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
          "cannot open an address that begins with "
              + location.substring(0, location.indexOf("://"))
              + "://; the network inputs are rtsp://, rtp://ADDRESS:PORT and udp://ADDRESS:PORT");
    }
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw new IOException(location + " is not a valid file name", e);
    }
  }
}
