package io.mend264.streams.internal.encode;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jcodec.codecs.h264.mp4.AvcCBox;
import org.jcodec.common.io.FileChannelWrapper;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Rational;
import org.jcodec.common.model.Size;
import org.jcodec.common.model.Unit;
import org.jcodec.containers.mp4.MP4TrackType;
import org.jcodec.containers.mp4.boxes.Box;
import org.jcodec.containers.mp4.boxes.DataRefBox;
import org.jcodec.containers.mp4.boxes.FileTypeBox;
import org.jcodec.containers.mp4.boxes.Header;
import org.jcodec.containers.mp4.boxes.MediaHeaderBox;
import org.jcodec.containers.mp4.boxes.MediaInfoBox;
import org.jcodec.containers.mp4.boxes.MovieBox;
import org.jcodec.containers.mp4.boxes.MovieHeaderBox;
import org.jcodec.containers.mp4.boxes.NodeBox;
import org.jcodec.containers.mp4.boxes.PixelAspectExt;
import org.jcodec.containers.mp4.boxes.TrackHeaderBox;
import org.jcodec.containers.mp4.boxes.TrakBox;
import org.jcodec.containers.mp4.boxes.VideoSampleEntry;
import org.jcodec.containers.mp4.muxer.MP4Muxer;
import org.jcodec.containers.mp4.muxer.MP4MuxerTrack;

/** An MP4 file with one H.264 track, on JCodec's muxer. */
final class Mp4Track implements Closeable {
  private static final int LENGTH_BYTES = 4;
  private static final int ENABLED_IN_MOVIE = 3;

  /** "und" in three five-bit letters. */
  private static final int UNDETERMINED_LANGUAGE = 0x55c4;

  /** The start of 1904 in Java's milliseconds, which the file stores as zero. */
  private static final long NO_DATE = -2_082_844_800_000L;

  private final FileChannel channel;
  private final MP4Muxer muxer;
  private final MP4MuxerTrack track;
  private final int timescale;
  private final DisplayInfo display;
  private final List<ByteBuffer> sequences = new ArrayList<>();
  private int description;
  private long samples;

  Mp4Track(Path file, int timescale, DisplayInfo display) throws IOException {
    this.timescale = timescale;
    this.display = display;
    channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING);
    try {
      FileTypeBox type =
          FileTypeBox.createFileTypeBox("isom", 512, List.of("isom", "avc1", "mp41"));
      muxer = new MP4Muxer(new FileChannelWrapper(channel), type);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    track = muxer.addTrack(new MP4MuxerTrack(muxer.getNextTrackId(), MP4TrackType.VIDEO));
    track.setTgtChunkDuration(new Rational(1, 1), Unit.FRAME);
  }

  /** Adds one picture's units, as {@link Encoder#encode} returns them. */
  void add(List<NalUnit> units, long startTicks, long durationTicks) throws IOException {
    boolean key = units.get(0).type() == UnitShapes.SPS;
    if (key) {
      describe(units.get(0), units.get(1));
    }
    // Some players read only the first description, so later parameter sets stay in the samples.
    List<NalUnit> kept = key && sequences.size() == 1 ? units.subList(2, units.size()) : units;
    ByteBuffer data =
        ByteBuffer.allocate(kept.stream().mapToInt(u -> LENGTH_BYTES + u.size()).sum());
    kept.forEach(unit -> data.putInt(unit.size()).put(unit.bytes()));
    Packet.FrameType type = key ? Packet.FrameType.KEY : Packet.FrameType.INTER;
    track.addFrameInternal(
        Packet.createPacket(
            data.flip(), startTicks, timescale, durationTicks, samples++, type, null),
        description);
  }

  private void describe(NalUnit sequence, NalUnit picture) {
    if (!sequences.contains(sequence.bytes())) {
      sequences.add(sequence.bytes());
      Sps sps = new Sps(new Rbsp().load(sequence));
      Size size =
          new Size(
              16 * sps.widthInMbs - sps.crop.right(), 16 * sps.heightInMbs - sps.crop.bottom());
      VideoSampleEntry entry = VideoSampleEntry.videoSampleEntry("avc1", size, "mend264");
      int compatibility = sequence.bytes().get(2) & 0xff;
      entry.add(
          AvcCBox.createAvcCBox(
              sps.profileIdc,
              compatibility,
              sps.levelIdc,
              LENGTH_BYTES,
              body(sequence),
              body(picture)));
      if (display.hasAspect()) {
        Rational aspect = new Rational(display.aspectWidth(), display.aspectHeight());
        entry.add(PixelAspectExt.createPixelAspectExt(aspect));
      }
      track.addSampleEntry(entry);
    }
    description = sequences.indexOf(sequence.bytes()) + 1;
  }

  /** JCodec's box writes the units' header bytes itself. */
  private static List<ByteBuffer> body(NalUnit unit) {
    return List.of(unit.bytes().position(1).slice());
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      if (samples > 0 && channel.isOpen()) {
        muxer.storeHeader(tidy(muxer.finalizeHeader()));
      }
    }
  }

  /**
   * Rewrites JCodec's headers without the time of day, so that equal input gives equal bytes, and
   * without the boxes that only QuickTime has.
   */
  private MovieBox tidy(MovieBox movie) {
    TrakBox trak = movie.getVideoTrack();
    TrackHeaderBox dated = trak.getTrackHeader();
    int[] matrix = {0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000}; // identity, in fixed point
    long duration = dated.getDuration();
    replaceFirst(
        movie,
        MovieHeaderBox.createMovieHeaderBox(
            timescale, duration, 1, 1, NO_DATE, NO_DATE, matrix, 2));
    TrackHeaderBox header =
        TrackHeaderBox.createTrackHeaderBox(
            1,
            duration,
            dated.getWidth(),
            dated.getHeight(),
            NO_DATE,
            NO_DATE,
            0,
            (short) 0,
            0,
            matrix);
    header.setFlags(ENABLED_IN_MOVIE);
    replaceFirst(trak, header);
    replaceFirst(
        trak.getMdia(),
        MediaHeaderBox.createMediaHeaderBox(
            timescale, duration, UNDETERMINED_LANGUAGE, NO_DATE, NO_DATE, 0));
    trak.removeChildren(new String[] {"tapt"});
    MediaInfoBox information = trak.getMdia().getMinf();
    information.removeChildren(new String[] {"hdlr"});
    ByteBuffer inThisFile = ByteBuffer.allocate(Integer.BYTES).putInt(0, 1);
    DataRefBox references = information.getDinf().getDref();
    references.getBoxes().set(0, Box.createLeafBox(Header.createHeader("url ", 0), inThisFile));
    return movie;
  }

  /** Readers expect a header before the boxes that it governs. */
  private static void replaceFirst(NodeBox parent, Box header) {
    parent.removeChildren(new String[] {header.getFourcc()});
    parent.getBoxes().add(0, header);
  }
}
