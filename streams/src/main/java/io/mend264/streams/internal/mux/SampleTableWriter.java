package io.mend264.streams.internal.mux;

import io.mend264.streams.track.TrackCodec;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Writes the tables of one track's {@code stbl} box. */
final class SampleTableWriter {
  private final ByteWriter out;
  private final Mp4TrackIndex track;
  private final PacketIndex packets;
  private final int count;
  private final int plainBytes;
  final int timescale;

  SampleTableWriter(ByteWriter out, Mp4TrackIndex track) {
    this.out = out;
    this.track = track;
    packets = track.packets;
    count = packets.count();
    plainBytes = track.plainBytes();
    timescale = track.timescale();
  }

  /** Returns a time on the track's own clock, which starts with its first decoding time. */
  long mediaTime(long timeUs) {
    return Ticks.of(timeUs - packets.decodeUs(0), timescale);
  }

  private long decodeTime(int packet) {
    return mediaTime(packets.decodeUs(packet));
  }

  long duration() {
    return plainBytes > 0 ? samples(0, count) : decodeTime(count - 1) + lastDuration();
  }

  /** The durations add up to what is shown, though pictures are decoded early. */
  private long lastDuration() {
    long shown = mediaTime(packets.endUs()) - mediaTime(packets.startUs());
    return Math.max(1, Math.min(Integer.MAX_VALUE, shown - decodeTime(count - 1)));
  }

  private long samples(int from, int to) {
    long samples = 0;
    for (int packet = from; packet < to; packet++) {
      samples += plainBytes > 0 ? packets.size(packet) / plainBytes : 1;
    }
    return samples;
  }

  /** Writes all tables but the descriptions, with the data moved by {@code shift} bytes. */
  void write(long shift) {
    if (plainBytes > 0) {
      Boxes.table(out, "stts", () -> entry(samples(0, count), 1));
      Boxes.fullBox(out, "stsz", 0, 0, () -> out.u32(plainBytes).u32(samples(0, count)));
    } else {
      writeTimes();
      writeKeys();
      Boxes.fullBox(out, "stsz", 0, 0, this::writeSizes);
    }
    int[] starts = IntStream.range(0, count).filter(this::startsChunk).toArray();
    Boxes.table(out, "stsc", () -> writeChunkSizes(starts));
    boolean wide = packets.offset(count - 1) + shift > 0xffff_ffffL;
    Boxes.table(
        out,
        wide ? "co64" : "stco",
        () -> {
          for (int start : starts) {
            out.number(packets.offset(start) + shift, wide ? 8 : 4);
          }
          return starts.length;
        });
    writePreRoll();
  }

  private int entry(long first, long second) {
    out.u32(first).u32(second);
    return 1;
  }

  private void writeTimes() {
    writeRuns(
        "stts",
        packet ->
            (int)
                (packet == count - 1
                    ? lastDuration()
                    : decodeTime(packet + 1) - decodeTime(packet)));
    IntUnaryOperator delay =
        packet -> (int) (mediaTime(packets.presentationUs(packet)) - decodeTime(packet));
    if (IntStream.range(0, count).map(delay).anyMatch(ticks -> ticks != 0)) {
      writeRuns("ctts", delay);
    }
  }

  private void writeRuns(String type, IntUnaryOperator valueOf) {
    Boxes.table(
        out,
        type,
        () -> {
          int entries = 0;
          int start = 0;
          int value = valueOf.applyAsInt(0);
          for (int packet = 1; packet < count; packet++) {
            int next = valueOf.applyAsInt(packet);
            if (next != value) {
              entries += entry(packet - start, value);
              start = packet;
              value = next;
            }
          }
          return entries + entry(count - start, value);
        });
  }

  private void writeKeys() {
    int[] keys = IntStream.range(0, count).filter(packets::isKey).toArray();
    if (keys.length < count) {
      Boxes.table(
          out,
          "stss",
          () -> {
            for (int key : keys) {
              out.u32(key + 1);
            }
            return keys.length;
          });
    }
  }

  private void writeSizes() {
    out.u32(0).u32(count);
    for (int packet = 0; packet < count; packet++) {
      out.u32(packets.size(packet));
    }
  }

  private boolean startsChunk(int packet) {
    return packet % PacketIndex.PAGE == 0
        || packets.offset(packet) != packets.offset(packet - 1) + packets.size(packet - 1)
        || packets.description(packet) != packets.description(packet - 1);
  }

  private int writeChunkSizes(int[] starts) {
    int entries = 0;
    long samples = -1;
    int description = 0;
    for (int chunk = 0; chunk < starts.length; chunk++) {
      long size = samples(starts[chunk], chunk + 1 < starts.length ? starts[chunk + 1] : count);
      if (size != samples || packets.description(starts[chunk]) != description) {
        samples = size;
        description = packets.description(starts[chunk]);
        out.u32(chunk + 1).u32(samples).u32(description);
        entries++;
      }
    }
    return entries;
  }

  /** Without this group, Apple's players assume a delay of the encoder and ignore the edit's. */
  private void writePreRoll() {
    TrackCodec codec = track.track.codec();
    if (codec == TrackCodec.AAC || codec == TrackCodec.OPUS) {
      int frames = codec == TrackCodec.AAC ? 1 : 4;
      Boxes.fullBox(out, "sgpd", 1, 0, () -> out.text("roll").u32(2).u32(1).u16(-frames));
      Boxes.fullBox(out, "sbgp", 0, 0, () -> out.text("roll").u32(1).u32(count).u32(1));
    }
  }
}
