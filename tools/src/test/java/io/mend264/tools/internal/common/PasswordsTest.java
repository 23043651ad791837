package io.mend264.tools.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PasswordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rtsp://admin:secret@cam.test/main|rtsp://cam.test/main",
        "RTSP://admin:s@c/r et@cam.test:554/a|RTSP://cam.test:554/a",
        "rtsp://cam.test/user=admin&password=secret&channel=1|rtsp://cam.test/user=admin&password=***&channel=1",
        "rtsp://cam.test:554/main|rtsp://cam.test:554/main",
        "clips/take:1@home.264|clips/take:1@home.264"
      })
  void hide_address_losesOnlyItsLogin(String text, String shown) {
    Passwords.findIn(text);
    assertThat(Passwords.hide(text)).isEqualTo(shown);
  }

  @Test
  void run_addressInAWrongCommandLine_isEchoedWithoutItsPassword() {
    String address = "rtsp://admin:secret@127.0.0.1/main";
    assertThat(Run.of("decode", "a.264", address, "-o", "null").err())
        .contains("127.0.0.1")
        .doesNotContain("secret");
    assertThat(Run.of("compare", address, address).err())
        .contains("127.0.0.1")
        .doesNotContain("secret");
    assertThat(Run.of(address).err()).contains("127.0.0.1").doesNotContain("secret");
  }
}
