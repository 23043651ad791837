package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mend264.core.internal.spatial.Scenes;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Concealer} promises, held against every built-in method. */
class ConcealerContractTest {
  /** Its last column and row of blocks are cut short. */
  private static final Plane SCENE = Scenes.mixed(53, 39);

  static Stream<String> methods() {
    return Concealers.all().stream().map(Concealer::name);
  }

  static Stream<String> realMethods() {
    return methods().filter(name -> !name.equals("none"));
  }

  private static List<LossMask> masks() {
    SplittableRandom random = new SplittableRandom(3);
    return List.of(
        Scenes.blocks(SCENE, 16, (column, row) -> column + row == 0 || column + row >= 4),
        Scenes.blocks(SCENE, 8, (column, row) -> row == 2 || (column == 6 && row > 1)),
        Scenes.samples(SCENE, (x, y) -> Math.abs(x - y - 6) < 3 || (x == 52 && y == 0)),
        Scenes.samples(SCENE, (x, y) -> x < 30 && y < 12 && random.nextInt(3) > 0));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void conceal_viewOnThreadsWithOtherGarbage_writesTheSameLostSamplesAndNoOthers(String name) {
    Concealer method = Concealers.named(name);
    for (LossMask mask : masks()) {
      Plane result = Scenes.concealed(method, SCENE, mask);
      Plane backing = Scenes.noise(70, 50, 2);
      Plane expected = backing.copy();
      Scenes.draw(53, 39, (x, y) -> (mask.isLost(x, y) ? result : SCENE).get(x, y))
          .copyTo(expected.crop(9, 4, 53, 39));
      Plane view = backing.crop(9, 4, 53, 39);
      Scenes.damaged(SCENE, mask, 99).copyTo(view);

      method.conceal(view, mask, Workers.of(task -> new Thread(task).start(), 3));

      assertThat(backing.data()).isEqualTo(expected.data());
    }
  }

  @ParameterizedTest
  @MethodSource("realMethods")
  void conceal_anyMaskOnGentleShading_staysCloseToIt(String name) {
    Plane shading = Scenes.draw(53, 39, (x, y) -> 30 + 0.5 * x + 0.3 * y);
    for (LossMask mask : masks()) {
      assertThat(Scenes.error(Concealers.named(name), shading, mask)).isLessThan(9);
    }
  }

  @ParameterizedTest
  @MethodSource("realMethods")
  void conceal_flatPicture_restoresItFromAlmostNothing(String name) {
    for (int level : new int[] {0, 9, 255}) {
      Plane flat = Scenes.draw(40, 21, (x, y) -> level);
      LossMask oneBlock = Scenes.blocks(flat, 8, (column, row) -> column + row > 0);

      assertThat(Scenes.error(Concealers.named(name), flat, oneBlock)).isLessThan(1);
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void conceal_nothingReceived_givesGrey(String name) {
    Concealer method = Concealers.named(name);
    Plane dot = Plane.allocate(1, 1);

    assertThat(Scenes.concealed(method, SCENE, Scenes.blocks(SCENE, 16, (c, r) -> true)).data())
        .containsOnly(128);
    assertThat(Scenes.concealed(method, dot, Scenes.samples(dot, (x, y) -> true)).data())
        .containsOnly(128);
  }

  @ParameterizedTest
  @MethodSource("realMethods")
  void conceal_planeOneSampleThick_fillsTheGap(String name) {
    Plane row = Scenes.draw(21, 1, (x, y) -> 60);
    Plane column = Scenes.draw(1, 21, (x, y) -> 60);

    for (Plane line : List.of(row, column)) {
      LossMask gap = Scenes.samples(line, (x, y) -> x + y > 12 && x + y < 18);
      assertThat(Scenes.error(Concealers.named(name), line, gap)).isLessThan(1);
    }
  }

  @ParameterizedTest
  @MethodSource("realMethods")
  void conceal_mapLargerThanThePlane_ignoresBlocksBeyondIt(String name) {
    Plane flat = Scenes.draw(16, 16, (x, y) -> 200);
    LossMask mask = LossMask.ofBlocks(LossMap.of(4, 4, address -> address > 4), 8, 16, 16);

    assertThat(Scenes.error(Concealers.named(name), flat, mask)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fse2004", "fse", "muse", "xfse", "esfe", "wte", "wtc", "patch"})
  void conceal_eachParameterAtEitherLimit_fillsAFlatPicture(String name) {
    Plane flat = Scenes.draw(24, 16, (x, y) -> 100);
    LossMask corner = Scenes.blocks(flat, 8, (column, row) -> column + row == 0);
    for (Concealer.Parameter parameter : Concealers.named(name).parameters()) {
      Matcher range = Pattern.compile("from (\\S+) to (\\S+)\\)").matcher(parameter.description());
      for (int limit = range.find() ? 2 : 0; limit > 0; limit--) {
        Concealer method = Scenes.method(name, parameter.name(), range.group(limit));

        // One small step of the extrapolation gets only part of the way from black.
        boolean cutShort = limit == 1 && parameter.name().matches("iterations|gamma");
        assertThat(Scenes.error(method, flat, corner))
            .as("%s=%s", parameter.name(), range.group(limit))
            .isLessThan(cutShort ? 100 : 3);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void conceal_maskOfAnotherSize_isRefused(String name) {
    LossMask mask = Scenes.centre(SCENE, 16);

    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Concealers.named(name).conceal(Plane.allocate(48, 48), mask, Workers.serial()))
        .withMessageContainingAll("53x39", "48x48");
  }
}
