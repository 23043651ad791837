package io.mend264.streams.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.ByteRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** The two places where repair changes units: slices' counters, and SEI. */
class RewritingTest {
  private final List<CodedSlice> slices = new ArrayList<>();

  RewritingTest() throws IOException {
    UnitSource source = UnitSource.of(Units.ofFile(Clips.reordered()).all());
    try (VideoReader video = VideoReader.open(source, Repairs.QUICK)) {
      video.forEach(picture -> slices.addAll(((OutputPicture) picture).codedSlices()));
    }
  }

  @Property(tries = 100, seed = "1")
  void renumber_anyShift_changesTheTwoCountersAndNothingElse(
      @ForAll @IntRange(min = -70_000, max = 70_000) int frames,
      @ForAll @IntRange(min = -70_000, max = 70_000) int counts) {
    assertThat(slices).hasSize(2 * Clips.PICTURES);
    for (CodedSlice slice : slices) {
      SliceHeader old = slice.header();
      Sps sps = old.parameters.sps;
      NalUnit shifted = new Counters(frames, counts).renumber(slice.unit(), old);
      SliceHeader header = new SliceHeader(new Rbsp().load(shifted), old.parameters);
      assertThat(header.frameNum)
          .isEqualTo(Math.floorMod(old.frameNum + frames, sps.maxFrameNum()));
      assertThat(header.pocLsb)
          .isEqualTo(Math.floorMod(old.pocLsb + counts, 1 << sps.poc.log2MaxLsb));
      assertThat(new Counters(-frames, -counts).renumber(shifted, header).bytes())
          .isEqualTo(slice.unit().bytes());
    }
  }

  @Property(tries = 200, seed = "2")
  void split_joinedMessages_givesThemBack(
      @ForAll @IntRange(max = 600) int type,
      @ForAll @Size(max = 600) List<@ByteRange(max = 4) Byte> bytes) {
    ByteBuffer payload = ByteBuffer.allocate(bytes.size());
    bytes.forEach(payload::put);
    List<SeiMessage> messages =
        List.of(new SeiMessage(type, payload.flip()), new SeiMessage(1, ByteBuffer.allocate(3)));
    assertThat(SeiMessage.split(SeiMessage.join(messages))).isEqualTo(messages);
  }

  @Property(tries = 500, seed = "3")
  void split_anyBytes_claimsNoMoreThanThereIs(@ForAll @Size(max = 40) byte[] bytes) {
    int claimed = 0;
    for (SeiMessage message : SeiMessage.split(Rbsp.toUnit(UnitShapes.SEI, bytes))) {
      claimed += 2 + message.payload().remaining();
    }
    assertThat(claimed).isLessThanOrEqualTo(bytes.length);
  }
}
