package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only parses: nothing here opens a socket. */
class SessionDescriptionTest {
  private static final String SDP =
      """
      v=0
      s=Caméra
      c=IN IP4 127.0.0.9
      m=audio 5002 RTP/AVP 97
      c=IN IP4 127.0.0.8
      a=rtpmap:97 opus/48000/2
      m=video 5004 RTP/AVP 95 96
      c=IN IP4 127.0.0.1/1
      a=rtpmap:95 VP8/90000
      a=rtpmap:96 h264/90000
      a=fmtp:96 packetization-mode=1; sprop-parameter-sets=Z0LADdkBQfsBEA==,aMuDyyA; profile-level-id=42C00D
      """;

  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "ISO-8859-1,false"})
  void parse_anyEncoding_findsTheVideo(String encoding, boolean windows) {
    String text = windows ? "\uFEFF" + SDP.replace("\n", " \r\n") : SDP.strip();
    byte[] file = text.getBytes(Charset.forName(encoding));

    SessionDescription description = SessionDescription.parse(file);

    assertThat(SessionDescription.looksLike(file)).isTrue();
    assertThat(description.host() + ":" + description.port()).isEqualTo("127.0.0.1:5004");
    assertThat(description.parameterSets())
        .extracting(NalUnit::toByteArray)
        .containsExactly(FakeVideo.SPS, FakeVideo.PPS);
  }

  @ParameterizedTest
  @CsvSource({
    "h264, H265, VP8",
    "5004 RTP/AVP, 5004 RTP/SAVP, encrypted",
    "mode=1, mode=2, interleaved",
    "c=IN, b=IN, no address",
    "5004, 0, port 0",
    "m=video, m=text, no H.264"
  })
  void parse_unusableDescription_saysWhy(String intact, String faulty, String message) {
    byte[] file = SDP.replace(intact, faulty).getBytes(StandardCharsets.UTF_8);

    assertThatThrownBy(() -> SessionDescription.parse(file))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "rtp://127.0.0.1:5004, 127.0.0.1",
    "rtp://[::1]:5004, ::1",
    "RTP://@localhost:5004/, localhost"
  })
  void ofAddress_usualForms_givesHostAndPort(String address, String host) {
    assertThat(SessionDescription.ofAddress(address))
        .extracting(SessionDescription::host, SessionDescription::port)
        .containsExactly(host, 5004);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"rtp://:5004", "rtp://@:5004", "rtp://127.0.0.1", "rtp://127.0.0.1:99999"})
  void ofAddress_noAddressOrPort_refuses(String address) {
    assertThatThrownBy(() -> SessionDescription.ofAddress(address))
        .isInstanceOf(UnusableStreamException.class);
  }

  @Property(tries = 500, seed = "264")
  void parse_anyMutant_givesAPortOrARefusal(@ForAll long seed) {
    byte[] file =
        InputPropertiesTest.mutate(SDP.getBytes(StandardCharsets.UTF_8), new Random(seed));
    try {
      assertThat(SessionDescription.parse(file).port()).isBetween(1, 65_535);
    } catch (UnusableStreamException refusal) {
      assertThat(refusal.getMessage()).doesNotContain("\n");
    }
  }
}
