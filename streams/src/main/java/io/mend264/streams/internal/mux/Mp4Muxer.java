package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.mux.TimedPacket.SamplePacket;
import io.mend264.streams.internal.mux.TimedPacket.VideoPacket;
import io.mend264.streams.track.MediaTrack;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes MP4 and QuickTime files. The index goes into room that was left for it at the start. If it
 * outgrows that room it is appended, which completes the file, and the file is then copied with its
 * index first.
 */
final class Mp4Muxer implements ContainerWriter {
  private static final int LEAST_ROOM = 4096;
  private static final int MOST_ROOM = 64 << 20;

  /** The index of video from about 3 Mbit/s on is a smaller part of the file. */
  private static final int BYTES_PER_INDEX_BYTE = 400;

  private static final int BOX_HEADER = 8;
  private static final int DATA_HEADER = 16;

  /** What a file system may need beyond the index's own bytes. */
  private static final int SLACK = 8192;

  private final OutputFile file;
  private final Presentation presentation;
  private final boolean quickTime;
  private final byte[] fileType;
  private final int room;
  private final List<Mp4TrackIndex> tracks = new ArrayList<>();
  private final Map<Mp4TrackIndex, AudioGapFiller.Sink> sinks = new LinkedHashMap<>();
  private boolean indexIsLast;
  private long dataEnd;

  Mp4Muxer(OutputFile file, Presentation presentation, boolean quickTime, long expectedBytes) {
    this.file = file;
    this.presentation = presentation;
    this.quickTime = quickTime;
    room = (int) Math.max(LEAST_ROOM, Math.min(MOST_ROOM, expectedBytes / BYTES_PER_INDEX_BYTE));
    ByteWriter out = new ByteWriter();
    String brands = quickTime ? "qt  " : "isomiso2avc1mp41";
    Boxes.box(out, "ftyp", () -> out.text(brands.substring(0, 4)).u32(0x200).text(brands));
    fileType = out.toArray();
    tracks.add(new Mp4TrackIndex(presentation.video));
  }

  private long dataStart() {
    return (long) fileType.length + room + DATA_HEADER;
  }

  @Override
  public void begin(List<TimedPacket> ahead) throws IOException {
    for (TimedPacket packet : ahead) {
      if (packet instanceof SamplePacket sample) {
        sinkOf(sample.track()); // Players choose the first audio track, so the order must stay.
      }
    }
    file.write(fileType);
    file.write(new ByteWriter().u32(room).text("free").zeros(room - BOX_HEADER).view());
    file.write(new ByteWriter().u32(BOX_HEADER).text("free").u32(0).text("mdat").view());
  }

  @Override
  public void write(TimedPacket packet) throws IOException {
    if (packet instanceof VideoPacket picture) {
      long offset = file.position();
      for (NalUnit unit : picture.units()) {
        file.writeInt(unit.size());
        file.write(unit.bytes());
      }
      list(tracks.get(0), picture, offset, picture.description());
    } else if (packet instanceof SamplePacket sample) {
      sinkOf(sample.track()).accept(sample);
    }
  }

  private AudioGapFiller.Sink sinkOf(MediaTrack track) {
    boolean known = false;
    for (Map.Entry<Mp4TrackIndex, AudioGapFiller.Sink> entry : sinks.entrySet()) {
      if (entry.getKey().track.id() == track.id()) {
        if (entry.getKey().canGoOnWith(track)) {
          return entry.getValue();
        }
        known = true;
      }
    }
    if (known) {
      presentation.warn("The coding of " + track + " changes, so it goes on in a further track.");
    }
    Mp4TrackIndex index = new Mp4TrackIndex(track);
    tracks.add(index);
    AudioGapFiller.Sink sink = sample -> store(index, sample);
    if (Coding.isCompleteAudio(track)) {
      sink = new AudioGapFiller(presentation, index.naturalTimescale(), sink)::add;
    }
    sinks.put(index, sink);
    return sink;
  }

  private void store(Mp4TrackIndex track, SamplePacket sample) throws IOException {
    long offset = file.position();
    file.write(sample.data());
    list(track, sample, offset, track.describe(sample, quickTime));
  }

  private void list(Mp4TrackIndex track, TimedPacket packet, long offset, int description)
      throws IOException {
    track.packets.add(packet, offset, description);
    // A first index lends its descriptions to readers, should the process be killed.
    if (track.packets.count() == 1 && tracks.get(0).packets.count() > 0 && offset < MOST_ROOM) {
      putFirst(index(0));
    }
  }

  private byte[] index(long shift) {
    return new MovieBoxWriter(presentation, tracks, quickTime).write(shift);
  }

  private boolean fits(byte[] index) {
    return index.length <= room - BOX_HEADER;
  }

  private boolean putFirst(byte[] index) throws IOException {
    if (fits(index)) {
      ByteWriter out = new ByteWriter().bytes(index).u32(room - index.length).text("free");
      file.patch(fileType.length, out.view());
    }
    return fits(index);
  }

  @Override
  public void finish() throws IOException {
    dataEnd = file.position();
    file.patch(dataStart() - DATA_HEADER, dataHeader());
    byte[] index = index(0);
    if (!putFirst(index)) {
      file.write(index);
      file.patch(fileType.length, new ByteWriter().u32(room).text("free").view());
      indexIsLast = true;
    }
  }

  private ByteBuffer dataHeader() {
    long size = dataEnd - dataStart();
    ByteWriter out = new ByteWriter();
    if (size + BOX_HEADER > 0xffff_ffffL) {
      return out.u32(1).text("mdat").number(size + DATA_HEADER, 8).view();
    }
    return out.u32(BOX_HEADER).text("free").u32(size + BOX_HEADER).text("mdat").view();
  }

  /** Gives up as much of the end as the index needs. */
  @Override
  public void salvage() throws IOException {
    long end = cutAt(file.storedBytes());
    if (end > 0 && !fits(index(0))) {
      end = cutAt(end - index(0).length - SLACK);
    }
    if (end > 0) {
      file.truncate(end);
      finish();
    }
  }

  /** Returns where the last packet before a position ends, or 0 if no picture is left. */
  private long cutAt(long position) {
    long end = 0;
    for (Mp4TrackIndex track : tracks) {
      end = Math.max(end, track.packets.cutAt(position));
    }
    return tracks.get(0).packets.count() > 0 ? end : 0;
  }

  @Override
  public void afterClosing() {
    if (!indexIsLast) {
      return;
    }
    // The index moves the data by its own size, which grows if offsets come to need 64 bits.
    int size = 0;
    byte[] index = index(-room);
    while (index.length != size) {
      size = index.length;
      index = index(size - room);
    }
    byte[] head = new ByteWriter().bytes(fileType).bytes(index).bytes(dataHeader()).toArray();
    try {
      file.rewrite(head, dataStart(), dataEnd);
    } catch (IOException e) {
      presentation.warn(
          "The index stays at the end of the file, because no copy could be made beside it ("
              + (e.getMessage() + "). The file plays, but must be downloaded whole first."));
    }
  }
}
