package io.mend264.streams.internal.jcodec;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jcodec.common.DemuxerTrackMeta;
import org.jcodec.common.SeekableDemuxerTrack;
import org.jcodec.common.model.Packet;
import org.jspecify.annotations.Nullable;

/** A track of JCodec's that gives an empty packet where its demuxer throws on a damaged one. */
public final class GuardedTrack implements SeekableDemuxerTrack {
  private final SeekableDemuxerTrack track;
  private Packet last =
      new Packet(ByteBuffer.allocate(0), 0, 1, 0, 0, Packet.FrameType.UNKNOWN, null, 0);
  private boolean ended;

  /** Guards a track. */
  public GuardedTrack(SeekableDemuxerTrack track) {
    this.track = track;
  }

  @Override
  public @Nullable Packet nextFrame() throws IOException {
    long frame = track.getCurFrame();
    try {
      Packet packet = ended ? null : track.nextFrame();
      last = packet != null ? packet : last;
      return packet;
    } catch (RuntimeException damaged) {
      ended = !moveTo(frame + 1);
      long time = last.getPts() + (frame - last.getFrameNo()) * last.getDuration();
      return new Packet(
          ByteBuffer.allocate(0),
          time,
          last.getTimescale(),
          last.getDuration(),
          frame,
          Packet.FrameType.UNKNOWN,
          null,
          0);
    }
  }

  /** The demuxer may have stopped halfway, and takes a move to where it thinks it is for none. */
  private boolean moveTo(long frame) throws IOException {
    try {
      return track.gotoFrame(0) && track.gotoFrame(frame);
    } catch (RuntimeException indexDamaged) {
      return false;
    }
  }

  @Override
  public DemuxerTrackMeta getMeta() {
    return track.getMeta();
  }

  @Override
  public boolean gotoFrame(long frame) throws IOException {
    ended = false;
    return track.gotoFrame(frame);
  }

  @Override
  public boolean gotoSyncFrame(long frame) throws IOException {
    ended = false;
    return track.gotoSyncFrame(frame);
  }

  @Override
  public long getCurFrame() {
    return track.getCurFrame();
  }

  @Override
  public void seek(double second) throws IOException {
    ended = false;
    track.seek(second);
  }
}
