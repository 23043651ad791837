package io.mend264.streams.internal.jcodec;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import io.mend264.streams.internal.raw.LengthField;
import io.mend264.streams.internal.raw.UnitShapes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jcodec.common.VideoCodecMeta;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Size;
import org.jspecify.annotations.Nullable;

/** Reads the packets that JCodec's demuxers give. */
public final class JcodecPackets {
  private JcodecPackets() {}

  /** Returns a buffer's remaining bytes without moving its position. */
  public static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  /** Splits a packet. Most demuxers give start codes, but the raw ones keep the lengths. */
  public static List<NalUnit> units(ByteBuffer packet, LengthField field) {
    byte[] data = bytes(packet);
    List<NalUnit> units = new ArrayList<>();
    AnnexBSplitter splitter = new AnnexBSplitter(units::add);
    if (field.fills(data, 0, data.length)) {
      field.split(data, 0, data.length, splitter);
      splitter.endPicture();
    } else {
      splitter.push(data, 0, data.length);
      splitter.flush();
    }
    return units;
  }

  /** Describes the first intact SPS among some units, or returns null if there is none. */
  public static @Nullable VideoCodecMeta meta(List<NalUnit> units) {
    for (NalUnit unit : units) {
      Size size = unit.type() == UnitShapes.SPS ? croppedSize(unit) : null;
      if (size != null) {
        return VideoCodecMeta.createSimpleVideoCodecMeta(size, ColorSpace.YUV420);
      }
    }
    return null;
  }

  private static @Nullable Size croppedSize(NalUnit unit) {
    try {
      Sps sps = new Sps(new Rbsp().load(unit));
      return new Size(
          16 * sps.widthInMbs - sps.crop.left() - sps.crop.right(),
          16 * sps.heightInMbs - sps.crop.top() - sps.crop.bottom());
    } catch (SyntaxException damaged) {
      return null;
    }
  }
}
