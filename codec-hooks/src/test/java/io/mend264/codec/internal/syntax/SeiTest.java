package io.mend264.codec.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.internal.syntax.Sei.RecoveryPoint;
import java.util.HexFormat;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class SeiTest {
  /** Type 6 and size 2, then a count of 3 frames, an exact match and no broken link. */
  private static final String RECOVERY_POINT = "06022440";

  private static final RecoveryPoint EXPECTED = new RecoveryPoint(3, true, false);

  private static Sei read(String messages) {
    return Sei.read(new Rbsp().load(Rbsp.toUnit(6, HexFormat.of().parseHex(messages + "80"))));
  }

  @Example
  void read_aRecoveryPointAfterALongUnknownMessage_findsIt() {
    Sei sei = read("05ff2d" + "11".repeat(300) + RECOVERY_POINT);

    assertThat(sei.recoveryPoint()).isEqualTo(EXPECTED);
    assertThat(sei.timing()).isNull();
  }

  @Example
  void read_aMessageLongerThanItsUnit_leavesItOut() {
    assertThat(read("06092440")).isEqualTo(Sei.NONE);
  }

  @Example
  void and_messagesInTwoUnits_keepsBoth() {
    Sei both = read(RECOVERY_POINT).and(read("010132"));

    assertThat(both.recoveryPoint()).isEqualTo(EXPECTED);
    assertThat(both.timing().first() >>> 56).isEqualTo(0x32);
  }

  @Property(seed = "1", tries = 500)
  void read_anyBytesAfterAMessage_keepsThatMessage(@ForAll @Size(max = 60) byte[] rest) {
    Sei sei = read("010132" + HexFormat.of().formatHex(rest));

    assertThat(sei.timing()).isNotNull();
  }
}
