package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.io.BitInput;
import java.util.Arrays;
import net.sourceforge.jaad.aac.AACDecoderConfig;
import net.sourceforge.jaad.aac.AACException;
import net.sourceforge.jaad.aac.syntax.ICSInfo;
import net.sourceforge.jaad.aac.syntax.ICStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a raw AAC frame ends, which only its Huffman codes tell. JCodec's decoder reads each
 * channel. The elements around the channels are walked here, because JCodec's walk accepts them in
 * any order and writes warnings to standard output.
 */
public final class AacFrames {
  /** Twice the 6,144 bits that a channel may use, since not every encoder keeps to that. */
  private static final int MAX_CHANNEL_SIZE = 1536;

  private final AACDecoderConfig config;
  private final int[] layout;
  private final int maxSize;
  private final ICStream left;
  private final ICStream right;

  private AacFrames(AacConfig described) throws AACException {
    byte[] core = AacConfig.lowComplexity(described.coreRate(), described.channelLayout());
    config = AACDecoderConfig.parseMP4DecoderSpecificInfo(Arrays.copyOf(core, 4));
    layout = AacElements.channelsOf(described);
    maxSize = MAX_CHANNEL_SIZE * described.channels();
    left = new ICStream(described.frameLength());
    right = new ICStream(described.frameLength());
  }

  /** Returns a reader for AAC-LC or HE-AAC in a customary layout, and null for anything else. */
  public static @Nullable AacFrames of(byte[] configuration) {
    AacConfig config = AacConfig.parse(configuration);
    if (config.objectType() != AacConfig.LOW_COMPLEXITY
        || config.channels() == 0
        || config.frameLength() != 1024
        || config.coreRate() < 8000) {
      return null;
    }
    try {
      return new AacFrames(config);
    } catch (AACException unsupported) {
      return null;
    }
  }

  /** Returns the size that no frame exceeds. */
  public int maxSize() {
    return maxSize;
  }

  /** Returns the size of the frame at {@code from}, or -1 if none ends before {@code end}. */
  public int sizeAt(byte[] data, int from, int end) {
    BitInput in = new BitInput(data, from, Math.min(end, from + maxSize));
    try {
      return readElements(in) && in.left() >= 0 ? (in.position() + 7) / 8 : -1;
    } catch (AACException | RuntimeException notAFrame) {
      // JCodec's tables are indexed by what it reads, unchecked.
      return -1;
    }
  }

  private boolean readElements(BitInput in) throws AACException {
    int channelElements = 0;
    for (int type = in.read(3); type != AacElements.END; type = in.read(3)) {
      if (type == AacElements.FILL) {
        int count = in.read(4);
        in.skip(8 * (count == 15 ? 14 + in.read(8) : count));
      } else if (type == AacElements.DATA) {
        skipData(in);
      } else if (channelElements < layout.length && type == layout[channelElements++]) {
        in.skip(4); // element_instance_tag
        readChannels(in, type == AacElements.PAIR);
      } else {
        return false;
      }
      if (in.left() < 3) {
        return false;
      }
    }
    return channelElements == layout.length;
  }

  private static void skipData(BitInput in) {
    in.skip(4);
    boolean aligned = in.flag();
    int count = in.read(8);
    count += count == 255 ? in.read(8) : 0;
    in.skip((aligned ? -in.position() & 7 : 0) + 8 * count);
  }

  private void readChannels(BitInput in, boolean pair) throws AACException {
    AacBits bits = new AacBits(in);
    boolean commonWindow = pair && in.flag();
    if (commonWindow) {
      ICSInfo info = left.getInfo();
      info.decode(bits, config, true);
      right.getInfo().setData(info);
      in.skip(in.read(2) == 1 ? info.getWindowGroupCount() * info.getMaxSFB() : 0); // ms_used
    }
    left.decode(bits, commonWindow, config);
    if (pair) {
      right.decode(bits, commonWindow, config);
    }
  }
}
