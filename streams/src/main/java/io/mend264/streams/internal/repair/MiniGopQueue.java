package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Vui;
import io.mend264.streams.internal.sample.PictureRate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The scanned frames, timed and grouped, as far ahead as they are asked for. */
final class MiniGopQueue {
  /** A frame that has not been shown this many frames after its successors never will be. */
  private static final int PATIENCE_FRAMES = 128;

  private static final PictureRate USUAL_RATE = new PictureRate(25, 1);

  /** An SPS that states more pictures a second only gives the resolution of its clock. */
  private static final int FASTEST_RATE = 300;

  private final FrameScan scan;
  private final @Nullable PictureRate rate;
  private final List<ScannedFrame> loose = new ArrayList<>();
  private final List<MiniGop> ready = new ArrayList<>();

  /** Every frame with a lower decoding index has been scanned, as have those in {@link #early}. */
  private long awaited;

  private final TreeSet<Long> early = new TreeSet<>();
  private boolean ended;
  private long endUnit;
  private ReferenceModel references = ReferenceModel.EMPTY;
  private @Nullable ScannedFrame latest;
  private long lastGivenUs;
  private long untimedFrames = -1;

  /** Creates a queue that spaces frames without a usable time at a rate, or else at their SPS's. */
  MiniGopQueue(FrameScan scan, @Nullable PictureRate rate) {
    this.scan = scan;
    this.rate = rate;
  }

  /** Returns the mini-GOP so many places after the first, or null past the end. */
  @Nullable MiniGop peek(int ahead) throws IOException {
    while (ready.size() <= ahead && hasFrame(0)) {
      List<ScannedFrame> frames = loose.subList(0, nextLength());
      MiniGop gop = new MiniGop(frames, endUnit, references);
      frames.clear();
      endUnit = gop.endUnit;
      references = gop.referencesAfter;
      scan.forgetBefore(endUnit);
      ready.add(gop);
    }
    return ahead < ready.size() ? ready.get(ahead) : null;
  }

  void removeFirst() {
    ready.remove(0);
  }

  private int nextLength() throws IOException {
    long newest = -1;
    int length = 0;
    do {
      ScannedFrame frame = loose.get(length++);
      newest = frame.isInterpolated() ? newest : Math.max(newest, frame.decodeIndex);
      while (awaited <= newest && hasFrame(loose.size())) {
        if (loose.size() > length + PATIENCE_FRAMES) {
          awaited++;
          catchUp();
        }
      }
    } while (hasFrame(length) && isEarlierFrameToCome(length, newest));
    return length;
  }

  private boolean isEarlierFrameToCome(int from, long decodeIndex) {
    for (ScannedFrame frame : loose.subList(from, loose.size())) {
      if (!frame.isInterpolated() && frame.decodeIndex < decodeIndex) {
        return true;
      }
    }
    return false;
  }

  private boolean hasFrame(int index) throws IOException {
    while (loose.size() <= index && !ended) {
      ScannedFrame frame = scan.next();
      ended = frame == null;
      if (frame != null) {
        time(frame);
        loose.add(frame);
        if (frame.decodeIndex >= awaited) {
          early.add(frame.decodeIndex);
        }
        catchUp();
      }
    }
    return index < loose.size();
  }

  private void catchUp() {
    while (early.remove(awaited)) {
      awaited++;
    }
  }

  /** Containers need times that rise in display order. */
  private void time(ScannedFrame frame) {
    ScannedFrame before = latest;
    double periodUs = (rate != null ? rate : rateOf(frame.sps().vui)).periodUs();
    if (frame.timeUs != NalUnit.NO_TIMESTAMP && (before == null || frame.timeUs > before.timeUs)) {
      lastGivenUs = frame.timeUs;
      untimedFrames = 0;
    } else {
      frame.timeUs = lastGivenUs + Math.round(++untimedFrames * periodUs);
    }
    frame.durationUs = Math.round(periodUs);
    if (before != null) {
      before.durationUs = frame.timeUs - before.timeUs;
    }
    latest = frame;
  }

  private static PictureRate rateOf(Vui vui) {
    boolean plausible =
        vui.rateNumerator() > 0 && vui.rateNumerator() / vui.rateDenominator() <= FASTEST_RATE;
    return plausible ? new PictureRate(vui.rateNumerator(), vui.rateDenominator()) : USUAL_RATE;
  }
}
