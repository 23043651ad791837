package io.mend264.tools.internal.drop;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.loss.CodedPictureReader;
import io.mend264.streams.internal.loss.LossModel;
import io.mend264.streams.internal.loss.LossModels;
import io.mend264.streams.internal.loss.NumberRanges;
import io.mend264.streams.internal.loss.PacketDropper;
import io.mend264.streams.internal.loss.PictureUnits;
import io.mend264.streams.internal.loss.TraceWriter;
import io.mend264.streams.internal.loss.Transport;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.encode.Outputs;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mend264 drop}. */
@Command(
    name = "drop",
    description = "Damage a stream as a lossy network would.",
    customSynopsis = "mend264 drop IN --loss MODEL -o OUT.264 [OPTIONS]",
    footer = {
      "%nLoss models (a RATE is written 0.05 or 5%%):",
      "  bernoulli:RATE       each packet is lost independently",
      "  gilbert:RATE:BURST   Gilbert-Elliott, in bursts of BURST packets on average",
      "  group:G              slice group G, from 0",
      "  dispersed:N:G        the same, checking that the stream has this layout",
      "  interleaved:N:G      likewise",
      "  trace:FILE           0 (received) or 1 (lost) for each packet, or a --trace recording",
      "  bits:RATE            each bit is inverted independently",
      "%nExample: mend264 drop clip.264 --loss bernoulli:0.1 --seed 7 -o lossy.264"
    })
public final class DropCommand implements Callable<Integer> {
  @Parameters(paramLabel = "IN", description = "Any stream that decode reads, or - for a pipe.")
  Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.264",
      required = true,
      description = "The damaged Annex B stream, or - for standard output.")
  Path output;

  @Option(names = "--loss", paramLabel = "MODEL", required = true, description = "See below.")
  String loss;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same bytes (default: 1).")
  long seed = 1;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Record every packet's fate, to replay with --loss trace:FILE.")
  @Nullable Path trace;

  @Option(
      names = "--mtu",
      paramLabel = "BYTES",
      description = "Split units into RTP fragments of this size; by default a packet is a unit.")
  int mtu;

  @Option(
      names = "--splice",
      description = "Join on the fragments after a lost one, instead of cutting the unit there.")
  boolean splice;

  @Option(
      names = "--pictures",
      paramLabel = "RANGES",
      description = "Damage only these, from 0 in decoding order: 1- or 0,5-9 or 5-/10.")
  String pictures = "all";

  @Option(names = "--intra-only", description = "Damage only intra pictures.")
  boolean intraOnly;

  @Option(names = "--lose-headers", description = "Let parameter sets be damaged too.")
  boolean loseHeaders;

  @Override
  public Integer call() throws IOException {
    LossModel model;
    Transport transport;
    try {
      model = LossModels.parse(loss, Path.of(""));
      transport = new Transport(mtu, splice, NumberRanges.parse(pictures), intraOnly, loseHeaders);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    if (splice && mtu == 0) {
      throw new UsageException("--splice joins fragments; give --mtu too");
    }
    boolean shaped = mtu != 0 || intraOnly || !pictures.equals("all");
    if (shaped && !model.transport(transport).equals(transport)) {
      Messages.warn("a recorded trace decides every packet; --mtu and the limits are not used");
    }
    Outputs.check(output, trace, input, Outputs.fileIn(loss));
    boolean piped = UserFiles.isStandardStream(input);
    if (!piped) {
      UserFiles.requireReadable(input);
    }
    try (UnitSource source = piped ? UnitSource.open(System.in) : UnitSource.open(input)) {
      report(drop(source, model, transport));
    }
    return 0;
  }

  private PacketDropper drop(UnitSource source, LossModel model, Transport transport)
      throws IOException {
    CodedPictureReader reader = new CodedPictureReader(source);
    PictureUnits first = reader.next();
    if (first == null || first.units().stream().noneMatch(unit -> UnitShapes.isSlice(unit.nal()))) {
      throw new IOException(input + " has no H.264 pictures; make a stream with 'encode' first");
    }
    PacketDropper.requireSuited(model, first);
    try (AnnexBWriter stream = new AnnexBWriter(Outputs.open(output));
        Writer record = trace == null ? null : new OutputStreamWriter(Outputs.open(trace), UTF_8);
        Progress progress = new Progress("Dropping")) {
      PacketDropper.Listener listener =
          record == null
              ? PacketDropper.Listener.NONE
              : new TraceWriter(record, model.transport(transport), loss + ", seed " + seed);
      PacketDropper dropper = new PacketDropper(model, transport, seed, listener);
      for (PictureUnits picture = first; picture != null; picture = reader.next()) {
        for (NalUnit unit : dropper.transmit(picture)) {
          stream.write(unit);
        }
        progress.update(Progress.share(source), "");
      }
      return dropper;
    }
  }

  private static void report(PacketDropper dropper) {
    dropper.warnings().forEach(Messages::warn);
    PacketDropper.Tally tally = dropper.tally();
    System.err.printf(
        "%s, %s exposed, %s lost (%s %%)%s%n",
        Messages.count(tally.packets(), "packet"),
        tally.exposed(),
        tally.lost(),
        Messages.decimal(100.0 * tally.lost() / Math.max(1, tally.exposed()), 1),
        tally.flippedBits() > 0
            ? ", " + Messages.count(tally.flippedBits(), "bit") + " inverted"
            : "");
  }
}
