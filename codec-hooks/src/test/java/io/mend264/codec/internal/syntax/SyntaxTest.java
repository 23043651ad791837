package io.mend264.codec.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.NalUnit;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.ByteRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.codecs.h264.io.write.CAVLCWriter;
import org.jcodec.common.io.BitWriter;
import org.jcodec.common.model.ColorSpace;

/** JCodec's writers are the independent side of each round trip. */
class SyntaxTest {
  private static Rbsp load(ByteBuffer payload) {
    ByteBuffer escaped = ByteBuffer.allocate(2 * payload.remaining() + 8);
    escaped.put((byte) 0x67);
    int zeros = 0;
    while (payload.hasRemaining()) {
      byte value = payload.get();
      if (zeros == 2 && (value & 0xff) <= 3) {
        escaped.put((byte) 3);
        zeros = 0;
      }
      escaped.put(value);
      zeros = value == 0 ? zeros + 1 : 0;
    }
    return new Rbsp().load(NalUnit.of(escaped.array(), 0, escaped.position()));
  }

  @Property(seed = "1", tries = 300)
  void load_escapedBytes_restoresThem(
      @ForAll @Size(max = 40) List<@ByteRange(min = 0, max = 4) Byte> values) {
    ByteBuffer payload = ByteBuffer.allocate(values.size() + 1);
    values.forEach(payload::put);
    payload.put((byte) 0x80).flip();

    assertThat(load(payload).payload()).isEqualTo(payload.array());
  }

  @Property(seed = "2", tries = 200)
  void se_writtenValues_readBackUpToTheStopBit(
      @ForAll @Size(max = 30) List<@IntRange(min = -1_000_000, max = 1_000_000) Integer> values) {
    ByteBuffer buffer = ByteBuffer.allocate(256);
    BitWriter writer = new BitWriter(buffer);
    for (int value : values) {
      int code = value > 0 ? 2 * value : 1 - 2 * value;
      int length = 32 - Integer.numberOfLeadingZeros(code);
      writer.writeNBit(0, length - 1);
      writer.writeNBit(code, length);
    }
    CAVLCWriter.writeTrailingBits(writer);
    Rbsp in = load(buffer.flip());

    for (int value : values) {
      assertThat(in.hasMoreData()).isTrue();
      assertThat(in.se()).isEqualTo(value);
    }
    assertThat(in.hasMoreData() || in.isOverrun()).isFalse();
    in.skip(1);
    assertThat(in.isOverrun()).isTrue();
  }

  @Property(seed = "3", tries = 200)
  void sps_writtenByJcodec_readsBack(
      @ForAll @IntRange(min = 2, max = 300) int columns,
      @ForAll @IntRange(min = 2, max = 300) int rows,
      @ForAll @IntRange(max = 16) int references,
      @ForAll @IntRange(max = 7) int crop) {
    SeqParameterSet written = new SeqParameterSet();
    written.profileIdc = 100;
    written.chromaFormatIdc = ColorSpace.YUV420J;
    written.picWidthInMbsMinus1 = columns - 1;
    written.picHeightInMapUnitsMinus1 = rows - 1;
    written.numRefFrames = references;
    written.frameMbsOnlyFlag = true;
    written.frameCroppingFlag = true;
    written.frameCropBottomOffset = crop;
    ByteBuffer buffer = ByteBuffer.allocate(64);
    written.write(buffer);

    Sps sps = new Sps(load(buffer.flip()));

    assertThat(List.of(sps.widthInMbs, sps.heightInMbs, sps.maxNumRefFrames, sps.crop.bottom()))
        .containsExactly(columns, rows, references, 2 * crop);
  }

  @Property(seed = "4", tries = 2000)
  void sets_arbitraryBytes_areInRangeOrRejected(@ForAll @Size(min = 4, max = 40) byte[] bytes) {
    ByteBuffer withProfile = ByteBuffer.allocate(bytes.length + 1).put((byte) 77).put(bytes).flip();
    try {
      Sps sps = new Sps(load(withProfile));
      assertThat(sps.crop.left() + sps.crop.right()).isLessThan(16 * sps.widthInMbs);
      assertThat(sps.maxNumRefFrames).isBetween(0, 16);
    } catch (SyntaxException e) {
      assertThat(e).message().isNotBlank();
    }
    try {
      assertThat(new Pps(load(ByteBuffer.wrap(bytes))).sliceGroups.count).isBetween(1, 8);
    } catch (SyntaxException e) {
      assertThat(e).message().isNotBlank();
    }
  }

  @Example
  void sps_hugeCycleLength_isRejectedBeforeAllocating() {
    // Picture order count type 1, with about 2^30 entries in its cycle.
    ByteBuffer payload = ByteBuffer.wrap(HexFormat.of().parseHex("4d001ed30000000200000008"));

    assertThatThrownBy(() -> new Sps(load(payload)))
        .hasMessageContaining("num_ref_frames_in_pic_order_cnt_cycle");
  }
}
