package io.mend264.streams.internal.loss;

import io.mend264.codec.NalUnit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Sends a stream through a lossy channel, picture by picture, and returns what arrives. */
public final class PacketDropper {
  private final LossModel model;
  private final LossModel.Channel channel;
  private final Transport transport;
  private final Listener listener;
  private long packets;
  private long exposed;
  private long lost;
  private long flippedBits;

  /** Told of every packet, exposed or not. */
  @FunctionalInterface
  public interface Listener {
    /** Takes note of nothing. */
    Listener NONE = (packet, fate) -> {};

    /** Takes note of one packet. */
    void sent(Packet packet, Fate fate) throws IOException;
  }

  /**
   * What the channel did.
   *
   * @param packets all packets
   * @param exposed those that the model was asked about
   * @param lost those that it dropped
   * @param flippedBits the bits that it inverted
   */
  public record Tally(long packets, long exposed, long lost, long flippedBits) {}

  /** Starts a transmission over {@code model.transport(requested)}. */
  public PacketDropper(LossModel model, Transport requested, long seed, Listener listener) {
    this.model = model;
    this.channel = model.open(seed);
    this.transport = model.transport(requested);
    this.listener = listener;
  }

  /**
   * Returns the units of a picture as they arrive, without timestamps or marks.
   *
   * @throws IOException if the picture lacks the model's slice group, or the listener fails
   */
  public List<NalUnit> transmit(PictureUnits picture) throws IOException {
    boolean chosen = transport.exposes(picture.index(), picture.isIntra());
    if (chosen) {
      requireSuited(model, picture);
    }
    List<NalUnit> arrived = new ArrayList<>();
    for (PictureUnits.Unit unit : picture.units()) {
      boolean atRisk = chosen && (transport.exposeParameterSets() || !unit.isParameterSet());
      send(picture, unit, atRisk, arrived);
    }
    return arrived;
  }

  /** Throws if the model names a slice group that the picture does not have. */
  public static void requireSuited(LossModel model, PictureUnits picture) throws IOException {
    if (picture.hasSlices() && !model.suits(picture.layout())) {
      throw new IOException(
          "picture %s does not have that slice group, as its FMO layout is '%s';"
                  .formatted(picture.index(), picture.layout())
              + " make a stream with 'encode --fmo', or use 'decode --simulate'");
    }
  }

  private void send(
      PictureUnits picture, PictureUnits.Unit unit, boolean atRisk, List<NalUnit> arrived)
      throws IOException {
    byte[] bytes = unit.nal().toByteArray();
    int payload = transport.payloadBytes(bytes.length);
    int kept = 1;
    boolean discarding = false;
    boolean startLost = false;
    int offset = 1;
    do {
      Packet packet = new Packet(picture, unit, offset, Math.min(payload, bytes.length - offset));
      Fate fate = decide(packet, atRisk);
      startLost |= fate.lost() && offset == 1;
      discarding |= fate.lost() && !transport.splice();
      if (!fate.lost() && !discarding) {
        flip(bytes, packet, fate);
        System.arraycopy(bytes, offset, bytes, kept, packet.length());
        kept += packet.length();
      }
      offset += payload;
    } while (offset < bytes.length);
    if (!startLost) {
      // Zeros at a cut would be read as part of the next start code.
      while (kept > 1 && bytes[kept - 1] == 0) {
        kept--;
      }
      arrived.add(NalUnit.of(bytes, 0, kept));
    }
  }

  private Fate decide(Packet packet, boolean atRisk) throws IOException {
    Fate fate = atRisk ? channel.next(packet) : Fate.RECEIVED;
    packets++;
    exposed += atRisk ? 1 : 0;
    lost += fate.lost() ? 1 : 0;
    listener.sent(packet, fate);
    return fate;
  }

  private void flip(byte[] bytes, Packet packet, Fate fate) {
    for (int bit : fate.flippedBits()) {
      if (bit / 8 < packet.length()) {
        bytes[packet.offset() + bit / 8] ^= (byte) (0x80 >> (bit % 8));
        flippedBits++;
      }
    }
  }

  /** Returns what the channel has done so far. */
  public Tally tally() {
    return new Tally(packets, exposed, lost, flippedBits);
  }

  /** Returns what the user should know once the stream has ended. */
  public List<String> warnings() {
    return exposed == 0
        ? List.of("no packet was exposed to loss; check the choice of pictures")
        : channel.warnings();
  }
}
