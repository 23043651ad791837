package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Units;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamDecoderTest {
  private final StreamDecoder decoder = new StreamDecoder();
  private final List<DecodedPicture> received = new ArrayList<>();
  private final List<List<byte[]>> pictures = Clips.lowDelayPictures();

  @AfterEach
  void close() {
    decoder.close();
  }

  private void receive() {
    for (DecodedPicture next = decoder.receive(); next != null; next = decoder.receive()) {
      received.add(next);
    }
  }

  private void sendPictures(int from, int to) {
    for (int i = from; i < to; i++) {
      decoder.send(ByteBuffer.wrap(FakeVideo.annexB(pictures.get(i))), i * FakeVideo.PICTURE_US);
      decoder.endPicture();
      receive();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1500, 1 << 20})
  void send_chunksOfAnySize_givesDisplayOrder(int size) {
    byte[] stream = FakeVideo.annexB(Units.of(Clips.reordered()).bytes());

    for (int at = 0; at < stream.length; at += size) {
      decoder.send(stream, at, Math.min(size, stream.length - at));
      receive();
    }
    decoder.flush();
    receive();

    assertThat(Clips.md5(Clips.i420(received))).isEqualTo(Clips.REORDERED_MD5);
  }

  @Test
  void receive_afterEndPicture_hasNoDelayAndKeepsTheTimestamp() {
    for (int i = 0; i < Clips.PICTURES; i++) {
      sendPictures(i, i + 1);

      assertThat(received).hasSize(i + 1);
      assertThat(received.get(i).timestampUs()).isEqualTo(i * FakeVideo.PICTURE_US);
    }
  }

  @Test
  void receive_afterAPicturesLastUnit_hasNoDelay() {
    for (int i = 0; i < Clips.PICTURES; i++) {
      pictures.get(i).forEach(unit -> decoder.send(NalUnit.of(unit)));
      receive();

      assertThat(received).hasSize(i + 1);
    }
  }

  @Test
  void signalLoss_insideASlice_concealsAndReportsInheritanceUntilTheKeyFrame() {
    byte[] bytes = FakeVideo.annexB(pictures.get(5));
    int cut = bytes.length - pictures.get(5).get(1).length / 2;

    sendPictures(0, 5);
    decoder.send(bytes, 0, cut, 5 * FakeVideo.PICTURE_US);
    decoder.signalLoss();
    decoder.send(bytes, cut + 9, bytes.length - cut - 9, 5 * FakeVideo.PICTURE_US);
    sendPictures(6, Clips.PICTURES);

    assertThat(received).hasSize(Clips.PICTURES);
    assertThat(received.get(5).damage().causes()).containsOnlyKeys(LossCause.TRUNCATED_SLICE);
    assertThat(received.subList(6, 12))
        .allMatch(p -> p.damage().inheritsDamage() && !p.damage().isDamaged());
    assertThat(received.subList(12, 24)).noneMatch(p -> p.damage().inheritsDamage());
  }

  @Test
  void reset_insideAUnit_forgetsItButKeepsTheParameterSets() {
    sendPictures(0, 3);
    decoder.send(FakeVideo.annexB(pictures.get(3)), 0, 20);
    pictures.get(12).subList(0, 2).clear();
    received.clear();

    decoder.reset();
    sendPictures(12, 15);

    assertThat(received).hasSize(3).noneMatch(picture -> picture.damage().isDamaged());
  }

  @Test
  void send_afterClose_throws() {
    decoder.close();

    assertThatIllegalStateException().isThrownBy(() -> decoder.send(new byte[1], 0, 1));
  }
}
