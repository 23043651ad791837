package io.mend264.streams.internal.mux;

import io.mend264.streams.track.MediaTrack;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of file that a {@link Muxer} writes. */
public enum Container {
  /** MP4. */
  MP4("mp4", "m4v"),
  /** QuickTime. */
  MOV("mov"),
  /** Matroska. */
  MATROSKA("mkv"),
  /** An MPEG transport stream. */
  MPEG_TS("ts"),
  /** A raw H.264 byte stream, which has neither times nor other tracks. */
  ANNEX_B("264", "h264");

  private final String extension;
  private final String otherExtension;

  Container(String extension) {
    this(extension, extension);
  }

  Container(String extension, String otherExtension) {
    this.extension = extension;
    this.otherExtension = otherExtension;
  }

  /** Returns the container that an extension without its dot stands for, in any letter case. */
  public static Optional<Container> of(String extension) {
    String wanted = extension.toLowerCase(Locale.ROOT);
    return Stream.of(values())
        .filter(each -> each.extension.equals(wanted) || each.otherExtension.equals(wanted))
        .findFirst();
  }

  /** Returns the containers that can hold a track beside the video. */
  public static List<Container> holding(MediaTrack track) {
    return Stream.of(values()).filter(container -> container.holds(track)).toList();
  }

  /** Returns the usual extension, without its dot. */
  public String extension() {
    return extension;
  }

  /** Returns whether this container can hold a track beside the video. */
  public boolean holds(MediaTrack track) {
    return switch (this) {
      case MP4, MOV -> SampleEntries.canDescribe(track);
      case MATROSKA -> MatroskaTrackEntries.codecId(track) != null;
      case MPEG_TS -> ElementaryStream.canCarry(track);
      case ANNEX_B -> false;
    };
  }
}
