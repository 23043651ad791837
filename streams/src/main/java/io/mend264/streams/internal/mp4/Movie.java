package io.mend264.streams.internal.mp4;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.AvcConfig;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a movie box says about its first H.264 track. */
final class Movie {
  /** The fixed fields of a VisualSampleEntry, which its child boxes follow. */
  private static final int VISUAL_ENTRY_SIZE = 78;

  /**
   * What a track's fragments leave unsaid.
   *
   * @param description the sample description, from 1
   * @param duration of each sample
   * @param size of each sample
   */
  record Defaults(long description, long duration, long size) {}

  private final Box sampleTable;
  private final List<Box> descriptions;
  private final Map<Long, Defaults> defaults = new HashMap<>();
  private final long trackId;
  private final long timescale;
  private long firstShownTime;
  private double delaySeconds;

  private Movie(Box movie, Box track, List<Box> descriptions) throws IOException {
    this.descriptions = descriptions;
    sampleTable = track.find("mdia", "minf", "stbl");
    trackId = fieldAfterDates(track.find("tkhd"));
    timescale = fieldAfterDates(track.find("mdia", "mdhd"));
    readEdits(track.find("edts", "elst").fields(), fieldAfterDates(movie.find("mvhd")));
    for (Box box : movie.find("mvex").children()) {
      if (box.type().equals("trex")) {
        Fields fields = box.after(4).fields();
        defaults.put(fields.u32(), new Defaults(fields.u32(), fields.u32(), fields.u32()));
      }
    }
  }

  /** Returns null if no track can be made out; refuses a movie whose video is something else. */
  static @Nullable Movie parse(Box movie) throws IOException {
    String otherVideo = null;
    for (Box track : movie.children()) {
      List<Box> entries = track.find("mdia", "minf", "stbl", "stsd").after(8).children();
      if (entries.isEmpty()) {
        continue;
      }
      String codec = entries.get(0).type();
      if (codec.equals("encv") || codec.equals("drmi")) {
        throw Refusals.encrypted();
      }
      if (codec.startsWith("avc") || config(entries.get(0)).hasSps()) {
        return new Movie(movie, track, entries);
      }
      byte[] handler = track.find("mdia", "hdlr").bytes(12);
      if (otherVideo == null && Bytes.hasTag(handler, 8, handler.length, "vide")) {
        otherVideo = codec;
      }
    }
    if (otherVideo != null) {
      throw Refusals.otherCodec(codecName(otherVideo));
    }
    return null;
  }

  private static String codecName(String code) {
    return switch (code) {
      case "hvc1", "hev1", "dvh1", "dvhe" -> Refusals.H265;
      case "vvc1", "vvi1" -> "H.266 (VVC)";
      case "av01" -> "AV1";
      case "vp09" -> "VP9";
      case "mp4v" -> "MPEG-4 Part 2 or older";
      case "jpeg", "mjpa" -> "Motion JPEG";
      case "apch", "apcn", "apcs", "apco", "ap4h" -> "ProRes";
      default -> "of type '" + code + "'";
    };
  }

  private static AvcConfig config(Box entry) throws IOException {
    return AvcConfig.parse(entry.after(VISUAL_ENTRY_SIZE).find("avcC").bytes(AvcConfig.MAX_SIZE));
  }

  /** Reads the field that follows the creation and modification times of a header box. */
  private static long fieldAfterDates(Box header) throws IOException {
    Fields fields = header.fields();
    int timeSize = fields.timeSize();
    fields.read(timeSize);
    fields.read(timeSize);
    return fields.u32();
  }

  /** Only the start of an edit list is applied, as a shift in time; no picture is left out. */
  private void readEdits(Fields edits, long movieTimescale) throws IOException {
    int timeSize = edits.timeSize();
    edits.u32();
    while (edits.has(2 * timeSize + 4)) {
      long duration = edits.read(timeSize);
      long mediaTime = timeSize == 4 ? (int) edits.u32() : edits.read(8);
      edits.u32();
      if (mediaTime >= 0) {
        firstShownTime = mediaTime;
        return;
      }
      delaySeconds += (double) duration / Math.max(movieTimescale, 1);
    }
  }

  long trackId() {
    return trackId;
  }

  SampleTable samples() throws IOException {
    return new SampleTable(sampleTable);
  }

  /** Returns the bytes of a sample description, counted from 1, or 0 if there is no such one. */
  long descriptionSize(long description) {
    boolean exists = description >= 1 && description <= descriptions.size();
    return exists ? descriptions.get((int) description - 1).size() : 0;
  }

  /** Returns the configuration in a sample description, counted from 1. */
  AvcConfig config(int description) throws IOException {
    return config(descriptions.get(description - 1));
  }

  Defaults defaults(long track) {
    return defaults.getOrDefault(track, new Defaults(1, 0, 0));
  }

  long timestampUs(long time) {
    return timescale == 0
        ? NalUnit.NO_TIMESTAMP
        : MediaClock.toMicroseconds(((double) time - firstShownTime) / timescale + delaySeconds);
  }
}
