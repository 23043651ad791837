package io.mend264.streams.simulation;

import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.loss.CodedPictureReader;
import io.mend264.streams.internal.loss.Fate;
import io.mend264.streams.internal.loss.LossModel;
import io.mend264.streams.internal.loss.LossModels;
import io.mend264.streams.internal.loss.NumberRanges;
import io.mend264.streams.internal.loss.Packet;
import io.mend264.streams.internal.loss.PacketDropper;
import io.mend264.streams.internal.loss.PictureUnits;
import io.mend264.streams.internal.loss.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/**
 * A lossy network: a loss model, and the packets that it may touch. At first a packet is a NAL
 * unit, all but parameter sets are exposed, and the seed is 1. The same settings give the same
 * damage on every Java runtime, which is that of the {@code drop} command. Immutable.
 */
public final class PacketLoss {
  private final LossModel model;
  private final Transport transport;
  private final long seed;

  /**
   * An exposed packet, for a model of your own.
   *
   * @param picture the picture's place in decoding order, from 0
   * @param unit the NAL unit that the packet is, or is a fragment of
   * @param firstMacroblock the address at which its slice starts, or -1 for any other unit
   * @param sliceGroup the slice's group, or -1 likewise
   * @param payloadBytes how many of the unit's bytes it carries, not counting the header byte
   */
  public record SentPacket(
      long picture, NalUnit unit, int firstMacroblock, int sliceGroup, int payloadBytes) {}

  /**
   * What came through.
   *
   * @param units the units that arrived, whole or cut, without timestamps or marks of loss
   * @param exposedPackets how many packets the model was asked about
   * @param lostPackets how many of them it dropped
   * @param flippedBits how many bits it inverted
   * @param warnings what makes the result doubtful, such as a trace from another stream
   */
  public record Reception(
      List<NalUnit> units,
      long exposedPackets,
      long lostPackets,
      long flippedBits,
      List<String> warnings) {}

  private PacketLoss(LossModel model, Transport transport, long seed) {
    this.model = model;
    this.transport = transport;
    this.seed = seed;
  }

  /**
   * Returns a model by its name in the {@code drop} command, such as {@code bernoulli:5%}, {@code
   * gilbert:0.05:3}, {@code group:1}, {@code bits:1e-5} or {@code trace:FILE}.
   *
   * @throws IllegalArgumentException if the text names no model
   * @throws IOException if a trace cannot be read or has a mistake
   */
  public static PacketLoss parse(String model) throws IOException {
    return new PacketLoss(LossModels.parse(model, Path.of("")), Transport.DEFAULT, 1);
  }

  /**
   * Returns a model of your own. For each transmission the function gets the seed, and returns a
   * test that is asked about every exposed packet in order and says whether it is lost.
   */
  public static PacketLoss of(LongFunction<Predicate<SentPacket>> model) {
    LossModel adapted =
        seed -> {
          Predicate<SentPacket> isLost = model.apply(seed);
          return packet -> new Fate(isLost.test(describe(packet)), List.of());
        };
    return new PacketLoss(adapted, Transport.DEFAULT, 1);
  }

  private static SentPacket describe(Packet packet) {
    PictureUnits.Unit unit = packet.unit();
    return new SentPacket(
        packet.picture().index(),
        unit.nal(),
        unit.firstMacroblock(),
        unit.sliceGroup(),
        packet.length());
  }

  /** Sets the seed of the model's random numbers. */
  public PacketLoss withSeed(long newSeed) {
    return new PacketLoss(model, transport, newSeed);
  }

  /**
   * Splits units into RTP fragments. A unit is cut at its first lost fragment.
   *
   * @param bytes the largest packet with its header, from 32 to 65,535, or 0 for no limit
   */
  public PacketLoss withMtu(int bytes) {
    return with(bytes, transport.pictures(), transport.exposeParameterSets());
  }

  /**
   * Exposes only some pictures, counted from 0 in decoding order: {@code 1-}, {@code 0,5-9} or
   * {@code 5-/10}.
   *
   * @throws IllegalArgumentException if the text is no such list
   */
  public PacketLoss withPictures(String ranges) {
    return with(transport.mtu(), NumberRanges.parse(ranges), transport.exposeParameterSets());
  }

  /** Sets whether parameter sets can be damaged too. */
  public PacketLoss withParameterSetsExposed(boolean exposed) {
    return with(transport.mtu(), transport.pictures(), exposed);
  }

  private PacketLoss with(int mtu, NumberRanges pictures, boolean parameterSets) {
    return new PacketLoss(model, new Transport(mtu, false, pictures, false, parameterSets), seed);
  }

  /**
   * Sends a whole stream, and keeps what arrives in memory. The caller closes the source.
   *
   * @throws IOException if it cannot be read, or lacks the slice group that the model names
   */
  public Reception transmit(UnitSource source) throws IOException {
    CodedPictureReader reader = new CodedPictureReader(source);
    PacketDropper dropper = new PacketDropper(model, transport, seed, PacketDropper.Listener.NONE);
    List<NalUnit> arrived = new ArrayList<>();
    for (PictureUnits picture = reader.next(); picture != null; picture = reader.next()) {
      arrived.addAll(dropper.transmit(picture));
    }
    PacketDropper.Tally tally = dropper.tally();
    return new Reception(
        List.copyOf(arrived),
        tally.exposed(),
        tally.lost(),
        tally.flippedBits(),
        dropper.warnings());
  }
}
