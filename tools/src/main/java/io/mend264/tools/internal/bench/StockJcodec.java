package io.mend264.tools.internal.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jcodec.codecs.h264.BufferH264ES;
import org.jcodec.codecs.h264.H264Decoder;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;

/** Decodes an Annex B file with JCodec's own decoder and discards the pictures. */
public final class StockJcodec {
  private StockJcodec() {}

  /** Takes the file's path. */
  public static void main(String[] args) throws IOException {
    BufferH264ES packets = new BufferH264ES(ByteBuffer.wrap(Files.readAllBytes(Path.of(args[0]))));
    H264Decoder decoder = new H264Decoder();
    Picture buffer = null;
    for (Packet packet = packets.nextFrame(); packet != null; packet = packets.nextFrame()) {
      if (buffer == null) {
        Size size = decoder.getCodecMeta(packet.getData()).getSize();
        buffer = Picture.create(whole(size.getWidth()), whole(size.getHeight()), ColorSpace.YUV420);
      }
      decoder.decodeFrame(packet.getData(), buffer.getData());
    }
  }

  private static int whole(int samples) {
    return (samples + 15) / 16 * 16;
  }
}
