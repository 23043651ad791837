package io.mend264.streams.internal.encode;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Frame;
import io.mend264.streams.internal.encode.EncoderSettings.Effort;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Stored experiments rely on the encoder giving the bytes that release 0.1.0 gave. */
class ReleasedOutputTest {
  private static String digest(EncoderSettings settings) throws Exception {
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    for (List<Frame> clip :
        List.of(Clips.moving(90, 70, 6), Clips.moving(40, 270, 3), Clips.noise(48, 32, 3, true))) {
      Clips.encode(clip, settings).units().forEach(unit -> md5.update(unit.bytes()));
    }
    return HexFormat.of().formatHex(md5.digest()).substring(0, 12);
  }

  @Test
  void encode_anySettings_givesTheReleasedBytes() throws Exception {
    EncoderSettings plain = EncoderSettings.defaults();
    List<String> digests = new ArrayList<>();
    for (EncoderSettings settings :
        List.of(
            plain,
            plain.withQp(0),
            plain.withQp(12).withSliceBytes(200),
            plain.withQp(40).withDisplay(new DisplayInfo(30000, 1001, 16, 11, true, 1)),
            plain.withQp(22).withIdrPeriod(4).withConstrainedIntra(true),
            plain.withGroups(SliceGroupLayout.parse("dispersed:3")).withSliceMacroblocks(4),
            plain.withGroups(SliceGroupLayout.parse("interleaved:2")).withIdrPeriod(1),
            plain.withEffort(Effort.TRANSPARENT),
            plain.withEffort(Effort.LOSSLESS))) {
      digests.add(digest(settings));
    }
    assertThat(String.join(" ", digests))
        .isEqualTo(
            "4f2a0289576b 87c960489b01 a21fa2505b56 f9454e8be3c1 1625f5673d97 "
                + "ca23ba1f3b38 e16b5dba9c8f e908982b5dd8 dc4d8de98c69");
  }

  @Test
  void toString_ofSettings_namesStoredStreamsAsBefore() {
    assertThat(EncoderSettings.defaults())
        .hasToString(
            "qp 28 THOROUGH groups none idr 30 slices 0/0 constrained false DisplayInfo["
                + "rateNumerator=0, rateDenominator=0, aspectWidth=0, aspectHeight=0, "
                + "fullRange=false, matrix=2]");
  }
}
