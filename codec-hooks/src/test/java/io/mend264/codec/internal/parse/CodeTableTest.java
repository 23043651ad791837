package io.mend264.codec.internal.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.common.io.VLC;
import org.junit.jupiter.api.Test;

class CodeTableTest {
  private static Rbsp bits(int word) {
    return new Rbsp().load(NalUnit.of(ByteBuffer.allocate(5).put((byte) 1).putInt(word).array()));
  }

  @Test
  void read_everyCodeOfEveryTable_givesItsSymbolAndLength() {
    List<VLC> tables = new ArrayList<>(Arrays.asList(H264Const.CoeffToken).subList(0, 9));
    tables.add(H264Const.coeffTokenChromaDCY420);
    tables.addAll(List.of(H264Const.totalZeros16));
    tables.addAll(List.of(H264Const.totalZeros4));
    tables.addAll(List.of(H264Const.run));
    for (VLC source : tables) {
      CodeTable table = new CodeTable("test", source);
      for (int symbol = 0; symbol < source.getCodes().length; symbol++) {
        int length = source.getCodeSizes()[symbol];
        Rbsp in = bits(source.getCodes()[symbol] | -1 >>> length);

        assertThat(table.read(in)).isEqualTo(symbol);
        assertThat(in.position()).isEqualTo(8 + length);
      }
    }
  }

  @Test
  void read_unusedCode_isAFault() {
    CodeTable table = new CodeTable("coeff_token", H264Const.CoeffToken[0]);

    assertThatThrownBy(() -> table.read(bits(0x0000ffff))).hasMessageContaining("coeff_token");
  }
}
