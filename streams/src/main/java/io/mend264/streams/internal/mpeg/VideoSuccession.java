package io.mend264.streams.internal.mpeg;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Notices that the video has moved to another PID, as it does for an inserted clip or where files
 * were joined. The packets of a new PID of H.264 are held until it is clear whether it runs beside
 * the current one or replaces it.
 */
final class VideoSuccession {
  /** Without a word from the tables, so many new pictures with no old one between them decide. */
  private static final int CONVINCING_PICTURES = 50;

  /** So many old pictures after the first new one show that the two run side by side. */
  private static final int OVERLAP = 4;

  private static final int MAX_HELD = (8 << 20) / TransportPacket.SIZE;

  private final BitSet concurrent = new BitSet();
  private final List<TransportPacket> held = new ArrayList<>();
  private int candidate = VideoFinder.NONE;
  private int newPictures;
  private int oldPictures;

  /** Returns whether a packet of another PID than the video's was taken. */
  boolean hold(TransportPacket packet) {
    if (candidate == VideoFinder.NONE
        && !concurrent.get(packet.pid())
        && VideoFinder.looksLikeH264(packet)) {
      candidate = packet.pid();
      newPictures = 0;
      oldPictures = 0;
    }
    if (packet.pid() != candidate) {
      return false;
    }
    held.add(packet.copy());
    newPictures += packet.beginsUnit() ? 1 : 0;
    return true;
  }

  /** Counts a picture of the current video, and returns whether the held PID runs beside it. */
  boolean overlaps() {
    if (candidate == VideoFinder.NONE || ++oldPictures < OVERLAP) {
      return false;
    }
    concurrent.set(candidate);
    return true;
  }

  /** Returns the PID that is held, or NONE. */
  int candidate() {
    return candidate;
  }

  /** Returns whether the held PID has gone on for long, or to the end, without the current one. */
  boolean hasTakenOver(boolean atEnd) {
    return candidate != VideoFinder.NONE
        && ((atEnd && oldPictures == 0 && newPictures >= OVERLAP)
            || newPictures >= CONVINCING_PICTURES
            || held.size() >= MAX_HELD);
  }

  /** Returns the held packets and forgets them. */
  List<TransportPacket> release() {
    List<TransportPacket> packets = List.copyOf(held);
    held.clear();
    candidate = VideoFinder.NONE;
    return packets;
  }
}
