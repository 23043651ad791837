package io.mend264.streams.internal.audio;

import io.mend264.streams.track.TrackCodec;
import org.jspecify.annotations.Nullable;

/** The ways in which a stream of audio marks its frames. */
public enum Framing {
  /** AAC with ADTS headers. */
  ADTS,
  /** AAC in LATM with LOAS headers, as DVB and ISDB send it. */
  LATM,
  /** MPEG audio of any layer. */
  MPEG,
  /** AC-3 or E-AC-3. */
  DOLBY;

  /** Returns the header at an index that {@link FrameHeader#SIZE} bytes follow, or null. */
  @Nullable FrameHeader headerAt(byte[] data, int at) {
    return switch (this) {
      case ADTS -> FrameHeader.adts(data, at);
      case LATM -> FrameHeader.loas(data, at);
      case MPEG -> FrameHeader.mpeg(data, at);
      case DOLBY -> FrameHeader.dolby(data, at);
    };
  }

  /** Returns the framing of which the bytes begin with a header, or null. */
  public static @Nullable Framing at(byte[] data, int at, int end) {
    for (Framing framing : values()) {
      if (end - at >= FrameHeader.SIZE && framing.headerAt(data, at) != null) {
        return framing;
      }
    }
    return null;
  }

  /** Returns the framing that a codec has in every container, or null if it has none. */
  public static @Nullable Framing of(TrackCodec codec) {
    return switch (codec) {
      case MP2, MP3 -> MPEG;
      case AC3, EAC3 -> DOLBY;
      default -> null;
    };
  }

  /** Returns the size of the frame that begins at an index, or -1 if none begins there. */
  public int sizeAt(byte[] data, int at, int end) {
    FrameHeader header = end - at >= FrameHeader.SIZE ? headerAt(data, at) : null;
    return header == null ? -1 : header.size();
  }
}
