package io.mend264.codec;

import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import java.util.List;

/**
 * A picture in display order. The caller owns it until {@link #close}, on any thread, and it stays
 * valid after the decoder is closed. Only the decoder implements this; methods may be added.
 */
public interface DecodedPicture extends AutoCloseable {
  /**
   * Returns the cropped samples as 8-bit 4:2:0. Other formats are converted, RGB with the matrix of
   * BT.601, and {@link #samples} gives them as they were coded. The samples may be the decoder's
   * own reference memory: do not write to them, and {@link Frame#copy copy} them to keep them past
   * {@link #close}.
   *
   * @throws IllegalStateException after {@link #close}
   */
  Frame frame();

  /**
   * Returns the cropped samples in the stream's own chroma format and bit depth, with a pair of
   * fields woven into one frame. They are the decoder's own reference memory: do not write to them,
   * and {@link SampleFrame#copy copy} them to keep them past {@link #close}.
   *
   * @throws IllegalStateException after {@link #close}
   */
  SampleFrame samples();

  /** Returns whether the picture is interlaced, and which field is shown first. */
  FieldOrder fieldOrder();

  /** Returns the parameters of the picture's sequence. */
  VideoFormat format();

  /** Returns what was lost and how it was concealed. */
  DamageReport damage();

  /** Returns the presentation time in microseconds, or {@link NalUnit#NO_TIMESTAMP}. */
  long timestampUs();

  /** Returns the picture's type. */
  PictureType type();

  /** Returns whether this is an IDR picture. */
  boolean isIdr();

  /** Returns whether later pictures may be predicted from this one. */
  boolean isReference();

  /** Returns {@code frame_num}. */
  int frameNum();

  /** Returns the picture order count. */
  int pictureOrderCount();

  /** Returns the picture's place in decoding order, from 0. */
  long decodeIndex();

  /** Returns whether the picture is coded with CABAC and not CAVLC. */
  boolean usesCabac();

  /** Returns the number of slice groups, which is 1 without FMO. */
  int sliceGroups();

  /** Returns the slices that arrived, in order of arrival. */
  List<SliceInfo> slices();

  /**
   * Gives the samples back for reuse; everything but {@link #frame} and {@link #samples} stays
   * readable. A picture that is never closed is collected as garbage, which costs an allocation and
   * nothing else.
   */
  @Override
  void close();
}
