package io.mend264.streams.internal.mpeg;

import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.InputNote;
import java.util.Arrays;

/** Reads the packets of one PID. A gap in their continuity counter is a loss. */
final class PidReader {
  private final PesReader pes;
  private final InputFacts facts;
  private final String content;
  private final boolean checksLength;
  private final byte[] lastPayload = new byte[TransportPacket.SIZE];
  private int lastPayloadSize;
  private int counter = -1;
  private boolean counterRuns;
  private boolean endedPes;

  /** Reads the decoded video, whose PES lengths are often wrong, or else another stream. */
  PidReader(PesReader pes, InputFacts facts, boolean video) {
    this.pes = pes;
    this.facts = facts;
    this.content = video ? "the video" : "the audio or another track";
    this.checksLength = !video;
  }

  PesReader pes() {
    return pes;
  }

  /** Takes an intact packet. */
  void read(TransportPacket packet) {
    if (packet.isDiscontinuity() && counter >= 0) {
      pes.mark(MediaSample.DISCONTINUITY);
      counter = -1;
    }
    if (!packet.hasPayload() || !follows(packet)) {
      return;
    }
    if (packet.isScrambled()) {
      facts.note(InputNote.Kind.SKIPPED, 1, InputNote.Measure.PACKETS, "they are scrambled");
      pes.signalLoss();
      return;
    }
    if (packet.beginsUnit()) {
      if (checksLength && pes.isShort()) {
        facts.cutOff(0, "a PES packet is shorter than its length says");
        pes.signalLoss();
      }
      pes.beginPacket();
      pes.mark(packet.isRandomAccess() ? MediaSample.KEY : 0);
    }
    pes.push(packet.data(), packet.payloadStart(), packet.end(), packet.payloadPosition());
    if (packet.isCutShort()) {
      facts.cutOff(TransportPacket.SIZE - packet.length(), "a transport packet is incomplete");
      pes.signalLoss();
    }
  }

  /** Returns false for a repeated packet, and signals a gap before this one. */
  private boolean follows(TransportPacket packet) {
    int from = packet.payloadStart();
    int to = packet.end();
    int step = (packet.counter() - counter) & 0xf;
    if (counter >= 0) {
      // Some muxers never count, and only a counter that runs can show a repeat or a gap.
      if (step == 0
          && counterRuns
          && Arrays.equals(packet.data(), from, to, lastPayload, 0, lastPayloadSize)) {
        return false;
      }
      counterRuns |= step != 0;
      if (step != 1 && counterRuns) {
        facts.note(
            InputNote.Kind.LOST,
            1,
            InputNote.Measure.PLACES,
            "the continuity counter shows that packets of " + content + " are missing");
        if (endedPes && !checksLength) {
          pes.end();
        }
        pes.signalLoss();
      }
    }
    counter = packet.counter();
    endedPes = packet.isStuffed();
    lastPayloadSize = to - from;
    System.arraycopy(packet.data(), from, lastPayload, 0, lastPayloadSize);
    return true;
  }

  /** Says that the next packet does not continue the last. */
  void forget() {
    counter = -1;
    pes.forget();
  }
}
