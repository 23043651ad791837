package io.mend264.streams.internal.audio;

import io.mend264.streams.internal.io.BitInput;
import net.sourceforge.jaad.aac.AACException;
import net.sourceforge.jaad.aac.syntax.IBitStream;

/** Lets JCodec's AAC decoder read in place, where its own reader would copy and pad the bytes. */
final class AacBits implements IBitStream {
  private final BitInput in;

  AacBits(BitInput in) {
    this.in = in;
  }

  @Override
  public int readBits(int count) throws AACException {
    if (count < 0 || count > Math.min(32, in.left())) {
      throw AACException.endOfStream();
    }
    return in.read(count);
  }

  @Override
  public int readBit() throws AACException {
    return readBits(1);
  }

  @Override
  public boolean readBool() throws AACException {
    return readBits(1) == 1;
  }

  @Override
  public int peekBits(int count) throws AACException {
    int bits = readBits(count);
    in.skip(-count);
    return bits;
  }

  @Override
  public int peekBit() throws AACException {
    return peekBits(1);
  }

  @Override
  public void skipBits(int count) {
    in.skip(count);
  }

  @Override
  public void skipBit() {
    in.skip(1);
  }

  @Override
  public void byteAlign() {
    in.skip(-in.position() & 7);
  }

  @Override
  public int getPosition() {
    return in.position();
  }

  @Override
  public int getBitsLeft() {
    return in.left();
  }

  @Override
  public int maskBits(int count) {
    return (int) ((1L << count) - 1);
  }

  @Override
  public void reset() {
    in.skip(-in.position());
  }

  @Override
  public void setData(byte[] data) {
    throw new UnsupportedOperationException("the bytes are fixed");
  }

  @Override
  public void destroy() {}
}
