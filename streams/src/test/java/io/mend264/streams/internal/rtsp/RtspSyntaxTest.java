package io.mend264.streams.internal.rtsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here opens a socket. */
class RtspSyntaxTest {
  private static final String CHALLENGE =
      "Digest realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm=%s,"
          + " nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\", opaque=\"x\"";

  @ParameterizedTest
  @CsvSource({
    "rtsp://cam.invalid, cam.invalid:554, rtsp://cam.invalid, , ''",
    "RTSPU://a:b@c@[::1]:8554/x y?z, [::1]:8554, rtsp://[::1]:8554/x%20y?z, a, b@c",
    "rtsp://a%40b:1+%2F%@cam.invalid/x, cam.invalid:554, rtsp://cam.invalid/x, a@b, 1+/%"
  })
  void address_anyForm_isTakenApart(
      String location, String server, String uri, String user, String password) {
    RtspAddress address = new RtspAddress(location);

    assertThat(Arrays.asList(address.toString(), address.uri, address.user, address.password))
        .containsExactly(server, uri, user, password);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rtsp://",
        "rtsp://a:secret",
        "rtsp://a:12/secret@cam.invalid",
        "rtsp://a:b@c/secret@cam.invalid",
        "rtsp://a:secret@cam.invalid:65536",
        "rtsp://a:secret@cam.invalid/\r\nX: y",
        "rtsps://a:secret@cam.invalid"
      })
  void address_unusable_isRefusedWithoutItsPassword(String location) {
    assertThatThrownBy(() -> new RtspAddress(location))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "MD5, 8ca523f5e9506fed4657c9700eebdbec",
    "SHA-256, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
  })
  void authorization_exampleOfRfc7616_givesItsResponse(String algorithm, String response) {
    Login login =
        new Login("Mufasa", "Circle of Life", () -> "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");
    login.accept(List.of("Basic realm=\"x\"", CHALLENGE.formatted(algorithm)));

    assertThat(login.authorization("GET", "/dir/index.html"))
        .contains("response=\"" + response + "\"", "nc=00000001", "opaque=\"x\"");
    assertThat(login.accept(List.of("Basic realm=\"x\""))).as("Basic after Digest").isFalse();
  }

  @Property(tries = 500, seed = "264", shrinking = ShrinkingMode.OFF)
  void authorization_anyChallenge_isOneLineWithoutThePassword(@ForAll long seed) {
    Login login = new Login("user", "secret");

    if (login.accept(List.of(mutate(CHALLENGE.formatted("MD5"), new Random(seed))))) {
      assertThat(login.authorization("PLAY", "*")).doesNotContain("secret", "\r", "\n");
    } else {
      assertThat(login.authorization("PLAY", "*")).isNull();
    }
  }

  @Property(tries = 1000, seed = "264", shrinking = ShrinkingMode.OFF)
  void address_anyPassword_reachesNoMessageOrRequest(@ForAll long seed) {
    String password = mutate("12345678", new Random(seed)) + "secret";
    try {
      RtspAddress address = new RtspAddress("rtsp://admin:" + password + "@cam.invalid:554/live");

      assertThat(address.uri).isEqualTo("rtsp://cam.invalid:554/live");
      assertThat(address).hasToString("cam.invalid:554");
    } catch (UnusableStreamException refusal) {
      assertThat(refusal).hasMessageNotContaining("secret");
    }
  }

  @Property(tries = 200, seed = "264", shrinking = ShrinkingMode.OFF)
  void split_anyChunks_givesWhatWasSent(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> sent = new ArrayList<>();

    assertThat(split(traffic(random, sent), random)).isEqualTo(sent);
  }

  @Property(tries = 500, seed = "264", shrinking = ShrinkingMode.OFF)
  void split_anyMutant_endsOrIsRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = traffic(random, new ArrayList<>());
    for (int faults = 1 + random.nextInt(4); faults > 0; faults--) {
      int at = random.nextInt(Math.min(bytes.length, 1 << random.nextInt(18)));
      bytes = Blob.splice(bytes, at, random.nextInt(4), FakeVideo.noise(random, random.nextInt(4)));
    }
    try {
      assertThat(split(bytes, random)).hasSizeLessThanOrEqualTo(bytes.length / 4);
    } catch (ProtocolException refusal) {
      assertThat(refusal).hasMessageContaining("does not speak RTSP");
    }
  }

  @Property(tries = 300, seed = "264", shrinking = ShrinkingMode.OFF)
  void report_anyPackets_hasTheLengthsThatItStates(@ForAll long seed) {
    Random random = new Random(seed);
    Reception reception = new Reception(90_000, 7, 0);
    for (int i = random.nextInt(20); i > 0; i--) {
      Blob start = new Blob().hex("80").be(1, random.nextBoolean() ? 96 : 200).be(1, 0);
      reception.add(start.add(FakeVideo.noise(random, random.nextInt(40))).bytes(), 1000L * i);
    }

    byte[] report = reception.report(1_000_000);

    int first = 4 + 4 * report[3];
    assertThat(first).isEqualTo(8 + 24 * (report[0] & 0x1f));
    assertThat(report).hasSize(first + 4 + 4 * report[first + 3]);
  }

  private static String mutate(String text, Random random) {
    String marks = "@:/?#%\"\\,=[] \r\n\u00e9";
    StringBuilder mutant = new StringBuilder(text);
    for (int faults = 1 + random.nextInt(4); faults > 0; faults--) {
      int at = random.nextInt(mutant.length());
      mutant.replace(at, at + random.nextInt(2), "" + marks.charAt(random.nextInt(marks.length())));
    }
    return mutant.toString();
  }

  private static byte[] traffic(Random random, List<String> sent) {
    Blob out = new Blob();
    for (int i = 0; i < 12; i++) {
      if (random.nextBoolean()) {
        byte[] packet = FakeVideo.noise(random, i == 5 ? 65_535 : 12 + random.nextInt(300));
        out.text("$").be(1, i).be(2, packet.length).add(packet);
        sent.add(i + " " + Arrays.hashCode(packet));
      } else {
        String body = "$v=0\r\n\r\n".repeat(random.nextInt(3));
        String head =
            "RTSP/1.0 200 OK\ncontent-length:%d\nCSeq: %d\n\n".formatted(body.length(), i);
        out.text(head.replace("\n", random.nextBoolean() ? "\r\n" : "\n") + body);
        sent.add("200 " + i + body);
      }
    }
    return out.bytes();
  }

  private static List<String> split(byte[] bytes, Random random) throws IOException {
    InputStream in =
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] target, int offset, int length) {
            assertThat(length).as("room in the buffer").isPositive();
            return super.read(target, offset, Math.min(length, 1 + random.nextInt(700)));
          }
        };
    List<String> got = new ArrayList<>();
    MessageSplitter splitter =
        new MessageSplitter((channel, packet) -> got.add(channel + " " + Arrays.hashCode(packet)));
    while (splitter.fill(in)) {
      for (RtspMessage message = splitter.next(); message != null; message = splitter.next()) {
        got.add(message.status() + " " + message.header("cseq") + message.body());
      }
    }
    return got;
  }
}
