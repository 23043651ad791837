package io.mend264.streams.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.RepairedSpan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where spans begin and end, and that FFmpeg and the decoder accept their joins. */
class JoinTest {
  private static final int PICTURES = 80;
  private static final double VISUALLY_LOSSLESS_DB = 42.9;

  /** Set the property to search further than a quick run does. */
  private static final int SEEDS = Integer.getInteger("mend264.joinSeeds", 1);

  @TempDir Path folder;

  /** Repairs, and holds the result to the concealed decode. */
  private RepairSummary repair(List<List<NalUnit>> pictures) throws Exception {
    Path damaged = Repairs.save(pictures, folder.resolve("damaged.264"));
    RepairSummary summary = Repairs.repair(damaged, output());
    List<DecodedPicture> repaired = Repairs.decode(output());
    assertThat(repaired).noneMatch(picture -> picture.damage().isDamaged());
    Repairs.assertFfmpegAccepts(output(), repaired.size());
    assertThat(Arrays.stream(Repairs.psnr(Repairs.decode(damaged), repaired)).min().orElseThrow())
        .isGreaterThan(VISUALLY_LOSSLESS_DB);
    assertThat(summary.pictures()).isEqualTo(repaired.size());
    return summary;
  }

  private Path output() {
    return folder.resolve("repaired.mp4");
  }

  private List<List<NalUnit>> stream(String parameters) throws Exception {
    return Repairs.pictures(Repairs.encode(folder, PICTURES, "yuv420p", parameters));
  }

  /** Returns the pictures that differ at all from the undamaged stream's. */
  private int[] inexact() throws Exception {
    double[] psnr =
        Repairs.psnr(Repairs.decode(folder.resolve("original.264")), Repairs.decode(output()));
    return IntStream.range(0, psnr.length).filter(at -> Double.isFinite(psnr[at])).toArray();
  }

  private static int[] range(int from, int to) {
    return IntStream.range(from, to).toArray();
  }

  @Test
  void repair_closedGops_changesOnlyThePicturesFromTheDamageToTheNextIdrPicture() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=20:bframes=0:ref=1:weightp=0");
    Repairs.loseLastSlice(pictures, 27);
    RepairSummary summary = repair(pictures);
    assertThat(inexact()).isEqualTo(range(27, 40));
    RepairedSpan span = summary.spans().get(0);
    assertThat(summary.spans())
        .containsExactly(
            new RepairedSpan(1_080_000, 1_600_000, 13, 1, 1, 0, span.sourceBytes(), span.bytes()));
    assertThat(summary.renumberedPictures()).isZero();
  }

  @Test
  void repair_noLaterKeyPicture_staysNearTheSourcesSize() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=250:bframes=3");
    Repairs.loseLastSlice(pictures, 5);
    RepairedSpan span = repair(pictures).spans().get(0);
    assertThat(span.pictures()).isEqualTo(PICTURES - 5);
    assertThat(span.reencodedPictures()).isLessThan(PICTURES / 2);
  }

  @Test
  void repair_damagedAnchor_takesInTheBPicturesShownBeforeIt() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=21:bframes=3");
    Repairs.loseLastSlice(pictures, 5); // The P picture that is shown as the ninth.
    repair(pictures);
    assertThat(inexact()).isEqualTo(range(5, 21));
  }

  @Test
  void repair_damagedOrMissingBPicture_replacesOnlyThatOne() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=41:bframes=3");
    Repairs.loseLastSlice(pictures, 7);
    pictures.remove(32);
    assertThat(repair(pictures).copiedPictures()).isEqualTo(PICTURES - 2);
    assertThat(inexact()).containsExactly(5, 31);
  }

  @Test
  void repair_openGops_copiesAgainFromTheRecoveryPoint() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=24:bframes=3:open-gop=1");
    Repairs.loseLastSlice(pictures, 5);
    RepairSummary summary = repair(pictures);
    assertThat(summary.copiedPictures()).isGreaterThanOrEqualTo(PICTURES - 16);

    assertThat(inexact()).isEqualTo(range(5, 24)); // The leading pictures predict from the span.
  }

  @Test
  void repair_openGopsWithoutTheirIdrPicture_renumbersTheCopies() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=24:bframes=3:open-gop=1");
    pictures.get(0).removeIf(UnitShapes::isSlice);
    RepairSummary summary = repair(pictures);
    assertThat(summary.copiedPictures()).isGreaterThanOrEqualTo(PICTURES - 24);
    assertThat(summary.renumberedPictures()).isEqualTo(summary.copiedPictures());
  }

  @Test
  void repair_intraRefresh_isExactAgainOnceARefreshIsComplete() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=20:bframes=0:intra-refresh=1");
    Repairs.loseLastSlice(pictures, 25);
    assertThat(repair(pictures).copiedPictures()).isGreaterThanOrEqualTo(PICTURES - 15);
    assertThat(inexact()).startsWith(25).contains(39).doesNotContain(range(60, PICTURES));
  }

  @Test
  void repair_neighbouringIdrPictures_getDistinctIds() throws Exception {
    List<List<NalUnit>> pictures = stream("keyint=1");
    for (int picture : new int[] {3, 6, 7, 8}) {
      Repairs.loseLastSlice(pictures, picture);
    }
    repair(pictures);
    assertThat(inexact()).containsExactly(3, 6, 7, 8);
    int last = -1;
    for (DecodedPicture picture : Repairs.decode(output())) {
      int id = ((OutputPicture) picture).codedSlices().get(0).header().idrPicId;
      assertThat(id).isNotEqualTo(last);
      last = id;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "yuv420p, keyint=20:bframes=3:ref=4",
    "yuv420p, keyint=16:bframes=3:open-gop=1",
    "yuv420p, keyint=18:bframes=2:open-gop=1:b-pyramid=0:direct=temporal:nal-hrd=vbr:vbv-maxrate=900:vbv-bufsize=900:aud=1",
    "yuv420p, keyint=14:bframes=0:intra-refresh=1",
    "yuv420p, keyint=16:bframes=2:intra-refresh=1",
    "yuv420p, keyint=20:bframes=0:cabac=0:8x8dct=0:weightp=0",
    "yuv420p, keyint=20:cqm=jvt:fake-interlaced=1",
    "yuv420p, keyint=250:bframes=2:direct=temporal",
    "yuv420p, keyint=20:tff=1:open-gop=1",
    "yuv422p10le, keyint=20:bff=1",
    "yuv444p, keyint=30:bframes=1",
  })
  void repair_randomLosses_conformsAndShowsTheConcealedPictures(String format, String parameters)
      throws Exception {
    List<List<NalUnit>> whole =
        Repairs.pictures(Repairs.encode(folder, PICTURES, format, parameters));
    for (int seed = 0; seed < SEEDS; seed++) {
      RepairSummary summary = repair(damage(whole, new Random(31L * seed + parameters.hashCode())));
      assertThat(summary.copiedPictures()).as("seed %d", seed).isGreaterThan(PICTURES / 4);
    }
  }

  /** Loses a slice, a slice's end, a picture or several, in two places. */
  private static List<List<NalUnit>> damage(List<List<NalUnit>> whole, Random random) {
    List<List<NalUnit>> pictures = new ArrayList<>();
    whole.forEach(picture -> pictures.add(new ArrayList<>(picture)));
    for (int place : new int[] {40 + random.nextInt(30), 1 + random.nextInt(30)}) {
      List<NalUnit> units = pictures.get(place);
      NalUnit last = units.get(units.size() - 1);
      switch (random.nextInt(4)) {
        case 0 -> units.remove(units.size() - 1 - random.nextInt(2));
        case 1 ->
            units.set(units.size() - 1, NalUnit.of(last.toByteArray(), 0, (last.size() + 1) / 2));
        case 2 -> units.removeIf(UnitShapes::isSlice);
        default -> pictures.subList(place, place + 2 + random.nextInt(4)).clear();
      }
    }
    return pictures;
  }
}
