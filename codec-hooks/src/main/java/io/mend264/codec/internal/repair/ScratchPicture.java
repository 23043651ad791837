package io.mend264.codec.internal.repair;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Macroblocks;
import org.jspecify.annotations.Nullable;

/** Buffers for parsing a picture's slices again without touching the picture. */
final class ScratchPicture {
  private @Nullable CodedPicture last;

  /** Returns an empty picture with the references of another. It ends the previous one. */
  CodedPicture like(CodedPicture picture) {
    int columns = picture.frame.columns;
    int rows = picture.frame.rows;
    CodedPicture old = last;
    boolean fits = old != null && old.frame.columns == columns && old.frame.rows == rows;
    FrameBuffer frame =
        old != null && fits ? old.frame : new FrameBuffer(columns, rows, unused -> {});
    Macroblocks macroblocks =
        old != null && fits ? old.macroblocks : new Macroblocks(columns, rows);
    frame.begin(picture.frame.id(), picture.frame.time());
    last =
        new CodedPicture(
            frame, macroblocks, picture.references, picture.recent, picture.monochrome);
    return last;
  }
}
