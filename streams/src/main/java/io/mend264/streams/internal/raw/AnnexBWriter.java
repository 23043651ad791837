package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Writes NAL units as an Annex B byte stream, each after a four-byte start code. */
public final class AnnexBWriter implements Closeable {
  private static final byte[] START_CODE = {0, 0, 0, 1};

  private final OutputStream out;

  /** Writes to a stream, which should be buffered and is closed with this writer. */
  public AnnexBWriter(OutputStream out) {
    this.out = out;
  }

  /** Writes one unit. Its timestamp and marks have no place in this format. */
  public void write(NalUnit unit) throws IOException {
    out.write(START_CODE);
    out.write(unit.toByteArray());
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
