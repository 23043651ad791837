package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one program from transport packets: its H.264 video, wherever that moves, and the rest. */
final class ProgramReader {
  /** Tables recur twice a second or more, which this covers up to 64 Mbit/s. */
  private static final int LOOK_AHEAD = (4 << 20) / TransportPacket.SIZE;

  private static final int PICTURES_WITHOUT_TABLES = 256;

  private final SampleSink sink;
  private final ProgramTables tables = new ProgramTables();
  private final VideoFinder finder = new VideoFinder(tables);
  private final MediaClock clock = PesReader.newClock();
  private final VideoSuccession succession = new VideoSuccession();
  private final List<TransportPacket> early = new ArrayList<>();
  private final VideoPayload payload;
  private final PidReader video;
  private final SideStreams others;
  private ProgramTables.@Nullable Program program;
  private int programNumber = -1;
  private int tablesVersion = -1;
  private int pid = VideoFinder.NONE;
  private int earlyStarts;
  private boolean followsPackets;

  ProgramReader(SampleSink sink) {
    this.sink = sink;
    payload = new VideoPayload(sink);
    video = new PidReader(new PesReader(payload, clock, sink.facts()), sink.facts(), true);
    others = new SideStreams(sink, clock);
  }

  /** Takes an intact packet. */
  void read(TransportPacket packet) {
    if (tables.uses(packet.pid())) {
      if (packet.hasPayload() && !packet.isScrambled()) {
        tables.add(packet);
      }
    } else if (pid != VideoFinder.NONE) {
      route(packet);
    } else if (packet.pid() != TransportPacket.NULL_PID) {
      // Packets are held, so that what comes before its tables is kept.
      early.add(packet.copy());
      finder.add(packet);
      earlyStarts += VideoFinder.looksLikeH264(packet) ? 1 : 0;
      if (early.size() >= LOOK_AHEAD || earlyStarts >= PICTURES_WITHOUT_TABLES) {
        choose(finder.bestChoice());
      } else if (packet.beginsUnit() && finder.certainChoice() != VideoFinder.NONE) {
        choose(finder.certainChoice());
      }
    }
  }

  private void choose(int chosen) {
    pid = chosen;
    if (chosen != VideoFinder.NONE) {
      sink.declareVideo(
          MediaTrack.of(pid, MediaTrack.Kind.VIDEO, TrackCodec.H264)
              .withTimescale(MediaClock.VIDEO_HZ));
      // Time begins with the first picture, even if audio comes before it.
      early.stream()
          .filter(packet -> packet.pid() == chosen && packet.beginsPes())
          .mapToLong(
              packet ->
                  PesReader.presentationTicks(packet.data(), packet.payloadStart(), packet.end()))
          .filter(ticks -> ticks >= 0)
          .findFirst()
          .ifPresent(clock::microseconds);
      early.forEach(this::route);
    }
    early.clear();
    earlyStarts = 0;
  }

  private void route(TransportPacket packet) {
    if (tablesVersion != tables.version()) {
      followTables();
    }
    if (program != null
        && packet.pid() == program.clockPid()
        && packet.isDiscontinuity()
        && followsPackets) {
      video.pes().mark(MediaSample.DISCONTINUITY);
      others.markDiscontinuity();
    }
    if (packet.pid() == pid) {
      followsPackets = true;
      if (packet.beginsUnit() && succession.overlaps()) {
        succession.release().forEach(others::read);
      }
      video.read(packet);
    } else if (isListedSuccessor(packet.pid()) && packet.beginsPes()) {
      List<TransportPacket> held =
          succession.candidate() == packet.pid() ? succession.release() : List.of();
      moveTo(packet.pid(), held);
      video.read(packet);
    } else if (!succession.hold(packet)) {
      others.read(packet);
    } else if (succession.hasTakenOver(false)) {
      moveTo(succession.candidate(), succession.release());
    }
  }

  private void followTables() {
    tablesVersion = tables.version();
    if (tables.programOf(pid) != null) {
      programNumber = tables.numberOf(pid);
    } else if (program != null && tables.program(programNumber) == null) {
      // The program is gone, so the first with H.264 stands in for it.
      programNumber =
          tables.streams(true).stream()
              .filter(stream -> stream.type() == StreamListing.H264)
              .findFirst()
              .map(stream -> tables.numberOf(stream.id()))
              .orElse(programNumber);
    }
    ProgramTables.Program next = tables.program(programNumber);
    program = next != null ? next : program;
    others.follow(program);
  }

  /** Returns whether the program's map has dropped the video's PID and lists another instead. */
  private boolean isListedSuccessor(int other) {
    StreamListing listing =
        program == null || program.listing(pid) != null ? null : program.listing(other);
    return listing != null && listing.type() == StreamListing.H264;
  }

  private void moveTo(int next, List<TransportPacket> held) {
    video.pes().end();
    video.forget();
    video.pes().mark(MediaSample.DISCONTINUITY);
    pid = next;
    followTables();
    held.forEach(video::read);
  }

  /** Hands over all that is held, at the end of the input. */
  void end() {
    if (pid == VideoFinder.NONE) {
      choose(finder.bestChoice());
    }
    if (pid == VideoFinder.NONE) {
      throw finder.refusal();
    }
    if (succession.hasTakenOver(true)) {
      moveTo(succession.candidate(), succession.release());
    }
    succession.release().forEach(others::read);
    video.pes().end();
    others.end();
  }

  /** Prepares for packets from elsewhere in the input, up to the picture at a position on a PID. */
  void restartAt(long position, int videoPid) {
    succession.release();
    others.end();
    video.forget();
    payload.restartAt(position);
    followsPackets = false;
    pid = videoPid != VideoFinder.NONE ? videoPid : pid;
    tablesVersion = -1;
  }
}
