package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a movie box says: its first H.264 track, its other tracks, and its fragments' defaults. */
final class Movie {
  /** The fixed fields of a VisualSampleEntry, which its child boxes follow. */
  static final int VISUAL_ENTRY_SIZE = 78;

  private static final int MAX_TRACKS = 64;

  /**
   * What a track's fragments leave unsaid.
   *
   * @param description the sample description, from 1
   * @param duration of each sample
   * @param size of each sample
   * @param flags of each sample
   */
  record Defaults(long description, long duration, long size, long flags) {}

  final Box box;
  final MovieTrack video;
  final List<MovieTrack> others;
  private final Map<Long, Defaults> defaults = new HashMap<>();

  private Movie(Box movie, MovieTrack video, List<MovieTrack> others) throws IOException {
    this.box = movie;
    this.video = video;
    this.others = others;
    for (Box child : movie.find("mvex").children()) {
      if (child.type().equals("trex")) {
        Fields fields = child.after(4).fields();
        defaults.put(
            fields.u32(), new Defaults(fields.u32(), fields.u32(), fields.u32(), fields.u32()));
      }
    }
  }

  /** Returns null if no track can be made out; refuses a movie whose video is something else. */
  static @Nullable Movie parse(Box movie) throws IOException {
    long timescale = MovieTrack.fieldAfterDates(movie.find("mvhd"));
    Map<Long, MovieTrack> others = new LinkedHashMap<>();
    MovieTrack video = null;
    for (Box child : movie.children()) {
      MovieTrack track = others.size() < MAX_TRACKS ? new MovieTrack(child, timescale) : null;
      if (track == null || track.entries.isEmpty()) {
        continue;
      }
      String codec = track.entries.get(0).type();
      if (video == null && (codec.equals("encv") || codec.equals("drmi"))) {
        throw Refusals.encrypted();
      }
      if (video == null
          && (codec.startsWith("avc") || AvcConfig.parse(record(track, 1)).hasSps())) {
        video = track;
      } else {
        others.putIfAbsent(track.id, track);
      }
    }
    if (video != null) {
      others.remove(video.id);
      return new Movie(movie, video, List.copyOf(others.values()));
    }
    for (MovieTrack track : others.values()) {
      if (track.handler.equals("vide")) {
        throw Refusals.otherCodec(SampleDescription.name(track.entries.get(0).type()));
      }
    }
    return null;
  }

  /** Returns the AVCDecoderConfigurationRecord in a sample entry, counted from 1. */
  static byte[] record(MovieTrack track, int entry) throws IOException {
    return track
        .entries
        .get(entry - 1)
        .after(VISUAL_ENTRY_SIZE)
        .find("avcC")
        .bytes(AvcConfig.MAX_SIZE);
  }

  Defaults defaults(long track) {
    return defaults.getOrDefault(track, new Defaults(1, 0, 0, 0));
  }
}
