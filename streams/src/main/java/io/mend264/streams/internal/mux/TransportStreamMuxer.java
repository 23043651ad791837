package io.mend264.streams.internal.mux;

import static io.mend264.streams.internal.mux.TransportPacketWriter.NO_CLOCK;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.internal.mux.TimedPacket.VideoPacket;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes an MPEG transport stream with one program, at a variable rate. */
final class TransportStreamMuxer implements ContainerWriter {
  private static final int MAP_PID = 0x1000;
  private static final int VIDEO_PID = 0x100;
  private static final int CLOCK_HZ = 90_000;
  private static final int MOST_MAP_BYTES = 1000;

  /** How long before it is decoded a packet arrives. */
  private static final long LEAD_US = 700_000;

  private static final long CLOCK_PERIOD_US = 100_000;
  private static final long TABLE_PERIOD_US = 400_000;

  /** Through a longer pause the clock is not sent, lest a time-lapse consist of nothing else. */
  private static final long LONGEST_CLOCKED_PAUSE_US = 10 * Ticks.SECOND_US;

  private static final long AUDIO_PES_US = 350_000;
  private static final int AUDIO_PES_BYTES = 2930;

  /** An access unit delimiter that allows every slice type. */
  private static final int DELIMITER = 0x09f0;

  private record StreamKey(int id, TrackCodec codec, String tag) {}

  private final TransportPacketWriter packets;
  private final Presentation presentation;
  private final Map<StreamKey, ElementaryStream> streams = new LinkedHashMap<>();
  private final ByteWriter pes = new ByteWriter();
  private long originUs;
  private long clockUs;
  private long tablesUs;
  private int mapVersion;
  private boolean mapChanged = true;

  TransportStreamMuxer(OutputFile file, Presentation presentation) {
    packets = new TransportPacketWriter(file);
    this.presentation = presentation;
  }

  @Override
  public void begin(List<TimedPacket> ahead) {
    clockUs = ahead.stream().mapToLong(TimedPacket::decodeUs).min().orElse(0);
    originUs = clockUs - 2 * LEAD_US;
    for (TimedPacket packet : ahead) {
      if (packet instanceof SamplePacket sample) {
        streamOf(sample.track());
      }
    }
    mapVersion = 0;
  }

  private @Nullable ElementaryStream streamOf(MediaTrack track) {
    StreamKey key = new StreamKey(track.id(), track.codec(), track.tag());
    if (!streams.containsKey(key)) {
      streams.put(key, new ElementaryStream(VIDEO_PID + 1 + streams.size(), track));
      if (programMap().size() > MOST_MAP_BYTES) {
        streams.remove(key);
        presentation.warn("A .ts file has no room for " + track + " beside so many others.");
      } else {
        mapVersion++;
        mapChanged = true;
      }
    }
    return streams.get(key);
  }

  private ByteWriter programMap() {
    ByteWriter map = new ByteWriter().u16(0xe000 | VIDEO_PID).u16(0xf000);
    map.u8(ElementaryStream.AVC).u16(0xe000 | VIDEO_PID).u16(0xf000);
    for (ElementaryStream stream : streams.values()) {
      byte[] descriptors = stream.descriptors();
      map.u8(stream.streamType()).u16(0xe000 | stream.pid);
      map.u16(0xf000 | descriptors.length).bytes(descriptors);
    }
    return map;
  }

  private long ticks(long timeUs) {
    return Ticks.of(timeUs - originUs, CLOCK_HZ);
  }

  @Override
  public void write(TimedPacket packet) throws IOException {
    ElementaryStream stream = packet instanceof SamplePacket s ? streamOf(s.track()) : null;
    long nowUs = packet.decodeUs();
    if (mapChanged
        || nowUs - tablesUs >= TABLE_PERIOD_US
        || (packet instanceof VideoPacket && packet.key())) {
      packets.writeSection(0, 0, 0, new ByteWriter().u16(1).u16(0xe000 | MAP_PID));
      packets.writeSection(MAP_PID, 2, mapVersion, programMap());
      mapChanged = false;
      tablesUs = nowUs;
    }
    for (ElementaryStream each : streams.values()) {
      if (nowUs - each.pendingUs() >= AUDIO_PES_US) {
        flush(each);
      }
    }
    runClockTo(nowUs);
    if (packet instanceof VideoPacket picture) {
      write(picture);
    } else if (stream != null && packet instanceof SamplePacket sample) {
      write(stream, sample);
    }
  }

  private void runClockTo(long nowUs) throws IOException {
    if (nowUs - clockUs > LONGEST_CLOCKED_PAUSE_US) {
      clockUs = nowUs - CLOCK_PERIOD_US - 1;
    }
    while (nowUs - clockUs > CLOCK_PERIOD_US) {
      clockUs += CLOCK_PERIOD_US;
      packets.writePayload(VIDEO_PID, ByteBuffer.allocate(0), ticks(clockUs - LEAD_US), false);
    }
  }

  private void write(VideoPacket picture) throws IOException {
    boolean delimited = picture.units().get(0).type() == UnitShapes.DELIMITER;
    TransportPacketWriter.startPes(
        pes,
        ElementaryStream.VIDEO_STREAM,
        ticks(picture.presentationUs()),
        ticks(picture.decodeUs()),
        picture.size() + (delimited ? 0 : 6));
    if (!delimited) {
      pes.u32(1).u16(DELIMITER);
    }
    for (NalUnit unit : picture.units()) {
      pes.u32(1).bytes(unit.bytes());
    }
    clockUs = Math.max(clockUs, picture.decodeUs());
    packets.writePayload(VIDEO_PID, pes.view(), ticks(clockUs - LEAD_US), picture.key());
  }

  private void write(ElementaryStream stream, SamplePacket sample) throws IOException {
    if (!stream.isContinuedBy(sample) || stream.pending.size() + sample.size() > AUDIO_PES_BYTES) {
      flush(stream);
    }
    stream.append(sample);
    TrackCodec codec = stream.track.codec();
    if (codec == TrackCodec.OTHER || codec == TrackCodec.H264) {
      flush(stream, sample.decodeUs());
    }
  }

  private void flush(ElementaryStream stream) throws IOException {
    flush(stream, stream.pendingUs());
  }

  private void flush(ElementaryStream stream, long decodeUs) throws IOException {
    if (stream.pending.size() > 0) {
      TransportPacketWriter.startPes(
          pes,
          stream.streamId(),
          ticks(stream.pendingUs()),
          ticks(decodeUs),
          stream.pending.size());
      packets.writePayload(stream.pid, pes.bytes(stream.pending.view()).view(), NO_CLOCK, false);
      stream.pending.clear();
    }
  }

  @Override
  public void finish() throws IOException {
    for (ElementaryStream stream : streams.values()) {
      flush(stream);
    }
    presentation.warnOfDisplayData(Container.MPEG_TS);
  }
}
