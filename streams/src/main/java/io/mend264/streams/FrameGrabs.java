package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.jcodec.GuardedTrack;
import io.mend264.streams.internal.jcodec.JcodecPackets;
import io.mend264.streams.internal.jcodec.JcodecPictures;
import io.mend264.streams.internal.jcodec.RecordingTrack;
import io.mend264.streams.internal.raw.LengthField;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jcodec.api.FrameGrab;
import org.jcodec.api.JCodecException;
import org.jcodec.api.MediaInfo;
import org.jcodec.api.UnsupportedFormatException;
import org.jcodec.api.specific.ContainerAdaptor;
import org.jcodec.common.Codec;
import org.jcodec.common.DemuxerTrackMeta;
import org.jcodec.common.SeekableDemuxerTrack;
import org.jcodec.common.VideoCodecMeta;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;

/**
 * Makes JCodec's {@link FrameGrab} conceal damage: write {@code FrameGrabs.createFrameGrab} for
 * {@code FrameGrab.createFrameGrab}. As always with a grab, pictures come in decoding order and
 * share one buffer, and the caller closes the channel. A grab is for one thread at a time.
 */
public final class FrameGrabs {
  private FrameGrabs() {}

  /**
   * Returns a grab of an MP4 or MOV file, or of any other file but a capture, with the default
   * options. The file is read by this library's readers, so damage causes no exception. Unless it
   * is an MP4 file with an intact index, it is read once to its end to count the pictures.
   *
   * @throws JCodecException if the file has no H.264 video, or no parameter sets for it
   */
  public static FrameGrab createFrameGrab(SeekableByteChannel file)
      throws IOException, JCodecException {
    try {
      return createFrameGrab(new RecordingTrack(file), new ConcealingH264Decoder());
    } catch (UnusableStreamException e) {
      throw new UnsupportedFormatException(e.getMessage());
    }
  }

  /**
   * Returns a grab of any track, with a decoder that the caller may ask about {@link
   * ConcealingH264Decoder#lastDamage damage} and close. A packet on which the track's demuxer
   * throws counts as lost.
   *
   * @throws JCodecException if the track is not H.264
   */
  public static FrameGrab createFrameGrab(SeekableDemuxerTrack track, ConcealingH264Decoder decoder)
      throws JCodecException {
    DemuxerTrackMeta meta = track.getMeta();
    if (meta.getCodec() != Codec.H264) {
      throw new UnsupportedFormatException("the track is not H.264 but " + meta.getCodec());
    }
    if (meta.getCodecPrivate() != null) {
      decoder.addCodecPrivate(meta.getCodecPrivate());
    }
    VideoCodecMeta video = decoder.getCodecMeta(ByteBuffer.allocate(0));
    video = video != null ? video : meta.getVideoCodecMeta();
    if (video == null) {
      throw new UnsupportedFormatException("the track does not give its picture size");
    }
    return new FrameGrab(
        track instanceof RecordingTrack ? track : new GuardedTrack(track),
        new Adaptor(decoder, JcodecPictures.codedSize(video.getSize())));
  }

  private static final class Adaptor implements ContainerAdaptor {
    private final ConcealingH264Decoder decoder;
    private final Size size;
    private long nextFrame;

    Adaptor(ConcealingH264Decoder decoder, Size size) {
      this.decoder = decoder;
      this.size = size;
    }

    @Override
    public Picture decodeFrame(Packet packet, byte[][] buffer) {
      // A grab does not tell its decoder about seeks.
      if (packet.getFrameNo() != nextFrame) {
        decoder.reset();
      }
      nextFrame = packet.getFrameNo() + 1;
      DecodedPicture picture = decoder.decode(packet.getData());
      if (picture == null) {
        // To a grab's caller null means the end, so mid-grey stands in, which is 0 when signed.
        return Picture.create(size.getWidth(), size.getHeight(), ColorSpace.YUV420);
      }
      return JcodecPictures.copy(picture, JcodecPictures.enlarged(buffer, picture));
    }

    @Override
    public boolean canSeek(Packet packet) {
      return JcodecPackets.units(packet.getData(), LengthField.USUAL).stream()
          .anyMatch(unit -> unit.type() == UnitShapes.IDR_SLICE);
    }

    @Override
    public byte[][] allocatePicture() {
      return Picture.create(size.getWidth(), size.getHeight(), ColorSpace.YUV420).getData();
    }

    @Override
    public MediaInfo getMediaInfo() {
      return new MediaInfo(size);
    }
  }
}
