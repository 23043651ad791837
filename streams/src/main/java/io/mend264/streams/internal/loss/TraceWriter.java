package io.mend264.streams.internal.loss;

import java.io.IOException;
import java.io.Writer;

/** Records every packet's fate, in the form that the {@code trace} model replays. */
public final class TraceWriter implements PacketDropper.Listener {
  private final Writer out;

  /** Writes the header. The caller closes {@code out}. */
  public TraceWriter(Writer out, Transport transport, String origin) throws IOException {
    this.out = out;
    out.write("# mend264 loss trace: one line per packet, 0 received, 1 lost\n");
    out.write("# " + origin.replaceAll("\\R", " ") + "\n");
    out.write("format_version = " + LossTrace.FORMAT_VERSION + "\n");
    out.write("mtu = " + transport.mtu() + "\n");
    out.write("splice = " + (transport.splice() ? "yes" : "no") + "\n");
  }

  @Override
  public void sent(Packet packet, Fate fate) throws IOException {
    StringBuilder line = new StringBuilder(fate.lost() ? "1" : "0");
    if (!fate.flippedBits().isEmpty()) {
      line.append(" flip");
      fate.flippedBits().forEach(bit -> line.append(' ').append(bit));
    }
    PictureUnits.Unit unit = packet.unit();
    line.append(" # picture ").append(packet.picture().index());
    if (unit.isSlice()) {
      line.append(", slice at macroblock ").append(unit.firstMacroblock());
      line.append(" in group ").append(unit.sliceGroup());
    } else {
      line.append(", unit of type ").append(unit.nal().type());
    }
    line.append(", ").append(unit.nal().size()).append(" bytes");
    if (packet.isFragment()) {
      line.append(", fragment from byte ").append(packet.offset());
    }
    out.append(line).append('\n');
  }
}
