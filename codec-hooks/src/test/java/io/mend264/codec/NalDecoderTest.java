package io.mend264.codec;

import static io.mend264.codec.Decoding.MARKING;
import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.drain;
import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.lumas;
import static io.mend264.codec.Decoding.md5;
import static io.mend264.codec.Decoding.types;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NalDecoderTest {
  private final TinyStream stream = new TinyStream();

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void receive_streamWithoutReordering_addsNoDelay(int pocType) {
    stream.pocType = pocType;
    stream.references = 1;
    try (NalDecoder decoder = new NalDecoder(MARKING)) {
      stream.with(stream.idr().flat(0)).forEach(decoder::send);
      assertThat(lumas(drain(decoder))).containsExactly(0);

      for (int n = 1; n < 5; n++) {
        decoder.send(stream.predicted(n).poc(2 * n).flat(n));
        assertThat(lumas(drain(decoder))).containsExactly(n);
      }
    }
  }

  @Test
  void receive_baselineStreamThatReordersUnannounced_keepsDisplayOrder() {
    stream.profile = 66;
    stream.pocType = 0;
    List<DecodedPicture> pictures = new ArrayList<>();

    Decoding.run(
        stream.with(
            stream.idr().flat(0),
            stream.predicted(1).poc(4).flat(2),
            stream.predicted(2).poc(2).flat(1)),
        MARKING,
        pictures::add);

    assertThat(lumas(pictures)).containsExactly(0, 1, 2);
  }

  @Test
  void endPicture_damagedPicture_releasesItAtOnce() {
    try (NalDecoder decoder = new NalDecoder(MARKING)) {
      stream.with(stream.idr().flat(5, 3)).forEach(decoder::send);
      assertThat(decoder.receive()).isNull();

      decoder.endPicture();

      assertThat(decoder.receive().damage().lossMap().lostCount()).isEqualTo(3);
    }
  }

  @Test
  void receive_decodingOrder_returnsEachPictureAsSent() {
    List<DecodedPicture> pictures = new ArrayList<>();

    Decoding.run(fixture("high-cabac"), MARKING.withDecodingOrder(true), pictures::add);

    assertThat(pictures).extracting(DecodedPicture::decodeIndex).hasSize(20).isSorted();
    assertThat(types(pictures)).startsWith("IPBBB");
  }

  @Test
  void reset_beforeASeek_keepsOnlyTheParameterSets() {
    try (NalDecoder decoder = new NalDecoder(MARKING)) {
      stream.with(stream.idr().flat(1), stream.predicted(1).skipped()).forEach(decoder::send);

      decoder.reset();
      decoder.send(stream.idr().flat(2));
      decoder.flush();

      assertThat(lumas(drain(decoder))).containsExactly(2);
    }
  }

  @Test
  void close_pictureStillHeld_staysValidUntilItIsClosed() {
    DecodedPicture picture = decode(stream.with(stream.idr().flat(33))).get(0);
    assertThat(picture.frame().luma().get(0, 0)).isEqualTo(33);

    picture.close();

    assertThatThrownBy(picture::frame).isInstanceOf(IllegalStateException.class);
    assertThat(picture.damage().isDamaged()).isFalse();
  }

  @Test
  void send_afterClose_throws() {
    NalDecoder decoder = new NalDecoder(MARKING);
    decoder.close();

    assertThatThrownBy(() -> decoder.send(stream.sps())).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void decode_unhelpfulExecutor_givesTheSamePictures() {
    List<NalUnit> units = fixture("high-cavlc");
    units.remove(7);
    DecoderOptions options = DecoderOptions.defaults().withThreads(3).withPipelineDepth(3);
    String expected = md5(units, options.withThreads(1), picture -> {});
    Executor refusing =
        work -> {
          throw new RejectedExecutionException();
        };

    for (Executor executor : List.<Executor>of(work -> {}, Runnable::run, refusing)) {
      assertThat(md5(units, options.withExecutor(executor), picture -> {})).isEqualTo(expected);
    }
  }

  @Test
  void receive_concealerThrows_passesItOnAndCanStartAgain() {
    Decoding.Marker broken =
        new Decoding.Marker() {
          @Override
          public void conceal(Plane plane, LossMask lost, Workers workers) {
            throw new ArithmeticException("broken");
          }
        };
    try (NalDecoder decoder = new NalDecoder(MARKING.withConcealer(broken).withThreads(2))) {
      stream.with(stream.idr().flat(1, 2)).forEach(decoder::send);
      decoder.flush();

      assertThatThrownBy(decoder::receive)
          .hasMessageContaining("marker")
          .hasRootCauseMessage("broken");

      decoder.send(stream.idr().flat(2));
      assertThat(lumas(drain(decoder))).containsExactly(2);
    }
  }
}
