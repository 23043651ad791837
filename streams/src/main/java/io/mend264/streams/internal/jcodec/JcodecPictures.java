package io.mend264.streams.internal.jcodec;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.VideoFormat;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import java.util.Arrays;
import java.util.List;
import org.jcodec.codecs.h264.io.model.Frame;
import org.jcodec.codecs.h264.io.model.SliceType;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Rect;
import org.jcodec.common.model.Size;

/** Copies pictures into JCodec's form: signed samples, in rows without gaps. */
public final class JcodecPictures {
  private JcodecPictures() {}

  /** Returns a size in whole macroblocks, or one macroblock for a size past the decoder's limit. */
  public static Size codedSize(Size cropped) {
    int columns = Math.max(1, (cropped.getWidth() + 15) / 16);
    int rows = Math.max(1, (cropped.getHeight() + 15) / 16);
    boolean allowed = (long) columns * rows <= Sps.MAX_MACROBLOCKS;
    return allowed ? new Size(16 * columns, 16 * rows) : new Size(16, 16);
  }

  private static Size codedSize(DecodedPicture picture) {
    LossMap grid = picture.damage().lossMap();
    return new Size(16 * grid.columns(), 16 * grid.rows());
  }

  /** Returns the buffer if it holds the picture's coded size, or else a new one that does. */
  public static byte[][] enlarged(byte[][] buffer, DecodedPicture picture) {
    Size coded = codedSize(picture);
    return holds(buffer, coded)
        ? buffer
        : Picture.create(coded.getWidth(), coded.getHeight(), ColorSpace.YUV420).getData();
  }

  /** Returns a picture in the buffer, at the coded size if that fits and else cropped. */
  public static Frame copy(DecodedPicture picture, byte[][] buffer) {
    VideoFormat format = picture.format();
    // JCodec's 4:2:0 needs even numbers, which only a monochrome stream can lack.
    int width = (format.width() + 1) & ~1;
    int height = (format.height() + 1) & ~1;
    Size size = codedSize(picture);
    Rect crop = new Rect(format.cropLeft() & ~1, format.cropTop() & ~1, width, height);
    if (!holds(buffer, size)) {
      if (!holds(buffer, new Size(width, height))) {
        throw new IllegalArgumentException(
            ("the buffer is too small for a %dx%d picture; pass"
                    + " Picture.create(%d, %d, ColorSpace.YUV420).getData()")
                .formatted(format.width(), format.height(), size.getWidth(), size.getHeight()));
      }
      size = new Size(width, height);
      crop = new Rect(0, 0, width, height);
    }
    List<Plane> planes = picture.frame().planes();
    for (int i = 0; i < planes.size(); i++) {
      copy(planes.get(i), buffer[i], size, crop, i == 0 ? 0 : 1);
    }
    boolean whole = width == size.getWidth() && height == size.getHeight();
    return new Frame(
        size.getWidth(),
        size.getHeight(),
        buffer,
        ColorSpace.YUV420,
        whole ? null : crop,
        picture.frameNum(),
        sliceType(picture),
        null,
        null,
        picture.pictureOrderCount());
  }

  /** Outside the crop rectangle the edge is repeated, for callers that ignore the rectangle. */
  private static void copy(Plane plane, byte[] target, Size size, Rect crop, int shift) {
    int stride = size.getWidth() >> shift;
    int left = crop.getX() >> shift;
    int width = plane.width();
    byte[] source = plane.data();
    for (int y = 0; y < size.getHeight() >> shift; y++) {
      int row = Math.max(0, Math.min(y - (crop.getY() >> shift), plane.height() - 1));
      int from = plane.offset() + row * plane.stride();
      int to = y * stride + left;
      for (int x = 0; x < width; x++) {
        target[to + x] = (byte) (source[from + x] ^ 0x80);
      }
      Arrays.fill(target, y * stride, to, target[to]);
      Arrays.fill(target, to + width, (y + 1) * stride, target[to + width - 1]);
    }
  }

  private static boolean holds(byte[][] buffer, Size size) {
    int luma = size.getWidth() * size.getHeight();
    return buffer.length >= 3
        && buffer[0].length >= luma
        && buffer[1].length >= luma / 4
        && buffer[2].length >= luma / 4;
  }

  private static SliceType sliceType(DecodedPicture picture) {
    return switch (picture.type()) {
      case I -> SliceType.I;
      case B -> SliceType.B;
      case P, MISSING -> SliceType.P;
    };
  }
}
