package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.InputNote;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows one video stream, and its audio, among all the datagrams that arrive. When its sender
 * falls silent and a new one begins, as after a restart, the new one is followed.
 */
public final class RtpSession {
  private static final int MAX_BYSTANDERS = 1024;
  private static final int FREE_CHANGES = 64;
  private static final int PACKETS_PER_CHANGE = 256;

  /** A successor's first packets may overtake so many of its predecessor's last. */
  private static final int OVERLAP = 32;

  private final InputFacts facts;
  private final int reorderPackets;
  private final PlainDatagrams plain = new PlainDatagrams();
  private final SenderReports reports = new SenderReports();
  private final Candidates candidates = new Candidates();
  private final VideoOutput video;
  private final RtpAudio audio;

  /** Streams that ran beside the followed one, and so do not succeed it; true if they are video. */
  private final Map<Long, Boolean> bystanders = new HashMap<>();

  private List<NalUnit> outOfBandSets = List.of();
  private @Nullable RtpStream stream;
  private boolean sawH265;
  private long received;
  private long followed;
  private long changes;

  /** Creates a session that waits for a missing packet until so many later ones have arrived. */
  public RtpSession(SampleSink sink, int reorderPackets, int clockHz) {
    this.facts = sink.facts();
    this.reorderPackets = reorderPackets;
    video = new VideoOutput(sink, clockHz);
    audio = new RtpAudio(sink, video, reports);
  }

  /** Creates a session with the clock that RFC 6184 prescribes. */
  public RtpSession(SampleSink sink, int reorderPackets) {
    this(sink, reorderPackets, MediaClock.VIDEO_HZ);
  }

  /** Gives parameter sets from the signalling, for a stream that brings none itself. */
  public void offerParameterSets(List<NalUnit> sets) {
    outOfBandSets = sets;
  }

  /** Gives the meaning of the payload types of some audio. */
  public void describeAudio(MediaSection section) {
    audio.describe(section);
  }

  /** Gives all that a description says. */
  public void describe(SessionDescription description) {
    offerParameterSets(description.parameterSets());
    description.audio().forEach(audio::describe);
  }

  /** Gives the timestamp with which a flow begins to play, at the same moment as the others. */
  public void startsAt(int flow, long timestamp) {
    reports.addStart(flow, timestamp);
  }

  /**
   * Takes a datagram, and returns whether it is RTP, RTCP or a piece of an MPEG stream.
   *
   * @param cut whether its tail is missing
   */
  public boolean add(byte[] data, int from, int to, boolean cut, Route route) {
    RtpPacket packet = plain.wrap(data, from, to, cut, route);
    if (packet == null && RtpPacket.isControl(data, from, to)) {
      reports.add(data, from, to);
      return true;
    }
    packet = packet != null ? packet : RtpPacket.parse(data, from, to, cut, route);
    if (packet != null) {
      packet.serial = received++;
      route(packet);
    }
    return packet != null;
  }

  private void route(RtpPacket packet) {
    RtpStream current = stream;
    if (current != null && current.offer(packet)) {
      if (++followed % OVERLAP == 0) {
        candidates.removeBegunBefore(followed - OVERLAP).forEach(this::standBy);
      }
      return;
    }
    if (current != null
        && !video.isMultiplex()
        && current.sharesHosts(packet)
        && !current.resembles(packet)
        && audio.offer(packet)) {
      return;
    }
    Boolean isVideo = bystanders.get(packet.streamKey());
    if (isVideo == null) {
      candidates.add(packet, followed);
      if (candidates.isFull() && !choose()) {
        sawH265 |= candidates.hasH265();
        candidates.takeAll();
      }
    } else if (isVideo) {
      noteOtherVideo(1);
    }
  }

  private void standBy(Candidates.Tally tally) {
    boolean isVideo = tally.kind() != Candidates.Kind.OTHER;
    // A few packets do not show what a stream is, and it is judged again by the next.
    if (bystanders.size() < MAX_BYSTANDERS && (isVideo || tally.count >= OVERLAP / 4)) {
      bystanders.put(tally.first.streamKey(), isVideo);
    }
    if (isVideo) {
      noteOtherVideo(tally.count);
    }
  }

  private void noteOtherVideo(int packets) {
    facts.note(
        InputNote.Kind.SKIPPED,
        packets,
        InputNote.Measure.PACKETS,
        "another video stream runs beside the one that is decoded");
  }

  /** Follows the best stream among the packets set aside, and returns false if there is none. */
  boolean choose() {
    Candidates.Tally best = candidates.best();
    // Each change goes through all the packets set aside, so changes are rationed.
    if (best == null || changes > FREE_CHANGES + received / PACKETS_PER_CHANGE) {
      return false;
    }
    changes++;
    if (stream != null) {
      stream.finish();
    }
    video.begin(best.kind(), best.hasSps() ? List.of() : outOfBandSets);
    stream = new RtpStream(best, video, facts, reorderPackets, audio::releaseUpTo);
    candidates.takeAll().forEach(this::route);
    return true;
  }

  /** Returns how many packets of any stream have arrived. */
  long packets() {
    return received;
  }

  /** Notes that audio which the description names cannot be received. */
  public void noteUnheardAudio(String reason) {
    facts.note(InputNote.Kind.SKIPPED, 0, InputNote.Measure.PACKETS, reason);
  }

  /** Notes that the stream ends because its connection is gone for good. */
  public void noteBrokenEnd() {
    facts.cutOff(0, "the connection broke and could not be made again");
  }

  @Nullable RtpStream stream() {
    return stream;
  }

  /** Writes the audio that waits, for a live stream whose video waits for nothing. */
  void releaseAudio() {
    if (video.last() != null) {
      audio.releaseUpTo(Long.MAX_VALUE);
    }
  }

  /** Says that the connection broke, and that another will follow. */
  public void interrupt() {
    if (stream != null) {
      stream.finish();
    }
    audio.flush();
    stream = null;
    video.interrupt();
    candidates.takeAll();
    bystanders.clear();
    reports.clear();
  }

  /** Hands on everything that is still held. */
  public void finish() {
    boolean chosen = true;
    while (chosen) {
      chosen = choose();
    }
    if (stream != null) {
      stream.finish();
    }
    audio.flush();
    video.finish();
  }

  /** Throws unless a stream was found; {@code where} completes "there is no H.264 in". */
  public void requireStream(String where) {
    if (changes == 0 && (sawH265 || candidates.hasH265())) {
      throw Refusals.otherCodec(Refusals.H265);
    }
    if (changes == 0) {
      throw new UnusableStreamException(
          "there is no H.264 in "
              + where
              + "; it must be RTP as in RFC 6184, MPEG-TS or MPEG-PS, and not encrypted (SRTP)");
    }
  }
}
