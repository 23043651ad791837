package io.mend264.streams.internal.jcodec;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.ByteStore;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.ListedPicture;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.internal.source.DemuxedInput;
import io.mend264.streams.internal.source.Recording;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jcodec.common.Codec;
import org.jcodec.common.DemuxerTrackMeta;
import org.jcodec.common.SeekableDemuxerTrack;
import org.jcodec.common.TrackType;
import org.jcodec.common.VideoCodecMeta;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.Packet;
import org.jspecify.annotations.Nullable;

/**
 * The video of any file as a track of JCodec's, read by the readers that survive damage. A packet
 * holds what is left of one picture, with start codes, and may be empty.
 */
public final class RecordingTrack implements SeekableDemuxerTrack {
  private static final DemuxerTrackMeta.Orientation[] ORIENTATIONS = {
    DemuxerTrackMeta.Orientation.D_0,
    DemuxerTrackMeta.Orientation.D_90,
    DemuxerTrackMeta.Orientation.D_180,
    DemuxerTrackMeta.Orientation.D_270
  };

  private final DemuxedInput source;
  private final List<ListedPicture> pictures;
  private final DemuxerTrackMeta meta;
  private final int timescale;
  private int current;

  /** The picture that the source gives next, and its first unit if that has been read. */
  private int sourceAt = -1;

  private @Nullable MediaSample held;

  /**
   * Reads a channel's index, or all of it if that is missing or damaged. The channel stays open.
   *
   * @throws UnusableStreamException if it holds no H.264
   */
  public RecordingTrack(SeekableByteChannel channel) throws IOException {
    source = DemuxedInput.open(ByteInput.of(store(channel)));
    List<NalUnit> sets = firstParameterSets(source);
    List<ListedPicture> listed = source.listedPictures();
    pictures = listed.isEmpty() ? scan(channel) : listed;
    if (pictures.isEmpty() || !source.restartAt(pictures.get(0).position())) {
      throw new UnusableStreamException("the input has no pictures that can be sought");
    }
    sourceAt = 0;
    long stated =
        source.facts().tracks().stream()
            .filter(track -> track.codec() == TrackCodec.H264)
            .mapToLong(MediaTrack::timescale)
            .findFirst()
            .orElse(0);
    timescale = stated > 0 && stated <= 1_000_000 ? (int) stated : MediaClock.VIDEO_HZ;
    ListedPicture last = pictures.get(pictures.size() - 1);
    double seconds = (last.decodeUs() + last.durationUs() - pictures.get(0).decodeUs()) / 1e6;
    int[] keys =
        IntStream.range(0, pictures.size()).filter(i -> i == 0 || pictures.get(i).key()).toArray();
    VideoCodecMeta format = JcodecPackets.meta(sets);
    meta =
        new DemuxerTrackMeta(
            TrackType.VIDEO,
            Codec.H264,
            seconds,
            keys,
            pictures.size(),
            annexB(sets),
            format,
            null);
    meta.setOrientation(ORIENTATIONS[source.facts().display().rotationDegrees() / 90]);
  }

  private static ByteStore store(SeekableByteChannel channel) {
    return new ByteStore() {
      @Override
      public int read(ByteBuffer target, long offset) throws IOException {
        return offset >= channel.size() ? -1 : channel.setPosition(offset).read(target);
      }

      @Override
      public long size() throws IOException {
        return channel.size();
      }

      @Override
      public void close() {}
    };
  }

  private static List<NalUnit> firstParameterSets(SampleSource source) throws IOException {
    List<NalUnit> sets = new ArrayList<>();
    boolean sawPps = false;
    for (MediaSample sample = source.next(); sample != null; sample = source.next()) {
      NalUnit unit = sample.unit();
      if (unit != null && ((sawPps && UnitShapes.isSlice(unit)) || sets.size() > 256)) {
        break;
      }
      if (unit != null && (unit.type() == UnitShapes.SPS || unit.type() == UnitShapes.PPS)) {
        sets.add(unit);
        sawPps |= unit.type() == UnitShapes.PPS;
      }
    }
    return sets;
  }

  private static List<ListedPicture> scan(SeekableByteChannel channel) throws IOException {
    List<ListedPicture> found = new ArrayList<>();
    try (Recording recording = Recording.of(DemuxedInput.open(ByteInput.of(store(channel))))) {
      ListedPicture last = null;
      for (MediaSample sample = recording.next(); sample != null; sample = recording.next()) {
        NalUnit unit = sample.unit();
        // A second field has its frame's time, and belongs in its packet.
        if (unit != null
            && UnitShapes.isSlice(unit)
            && sample.position() >= 0
            && (last == null
                || (sample.position() != last.position()
                    && sample.presentationUs() != last.presentationUs()))) {
          last =
              new ListedPicture(
                  sample.position(),
                  sample.decodeUs(),
                  sample.presentationUs(),
                  sample.durationUs(),
                  sample.is(MediaSample.KEY));
          found.add(last);
        }
      }
    }
    return found;
  }

  private static ByteBuffer annexB(List<NalUnit> units) {
    ByteBuffer bytes = ByteBuffer.allocate(units.stream().mapToInt(unit -> 4 + unit.size()).sum());
    units.forEach(unit -> bytes.putInt(1).put(unit.bytes()));
    return bytes.flip();
  }

  @Override
  public @Nullable Packet nextFrame() throws IOException {
    if (current >= pictures.size()) {
      return null;
    }
    ListedPicture picture = pictures.get(current);
    if (sourceAt != current) {
      source.restartAt(picture.position());
      held = null;
    }
    long next =
        current + 1 < pictures.size() ? pictures.get(current + 1).position() : Long.MAX_VALUE;
    List<NalUnit> units = new ArrayList<>();
    long bytes = 0;
    MediaSample sample = held != null ? held : source.next();
    for (;
        sample != null
            && sample.position() != next
            && (sample.position() < next || next < picture.position());
        sample = source.next()) {
      NalUnit unit = sample.unit();
      if (unit != null && (bytes += 4 + unit.size()) <= NalUnit.MAX_SIZE) {
        units.add(unit);
      }
    }
    held = sample;
    sourceAt = ++current;
    return new Packet(
        annexB(units),
        ticks(picture.presentationUs()),
        timescale,
        ticks(picture.durationUs()),
        current - 1L,
        picture.key() ? Packet.FrameType.KEY : Packet.FrameType.INTER,
        null,
        current - 1);
  }

  private long ticks(long microseconds) {
    return Math.round(microseconds / 1e6 * timescale);
  }

  @Override
  public DemuxerTrackMeta getMeta() {
    return meta;
  }

  @Override
  public boolean gotoFrame(long frame) {
    if (frame < 0) {
      throw new IllegalArgumentException("there is no frame " + frame);
    }
    current = frame < pictures.size() ? (int) frame : current;
    return frame < pictures.size();
  }

  @Override
  public boolean gotoSyncFrame(long frame) {
    boolean exists = gotoFrame(frame);
    while (exists && current > 0 && !pictures.get(current).key()) {
      current--;
    }
    return exists;
  }

  @Override
  public long getCurFrame() {
    return current;
  }

  /** As in JCodec's tracks, the time is one of decoding, and one past the end is ignored. */
  @Override
  public void seek(double second) {
    if (second < 0) {
      throw new IllegalArgumentException("cannot seek to a negative time");
    }
    if (second < meta.getTotalDuration()) {
      long timeUs = pictures.get(0).decodeUs() + Math.round(second * 1e6) + 1;
      current = 0;
      while (current + 1 < pictures.size() && pictures.get(current + 1).decodeUs() <= timeUs) {
        current++;
      }
    }
  }
}
