package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.audio.AacConfig;
import java.nio.ByteBuffer;

/** Writes the headers that AAC frames have in a transport stream (ISO/IEC 14496-3, 1.A.2.2). */
final class AdtsHeaders {
  private static final int LAST_OBJECT_TYPE = 4;
  private static final int LAST_LAYOUT = 7;
  private static final int HEADER_BYTES = 7;

  private AdtsHeaders() {}

  /** Returns whether frames are made of the usual elements, in one of the usual layouts. */
  static boolean isUsual(AacConfig config) {
    return config.coreRate() > 0
        && config.objectType() <= LAST_OBJECT_TYPE
        && config.channelLayout() >= 1
        && config.channelLayout() <= LAST_LAYOUT;
  }

  static boolean canDescribe(AacConfig config) {
    return isUsual(config)
        && config.frameLength() == 1024
        && AacConfig.parse(customary(config)).coreRate() == config.coreRate();
  }

  private static byte[] customary(AacConfig config) {
    return AacConfig.lowComplexity(config.coreRate(), config.channelLayout());
  }

  static void write(ByteWriter out, AacConfig config, int frameBytes) {
    long rateIndex = ByteBuffer.wrap(customary(config)).getChar() >> 7 & 15;
    long format = (config.objectType() - 1L) << 8 | rateIndex << 4 | config.channelLayout();
    out.u16(0xfff1); // MPEG-4, no checksum
    out.number(format << 30 | (long) (HEADER_BYTES + frameBytes) << 13 | 0x7ff << 2, 5);
  }
}
