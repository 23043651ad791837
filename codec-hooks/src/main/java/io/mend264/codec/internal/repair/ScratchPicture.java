package io.mend264.codec.internal.repair;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Macroblocks;
import org.jspecify.annotations.Nullable;

/** Buffers for parsing a picture's slices again without touching the picture. */
final class ScratchPicture {
  private @Nullable FrameBuffer root;
  private @Nullable CodedPicture last;

  /** Returns an empty picture with the references of another. It ends the previous one. */
  CodedPicture like(CodedPicture picture) {
    FrameBuffer real = picture.frame;
    CodedPicture old = last;
    boolean fits = old != null && old.frame.layout.isSameAs(real.layout);
    FrameBuffer whole = root != null && fits ? root : new FrameBuffer(real.layout, unused -> {});
    Macroblocks macroblocks =
        old != null && fits && old.frame.rows == real.rows
            ? old.macroblocks
            : new Macroblocks(real.columns, real.rows);
    root = whole;
    whole.begin(0, real.time());
    last =
        new CodedPicture(
            whole.plane(0).field(real.samples.parity),
            macroblocks,
            picture.references,
            picture.recent);
    return last;
  }
}
