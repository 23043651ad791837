package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.internal.mux.TimedPacket.VideoPacket;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes Matroska files, with times in milliseconds. The header has room to spare, and is written
 * again when a track appears and at the end; a file that is cut off at any point plays.
 */
final class MatroskaMuxer implements ContainerWriter {
  private static final int EBML = 0x1a45dfa3;
  private static final int DOC_TYPE = 0x4282;
  private static final int DOC_TYPE_VERSION = 0x4287;
  private static final int DOC_TYPE_READ_VERSION = 0x4285;
  private static final int SEGMENT = 0x18538067;
  private static final int SEEK_HEAD = 0x114d9b74;
  private static final int SEEK = 0x4dbb;
  private static final int SEEK_ID = 0x53ab;
  private static final int SEEK_POSITION = 0x53ac;
  private static final int INFO = 0x1549a966;
  private static final int TIMESTAMP_SCALE = 0x2ad7b1;
  private static final int DURATION = 0x4489;
  private static final int DATE = 0x4461;
  private static final int MUXING_APP = 0x4d80;
  private static final int WRITING_APP = 0x5741;
  private static final int TRACKS = 0x1654ae6b;
  private static final int CLUSTER = 0x1f43b675;
  private static final int TIMESTAMP = 0xe7;
  private static final int SIMPLE_BLOCK = 0xa3;
  private static final int BLOCK_GROUP = 0xa0;
  private static final int BLOCK = 0xa1;
  private static final int BLOCK_DURATION = 0x9b;
  private static final int CUES = 0x1c53bb6b;
  private static final int CUE_POINT = 0xbb;
  private static final int CUE_TIME = 0xb3;
  private static final int CUE_POSITIONS = 0xb7;
  private static final int CUE_TRACK = 0xf7;
  private static final int CUE_CLUSTER = 0xf1;

  private static final long UNKNOWN_SIZE = (1L << 56) - 1;
  private static final Instant EPOCH = Instant.parse("2001-01-01T00:00:00Z");
  private static final int SPARE_BYTES = 1024;
  private static final int LEAST_PADDING = 9;
  private static final int MOST_TRACKS = 126;
  private static final int CLUSTER_BYTES = 4 << 20;
  private static final int CLUSTER_MS = 2000;

  /** Audio that starts no more than this before time 0 is an encoder's delay. */
  private static final long LONGEST_DELAY_US = 200_000;

  private record Entry(int number, MediaTrack track, long delayUs) {}

  private final OutputFile file;
  private final Presentation presentation;
  private final Map<Coding, Entry> entries = new LinkedHashMap<>();
  private final ByteWriter cluster = new ByteWriter();
  private final ByteWriter cues = new ByteWriter();
  private final LongSummaryStatistics steps = new LongSummaryStatistics();
  private long segmentStart;
  private int headerBytes;
  private long originUs = Long.MAX_VALUE;
  private long endUs;
  private long clusterMs;
  private long lastDecodeUs = Long.MIN_VALUE;
  private long cuesPosition;

  MatroskaMuxer(OutputFile file, Presentation presentation) {
    this.file = file;
    this.presentation = presentation;
  }

  @Override
  public void begin(List<TimedPacket> ahead) throws IOException {
    for (TimedPacket packet : ahead) {
      long delayUs = 0;
      if (packet instanceof SamplePacket sample && entries.size() < MOST_TRACKS - 1) {
        delayUs = entries.computeIfAbsent(Coding.of(sample.track()), c -> entryFor(sample)).delayUs;
      }
      originUs = Math.min(originUs, packet.presentationUs() + delayUs);
    }
    endUs = originUs;
    ByteWriter out = new ByteWriter();
    Ebml.master(
        out,
        EBML,
        header -> {
          Ebml.text(header, DOC_TYPE, "matroska");
          Ebml.unsigned(header, DOC_TYPE_VERSION, 4);
          Ebml.unsigned(header, DOC_TYPE_READ_VERSION, 2);
        });
    out.u32(SEGMENT).u8(1).number(UNKNOWN_SIZE, 7);
    segmentStart = out.size();
    ByteWriter header = header(false);
    headerBytes = header.size() + SPARE_BYTES;
    Ebml.pad(out.bytes(header.view()), SPARE_BYTES);
    file.write(out.view());
  }

  private Entry entryFor(SamplePacket first) {
    MediaTrack track = first.track();
    OpusSetup opus = track.codec() == TrackCodec.OPUS ? OpusSetup.of(track) : null;
    long earlyUs = -first.presentationUs();
    long delayUs = 0;
    if (opus != null) {
      delayUs = Ticks.toUs(opus.preSkip(), OpusSetup.RATE);
    } else if (track.kind() == MediaTrack.Kind.AUDIO && earlyUs <= LONGEST_DELAY_US) {
      delayUs = Math.max(0, earlyUs);
    }
    return new Entry(entries.size() + 2, track, delayUs);
  }

  /** Returns the pictures' period if every step keeps to it within 1 ms, and otherwise 0. */
  private long steadyPeriodNs() {
    boolean steady = steps.getCount() > 0 && steps.getMax() - steps.getMin() <= 1000;
    return steady ? Ticks.scale(steps.getSum(), 1000, steps.getCount()) : 0;
  }

  private ByteWriter header(boolean complete) {
    ByteWriter out = new ByteWriter();
    if (cuesPosition > 0) {
      Ebml.master(
          out,
          SEEK_HEAD,
          head ->
              Ebml.master(
                  head,
                  SEEK,
                  seek -> {
                    Ebml.unsigned(seek, SEEK_ID, CUES);
                    Ebml.unsigned(seek, SEEK_POSITION, cuesPosition);
                  }));
    }
    Ebml.master(out, INFO, info -> writeInfo(info, complete));
    Ebml.master(out, TRACKS, this::writeTracks);
    return out;
  }

  private void writeInfo(ByteWriter out, boolean complete) {
    Ebml.unsigned(out, TIMESTAMP_SCALE, 1_000_000);
    Ebml.text(out, MUXING_APP, "mend264");
    Ebml.text(out, WRITING_APP, "mend264");
    if (complete) {
      Ebml.real(out, DURATION, Math.max(1, endUs - originUs) / 1000.0);
    }
    presentation
        .display()
        .creationTime()
        .map(time -> Duration.between(EPOCH, time))
        .filter(age -> age.abs().toDays() < 100_000) // what nanoseconds can count
        .ifPresent(age -> Ebml.wide(out, DATE, age.toNanos()));
  }

  private void writeTracks(ByteWriter out) {
    MatroskaTrackEntries.writeVideo(out, presentation, steadyPeriodNs());
    Set<MediaTrack.Kind> kinds = new HashSet<>();
    for (Entry entry : entries.values()) {
      boolean first = kinds.add(entry.track.kind());
      MatroskaTrackEntries.write(out, entry.number, entry.track, entry.delayUs, first);
    }
  }

  /** Returns whether the header, and a margin, still fit. */
  private boolean rewriteHeader(boolean complete, int margin) throws IOException {
    ByteWriter header = header(complete);
    int spare = headerBytes - header.size();
    if (spare < LEAST_PADDING + margin) {
      return false;
    }
    Ebml.pad(header, spare);
    file.patch(segmentStart, header.view());
    return true;
  }

  @Override
  public void write(TimedPacket packet) throws IOException {
    if (packet instanceof VideoPacket picture) {
      if (lastDecodeUs != Long.MIN_VALUE) {
        steps.accept(picture.decodeUs() - lastDecodeUs);
      }
      lastDecodeUs = picture.decodeUs();
      long timeMs = place(picture, 0);
      startBlock(SIMPLE_BLOCK, 1, timeMs, picture);
      for (NalUnit unit : picture.units()) {
        cluster.u32(unit.size()).bytes(unit.bytes());
      }
    } else if (packet instanceof SamplePacket sample) {
      Entry entry = entryOf(sample);
      if (entry != null) {
        write(entry, sample);
      }
    }
  }

  private @Nullable Entry entryOf(SamplePacket sample) throws IOException {
    Coding coding = Coding.of(sample.track());
    if (!entries.containsKey(coding)) {
      entries.put(coding, entryFor(sample));
      if (entries.size() >= MOST_TRACKS || !rewriteHeader(false, SPARE_BYTES / 4)) {
        entries.remove(coding);
        presentation.warn(
            "Part of " + sample.track() + " starts too late for a .mkv file; .mp4 can hold it.");
      }
    }
    return entries.get(coding);
  }

  private void write(Entry entry, SamplePacket sample) throws IOException {
    long timeMs = place(sample, entry.delayUs);
    if (entry.track.kind() == MediaTrack.Kind.SUBTITLES && sample.durationUs() > 0) {
      ByteWriter duration = new ByteWriter();
      Ebml.unsigned(duration, BLOCK_DURATION, Ticks.of(sample.durationUs(), 1000));
      int blockHeader = Ebml.header(new ByteWriter(), BLOCK, 4 + sample.size()).size();
      Ebml.header(cluster, BLOCK_GROUP, blockHeader + 4 + sample.size() + duration.size());
      startBlock(BLOCK, entry.number, timeMs, sample);
      cluster.bytes(sample.data()).bytes(duration.view());
    } else {
      startBlock(SIMPLE_BLOCK, entry.number, timeMs, sample);
      cluster.bytes(sample.data());
    }
  }

  /** Returns a packet's timestamp, once a cluster is open that can take it. */
  private long place(TimedPacket packet, long delayUs) throws IOException {
    long timeMs = Math.max(0, Ticks.of(packet.presentationUs() + delayUs - originUs, 1000));
    endUs = Math.max(endUs, packet.presentationUs() + packet.durationUs());
    boolean seekPoint = packet instanceof VideoPacket && packet.key();
    if (seekPoint || cluster.size() > CLUSTER_BYTES || Math.abs(timeMs - clusterMs) > CLUSTER_MS) {
      flushCluster();
    }
    if (cluster.size() == 0) {
      clusterMs = timeMs;
      Ebml.unsigned(cluster, TIMESTAMP, timeMs);
    }
    if (seekPoint) {
      Ebml.master(
          cues,
          CUE_POINT,
          point -> {
            Ebml.unsigned(point, CUE_TIME, timeMs);
            Ebml.master(
                point,
                CUE_POSITIONS,
                where -> {
                  Ebml.unsigned(where, CUE_TRACK, 1);
                  Ebml.unsigned(where, CUE_CLUSTER, file.position() - segmentStart);
                });
          });
    }
    return timeMs;
  }

  private void startBlock(int id, int track, long timeMs, TimedPacket packet) {
    Ebml.header(cluster, id, 4 + packet.size()).u8(0x80 | track).u16((int) (timeMs - clusterMs));
    cluster.u8(id == SIMPLE_BLOCK && packet.key() ? 0x80 : 0);
  }

  private void flushCluster() throws IOException {
    if (cluster.size() > 0) {
      file.write(Ebml.header(new ByteWriter(), CLUSTER, cluster.size()).view());
      file.write(cluster.view());
      cluster.clear();
    }
  }

  @Override
  public void finish() throws IOException {
    flushCluster();
    if (cues.size() > 0) {
      cuesPosition = file.position() - segmentStart;
      file.write(Ebml.header(new ByteWriter(), CUES, cues.size()).bytes(cues.view()).view());
    }
    if (!rewriteHeader(true, 0)) {
      presentation.descriptions().get(0).forgetAdditions();
      rewriteHeader(true, 0);
    }
    file.patch(segmentStart - 7, new ByteWriter().number(file.position() - segmentStart, 7).view());
    presentation.warnOfEdits(Container.MATROSKA);
    if (entries.keySet().stream().map(Coding::id).distinct().count() < entries.size()) {
      presentation.warn("A track whose coding changes goes on in a further track; .ts keeps one.");
    }
  }
}
