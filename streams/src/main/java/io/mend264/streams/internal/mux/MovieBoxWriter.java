package io.mend264.streams.internal.mux;

import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.DisplayData.Edit;
import io.mend264.streams.track.MediaTrack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Writes an MP4 file's index, the {@code moov} box. The first track is the video. */
final class MovieBoxWriter {
  private static final long SECONDS_FROM_1904_TO_1970 = 2_082_844_800L;
  private static final int ONE = 0x10000;
  private static final int ENABLED = 1;
  private static final int IN_MOVIE = 2;
  private static final long EMPTY = -1;

  /** An entry of an edit list; its length is on the movie's clock. */
  private record Segment(long length, long mediaTime) {}

  private final ByteWriter out = new ByteWriter();
  private final Presentation presentation;
  private final DisplayData display;
  private final List<Mp4TrackIndex> tracks;
  private final boolean quickTime;
  private final int timescale;
  private final List<Edit> shown;
  private final long created;

  MovieBoxWriter(Presentation presentation, List<Mp4TrackIndex> tracks, boolean quickTime) {
    this.presentation = presentation;
    this.tracks = tracks.stream().filter(track -> track.packets.count() > 0).toList();
    this.quickTime = quickTime;
    display = presentation.display();
    timescale = tracks.get(0).timescale();
    PacketIndex video = tracks.get(0).packets;
    long videoEndUs = video.endUs();
    List<Edit> edits = display.edits().stream().filter(e -> e.startUs() < videoEndUs).toList();
    shown = edits.isEmpty() ? List.of(new Edit(originUs(), Long.MAX_VALUE / 4)) : edits;
    created =
        display
            .creationTime()
            .map(time -> Math.max(0, time.getEpochSecond() + SECONDS_FROM_1904_TO_1970))
            .orElse(0L);
  }

  /** The movie starts with its earliest track, but audio before time 0 stays hidden. */
  private long originUs() {
    long originUs = tracks.get(0).packets.startUs();
    for (Mp4TrackIndex track : tracks) {
      originUs = Math.min(originUs, Math.max(0, track.packets.startUs()));
    }
    return originUs;
  }

  /** Returns the box, for data that lies {@code shift} bytes later than where it was written. */
  byte[] write(long shift) {
    Boxes.box(
        out,
        "moov",
        () -> {
          writeHeader();
          for (int i = 0; i < tracks.size(); i++) {
            int number = i + 1;
            Boxes.box(out, "trak", () -> writeTrack(tracks.get(number - 1), number, shift));
          }
        });
    return out.toArray();
  }

  private void writeHeader() {
    long duration = 0;
    for (Mp4TrackIndex track : tracks) {
      duration = Math.max(duration, lengthOf(segments(track, new SampleTableWriter(out, track))));
    }
    timedBox(
        "mvhd",
        0,
        new ByteWriter().u32(timescale),
        duration,
        () -> {
          out.u32(ONE).u16(0x100).zeros(10); // rate, volume
          writeMatrix(DisplayData.NONE, 0, 0);
          out.zeros(24).u32(tracks.size() + 1);
        });
  }

  /** Writes a header that starts with two dates, some fields and a duration. */
  private void timedBox(String type, int flags, ByteWriter fields, long duration, Runnable rest) {
    int version = created > 0xffff_ffffL ? 1 : Boxes.versionFor(duration);
    int bytes = 4 << version;
    Boxes.fullBox(
        out,
        type,
        version,
        flags,
        () -> {
          out.number(created, bytes).number(created, bytes).bytes(fields.view());
          out.number(duration, bytes);
          rest.run();
        });
  }

  private List<Segment> segments(Mp4TrackIndex track, SampleTableWriter tables) {
    List<Segment> segments = new ArrayList<>();
    long startUs = track.packets.startUs();
    long endUs = track.packets.endUs();
    long movieUs = 0;
    long reached = 0;
    for (Edit edit : shown) {
      long fromUs = Math.max(edit.startUs(), startUs);
      long toUs = Math.min(edit.startUs() + edit.durationUs(), endUs);
      if (fromUs < toUs) {
        long from = Ticks.of(movieUs + fromUs - edit.startUs(), timescale);
        if (from > reached) {
          segments.add(new Segment(from - reached, EMPTY));
        }
        reached = Math.max(from + 1, Ticks.of(movieUs + toUs - edit.startUs(), timescale));
        segments.add(new Segment(reached - from, tables.mediaTime(fromUs)));
      }
      movieUs += edit.durationUs();
    }
    return segments;
  }

  private static long lengthOf(List<Segment> segments) {
    return segments.stream().mapToLong(Segment::length).sum();
  }

  private void writeTrack(Mp4TrackIndex track, int number, long shift) {
    SampleTableWriter tables = new SampleTableWriter(out, track);
    List<Segment> segments = segments(track, tables);
    List<byte[]> entries =
        number > 1
            ? track.entries
            : presentation.descriptions().stream()
                .map(record -> SampleEntries.video(record, record.toBytes(), display, quickTime))
                .toList();
    writeTrackHeader(track, number, lengthOf(segments), entries.get(0));
    if (!segments.isEmpty()) {
      Boxes.box(out, "edts", () -> writeEdits(segments));
    }
    for (int other = 1; number == 1 && other < tracks.size(); other++) {
      if (tracks.get(other).handler().equals("tmcd")) {
        int timeCode = other + 1;
        Boxes.box(out, "tref", () -> Boxes.box(out, "tmcd", () -> out.u32(timeCode)));
        break;
      }
    }
    Boxes.box(
        out,
        "mdia",
        () -> {
          ByteWriter scale = new ByteWriter().u32(tables.timescale);
          timedBox("mdhd", 0, scale, tables.duration(), () -> writeLanguage(track.track));
          writeHandler(quickTime ? "mhlr" : "\0\0\0\0", track.handler());
          Boxes.box(out, "minf", () -> writeInformation(track, entries, tables, shift));
        });
  }

  /** Of several tracks of a kind, players start with the first. */
  private void writeTrackHeader(Mp4TrackIndex track, int number, long duration, byte[] entry) {
    MediaTrack.Kind kind = track.track.kind();
    boolean first =
        tracks.subList(0, number - 1).stream()
            .noneMatch(other -> other.track.kind() == kind && other.track.id() != track.track.id());
    boolean audio = kind == MediaTrack.Kind.AUDIO;
    timedBox(
        "tkhd",
        first || kind == MediaTrack.Kind.DATA ? ENABLED | IN_MOVIE : IN_MOVIE,
        new ByteWriter().u32(number).u32(0),
        duration,
        () -> {
          out.zeros(10).u16(audio ? 1 : 0).u16(audio ? 0x100 : 0).u16(0); // group, volume
          boolean sized = kind == MediaTrack.Kind.VIDEO && entry.length >= 36;
          long width = sized ? (long) ONE * ByteBuffer.wrap(entry).getChar(32) : 0;
          long height = sized ? (long) ONE * ByteBuffer.wrap(entry).getChar(34) : 0;
          if (number == 1) {
            DisplayData shape = presentation.descriptions().get(0).complete(display);
            width = Math.min(0x7fff_0000L, width * shape.pixelWidth() / shape.pixelHeight());
          }
          writeMatrix(number == 1 ? display : DisplayData.NONE, width, height);
          out.u32(width).u32(height);
        });
  }

  /** Maps (x, y) to (ax + cy, bx + dy), and moves the result back into view. */
  private void writeMatrix(DisplayData orientation, long width, long height) {
    int turns = orientation.rotationDegrees() / 90;
    int cosine = turns % 2 == 0 ? 1 - turns : 0;
    int sine = turns % 2 == 0 ? 0 : 2 - turns;
    int mirror = orientation.isMirrored() ? -1 : 1;
    int a = mirror * cosine;
    int b = mirror * sine;
    out.u32(a * (long) ONE).u32(b * (long) ONE).u32(0);
    out.u32(-sine * (long) ONE).u32(cosine * (long) ONE).u32(0);
    out.u32((a < 0 ? width : 0) + (sine > 0 ? height : 0));
    out.u32((b < 0 ? width : 0) + (cosine < 0 ? height : 0)).u32(1 << 30);
  }

  private void writeEdits(List<Segment> segments) {
    long latest = segments.stream().mapToLong(Segment::mediaTime).max().orElse(0);
    int version = Boxes.versionFor(Math.max(latest, lengthOf(segments)));
    Boxes.fullBox(
        out,
        "elst",
        version,
        0,
        () -> {
          out.u32(segments.size());
          for (Segment segment : segments) {
            out.number(segment.length, 4 << version).number(segment.mediaTime, 4 << version);
            out.u32(ONE);
          }
        });
  }

  private void writeLanguage(MediaTrack track) {
    int code = track.language().chars().reduce(0, (sum, letter) -> sum << 5 | letter - 0x60);
    out.u16(quickTime && track.language().equals("und") ? 0x7fff : code).u16(0);
  }

  private void writeHandler(String role, String type) {
    Boxes.fullBox(out, "hdlr", 0, 0, () -> out.text(role).text(type).zeros(13));
  }

  private void writeInformation(
      Mp4TrackIndex track, List<byte[]> entries, SampleTableWriter tables, long shift) {
    switch (track.handler()) {
      case "vide" -> Boxes.fullBox(out, "vmhd", 0, 1, () -> out.zeros(8));
      case "soun" -> Boxes.fullBox(out, "smhd", 0, 0, () -> out.zeros(4));
      case "subt" -> Boxes.fullBox(out, "sthd", 0, 0, () -> {});
      default -> Boxes.fullBox(out, "nmhd", 0, 0, () -> {});
    }
    if (quickTime) {
      writeHandler("dhlr", "url ");
    }
    Runnable inThisFile = () -> Boxes.fullBox(out.u32(1), "url ", 0, 1, () -> {});
    Boxes.box(out, "dinf", () -> Boxes.fullBox(out, "dref", 0, 0, inThisFile));
    Boxes.box(
        out,
        "stbl",
        () -> {
          Boxes.table(
              out,
              "stsd",
              () -> {
                entries.forEach(out::bytes);
                return entries.size();
              });
          tables.write(shift);
        });
  }
}
