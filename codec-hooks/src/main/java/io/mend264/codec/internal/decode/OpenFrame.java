package io.mend264.codec.internal.decode;

import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.output.ReceivedSlice;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.pipeline.FrameReport;
import io.mend264.codec.internal.reference.ReferenceStore;
import java.util.ArrayList;
import java.util.List;

/** A frame from its first field or slice until it is passed on. It holds its buffer that long. */
final class OpenFrame {
  final FrameBuffer buffer;

  /** The facts of the frame, or of its first field. */
  final PictureFacts facts;

  final FrameReport report = new FrameReport();

  /** The slices of the frame's pictures that have ended. */
  final List<ReceivedSlice> slices = new ArrayList<>();

  /** Whether the frame is output; one that is not only fills the reference store. */
  boolean shown;

  OpenFrame(FrameBuffer buffer, PictureFacts facts) {
    this.buffer = buffer;
    this.facts = facts;
    for (int plane = 0; plane < buffer.layout.codedPlanes() && buffer.layout.hasFields(); plane++) {
      FrameBuffer frame = buffer.plane(plane);
      frame.field(0).setTime(facts.time() + facts.topPoc() - facts.poc());
      frame.field(1).setTime(facts.time() + facts.bottomPoc() - facts.poc());
      if (facts.isField()) {
        frame.markCodedInFields();
        frame.field(1 - parityOf(facts)).setTime(facts.time() + 1);
      }
    }
  }

  /** Returns the parity of a field, or {@link Samples#FRAME}. */
  static int parityOf(PictureFacts facts) {
    return switch (facts.structure()) {
      case FRAME -> Samples.FRAME;
      case TOP_FIELD -> 0;
      case BOTTOM_FIELD -> 1;
    };
  }

  /** Returns where a picture stands, in the reference store's terms. */
  static ReferenceStore.Place placeOf(PictureFacts facts) {
    return new ReferenceStore.Place(
        facts.frameNum(), parityOf(facts), facts.topPoc(), facts.bottomPoc());
  }

  /** Takes a picture as the second field if it can be that, and returns whether it did. */
  boolean pairWith(PictureFacts next) {
    if (next.start() != PictureFacts.Start.SECOND_FIELD
        || next.structure() != facts.structure().opposite()
        || !buffer.layout.isSameAs(FrameLayout.of(next.parameters().sps))) {
      return false;
    }
    // Two fields may have one order count, but concealment needs time to pass between them.
    long time = next.time() == facts.time() ? next.time() + 1 : next.time();
    for (int plane = 0; plane < buffer.layout.codedPlanes(); plane++) {
      buffer.plane(plane).field(parityOf(next)).setTime(time);
    }
    return true;
  }
}
