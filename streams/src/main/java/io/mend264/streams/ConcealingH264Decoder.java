package io.mend264.streams;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.jcodec.JcodecPackets;
import io.mend264.streams.internal.jcodec.JcodecPictures;
import io.mend264.streams.internal.raw.AvcConfig;
import io.mend264.streams.internal.raw.LengthField;
import io.mend264.streams.internal.raw.UnitShapes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import org.jcodec.codecs.h264.io.model.Frame;
import org.jcodec.common.VideoCodecMeta;
import org.jcodec.common.VideoDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of JCodec's {@code H264Decoder}, and conceals damage.
 *
 * <p>It keeps JCodec's conventions: each packet gives its own picture at once, so pictures come in
 * decoding order; samples are signed; and a picture lies in the caller's buffer, at the coded size
 * with a crop rectangle. For display order use {@link VideoReader} or {@link StreamDecoder}.
 *
 * <p>Code written for JCodec never closes a decoder, so this one starts no threads: it borrows the
 * common fork-join pool unless the options name an executor. Closing is optional. One thread at a
 * time may call a decoder.
 */
public final class ConcealingH264Decoder extends VideoDecoder implements AutoCloseable {
  private final NalDecoder decoder;
  private LengthField lengthField = LengthField.USUAL;
  private @Nullable VideoCodecMeta meta;
  private @Nullable DecodedPicture last;

  /** Creates a decoder with the default options. */
  public ConcealingH264Decoder() {
    this(DecoderOptions.defaults());
  }

  /** Creates a decoder. The options' pipeline depth and picture order do not apply. */
  public ConcealingH264Decoder(DecoderOptions options) {
    decoder =
        new NalDecoder(
            options
                .withExecutor(options.executor().orElseGet(ForkJoinPool::commonPool))
                .withPipelineDepth(0)
                .withDecodingOrder(true));
  }

  /** Returns a decoder with the default options that has been given {@link #addCodecPrivate}. */
  public static ConcealingH264Decoder createH264DecoderFromCodecPrivate(ByteBuffer codecPrivate) {
    ConcealingH264Decoder created = new ConcealingH264Decoder();
    created.addCodecPrivate(codecPrivate);
    return created;
  }

  /**
   * Gives the parameter sets that a container stores apart from its packets, either with start
   * codes or as an {@code avcC} record. The buffer is left as it is.
   */
  public void addCodecPrivate(ByteBuffer codecPrivate) {
    AvcConfig config = AvcConfig.parse(JcodecPackets.bytes(codecPrivate));
    lengthField = config.lengthField();
    send(config.parameterSets());
  }

  /**
   * Decodes one packet, which is left as it is. A packet that is damaged beyond use repeats the
   * previous picture, so that the video keeps its timing.
   *
   * @param data the units of one picture, with start codes or lengths
   * @param buffer three planes for the coded size; planes that only hold the cropped size will do,
   *     and give a picture without a crop rectangle
   * @return the picture, or null if the packet has only parameter sets or none has been decoded yet
   * @throws IllegalArgumentException if the buffer is too small; the message gives the size needed,
   *     and the decoder is ready for the next packet
   * @throws UnusableStreamException if the stream uses a feature that is not supported
   */
  @Override
  public @Nullable Frame decodeFrame(ByteBuffer data, byte[][] buffer) {
    DecodedPicture picture = decode(data);
    return picture == null ? null : JcodecPictures.copy(picture, buffer);
  }

  /** Returns the packet's picture, which stays this decoder's and is valid until the next call. */
  @Nullable DecodedPicture decode(ByteBuffer data) {
    List<NalUnit> units = JcodecPackets.units(data, lengthField);
    send(units);
    decoder.endPicture();
    // Pictures made up for missing packets come first. They have done their work as references.
    for (DecodedPicture next = decoder.receive(); next != null; next = decoder.receive()) {
      replaceLast(next);
    }
    boolean onlyHeaders =
        units.stream()
                .anyMatch(unit -> unit.type() == UnitShapes.SPS || unit.type() == UnitShapes.PPS)
            && units.stream().noneMatch(UnitShapes::isSlice);
    return onlyHeaders ? null : last;
  }

  private void send(List<NalUnit> units) {
    VideoCodecMeta found = JcodecPackets.meta(units);
    meta = found != null ? found : meta;
    units.forEach(decoder::send);
  }

  private void replaceLast(@Nullable DecodedPicture picture) {
    if (last != null) {
      last.close();
    }
    last = picture;
  }

  /**
   * Returns the cropped size and colour space from the packet's SPS, or else from the last one that
   * this decoder was given, or else null. The packet is not decoded.
   */
  @Override
  public @Nullable VideoCodecMeta getCodecMeta(ByteBuffer data) {
    VideoCodecMeta found = JcodecPackets.meta(JcodecPackets.units(data, lengthField));
    return found != null ? found : meta;
  }

  /** Returns what was lost from the last picture decoded, or nothing before the first. */
  public Optional<DamageReport> lastDamage() {
    return Optional.ofNullable(last).map(DecodedPicture::damage);
  }

  /**
   * Forgets earlier pictures but keeps the parameter sets. Call it after a seek, so that the jump
   * is not taken for a loss.
   */
  public void reset() {
    replaceLast(null);
    decoder.reset();
  }

  /** Drops the decoder's memory. Pictures that were returned stay valid. */
  @Override
  public void close() {
    replaceLast(null);
    decoder.close();
  }
}
