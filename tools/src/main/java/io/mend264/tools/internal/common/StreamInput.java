package io.mend264.tools.internal.common;

import io.mend264.codec.UnitUsage;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name an H.264 input; a picocli mixin. */
public final class StreamInput {
  private static final double MAX_IDLE_SECONDS = 86_400;
  private static final int FILE_TYPE_BITS = 0xf000;
  private static final int FIFO_TYPE = 0x1000;

  @Parameters(
      index = "0",
      paramLabel = "IN",
      description =
          "Raw H.264, MP4, MOV, Matroska, MPEG-TS or -PS, FLV, AVI or a capture, told apart by content;"
              + " - for standard input; rtsp://, rtp://, udp:// or an SDP file for a live stream.")
  String location;

  @Option(
      names = "--headers-from",
      paramLabel = "FILE",
      description = "Borrow the SPS and PPS of an intact recording made with the same settings.")
  @Nullable Path donor;

  @Option(
      names = "--idle",
      paramLabel = "SECONDS",
      description =
          "End a live stream after this much silence (default: 5; 120 for RTSP, which reconnects meanwhile).")
  @Nullable Double idleSeconds;

  /** Returns the error for an input that ended without a picture. */
  public static UnusableStreamException noPictures() {
    return new UnusableStreamException(
        "the input holds no picture that can be decoded; check that it is H.264 and complete");
  }

  /** Returns the input as the user wrote it, but without any password. */
  public String location() {
    return Passwords.hide(location);
  }

  /** Returns what was wrong with this input so far, apart from its pictures' losses. */
  public Findings findings(UnitSource source, UnitUsage usage) {
    return Findings.of(source.notes(), usage, donor);
  }

  /** Returns the same for a reader of this input. */
  public Findings findings(VideoReader reader) {
    return findings(reader.source(), reader.usage());
  }

  /** Returns the words of a refusal, which name the donor as a likely cause if there is one. */
  public String explain(UnusableStreamException refusal) {
    String cause = String.valueOf(refusal.getMessage());
    return donor == null || cause.contains("--headers-from")
        ? cause
        : cause + ", and that the file of --headers-from was made with the same settings";
  }

  /** Throws unless {@code output} can be written and is neither the input nor the donor. */
  public void requireWritable(Path output) throws IOException {
    UserFiles.requireWritable(output, file(), donor);
  }

  /** Opens the input. */
  public UnitSource open() throws IOException {
    Path file = file();
    boolean standard = file != null && UserFiles.isStandardStream(file);
    if (file != null && !standard) {
      UserFiles.requireReadable(file);
    }
    if (donor != null) {
      UserFiles.requireReadable(donor);
    }
    UnitSource source;
    if (standard) {
      source = UnitSource.open(new StoppablePipe(new FileInputStream(FileDescriptor.in)));
    } else if (file != null && !Files.isRegularFile(file) && isPipe(file)) {
      source = UnitSource.open(new StoppablePipe(UserFiles.openInput(file)));
    } else {
      source = openNamed();
    }
    return donor == null ? source : source.withHeadersFrom(donor);
  }

  /** Tells the user if the source is live. Call it once Ctrl-C is being watched for. */
  public void announce(UnitSource source) {
    if (source.isLive()) {
      boolean connects = location.regionMatches(true, 0, "rtsp", 0, 4) && file() == null;
      System.err.println(
          (connects ? "Receiving " : "Listening on ") + location() + "; Ctrl-C ends the stream.");
    }
  }

  /** A disk or a card can be read like a file, and with seeking. */
  private static boolean isPipe(Path file) throws IOException {
    try {
      return ((Integer) Files.getAttribute(file, "unix:mode") & FILE_TYPE_BITS) == FIFO_TYPE;
    } catch (UnsupportedOperationException notUnix) {
      return false;
    }
  }

  private UnitSource openNamed() throws IOException {
    if (idleSeconds == null) {
      return UnitSource.open(location);
    }
    if (!(idleSeconds >= 0.001 && idleSeconds <= MAX_IDLE_SECONDS)) {
      throw new UsageException("--idle must be from 0.001 to 86400 seconds, not " + idleSeconds);
    }
    if (file() != null) {
      try (UnitSource source = UnitSource.open(location)) {
        if (!source.isLive()) {
          throw new UsageException("--idle is for a live stream; leave it out for " + location);
        }
      }
    }
    return UnitSource.listen(location, Duration.ofMillis(Math.round(idleSeconds * 1000)));
  }

  /** Returns these arguments with another input. */
  public StreamInput at(String otherLocation) {
    StreamInput other = new StreamInput();
    other.location = otherLocation;
    other.donor = donor;
    other.idleSeconds = idleSeconds;
    return other;
  }

  /** Returns the file of {@code --headers-from}, or null. */
  public @Nullable Path donor() {
    return donor;
  }

  /** Returns the input's path, or null for an address. */
  public @Nullable Path file() {
    try {
      return location.matches("[A-Za-z][A-Za-z0-9+]+://.*") ? null : Path.of(location);
    } catch (InvalidPathException e) {
      throw new UsageException("IN", e);
    }
  }
}
