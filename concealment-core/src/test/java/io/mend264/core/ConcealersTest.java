package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConcealersTest {
  @TempDir Path folder;

  /** A user's method. */
  public static class Own implements Concealer {
    @Override
    public String name() {
      return "own";
    }

    @Override
    public void conceal(Plane plane, LossMask lost, Workers workers) {}
  }

  /** A user's method with a built-in name. */
  public static class Usurper extends Own {
    @Override
    public String name() {
      return "fse";
    }
  }

  @Test
  void all_noProviders_listsEachBuiltInUnderItsName() {
    assertThat(Concealers.all())
        .extracting(Concealer::name)
        .containsExactly(
            "fast",
            "balanced",
            "best",
            "bilinear",
            "fse2004",
            "fse",
            "muse",
            "xfse",
            "esfe",
            "wte",
            "wtc",
            "patch",
            "none");
    assertThat(Concealers.balanced()).isSameAs(Concealers.named("balanced"));
  }

  @Test
  void named_unknown_listsTheKnownNames() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Concealers.named("fsee"))
        .withMessageContainingAll("'fsee'", "xfse", "balanced");
  }

  @Test
  void named_providers_areFoundButCannotReplaceBuiltIns() throws IOException {
    withProviders(
        Own.class.getName() + "\n" + Usurper.class.getName(),
        () -> {
          assertThat(Concealers.named("own")).isInstanceOf(Own.class);
          assertThat(Concealers.all()).filteredOn(Own.class::isInstance).hasSize(1);
          assertThat(Concealers.named("fse")).isNotInstanceOf(Own.class);
        });
  }

  @Test
  void all_brokenProvider_namesItAndLeavesBuiltInsUsable() throws IOException {
    withProviders(
        "org.example.Missing",
        () -> {
          assertThatIllegalArgumentException()
              .isThrownBy(Concealers::all)
              .withMessageContaining("org.example.Missing");
          assertThat(Concealers.named("wte").name()).isEqualTo("wte");
        });
  }

  @Test
  void with_ownParameterValues_changesNothing() {
    for (Concealer method : Concealers.all()) {
      Map<String, String> values =
          method.parameters().stream()
              .collect(Collectors.toMap(Concealer.Parameter::name, Concealer.Parameter::value));
      assertThat(method.with(values).parameters()).isEqualTo(method.parameters());
    }
  }

  @Test
  void with_newValue_leavesTheSharedMethodAlone() {
    Concealer changed = Concealers.named("fse").with(Map.of("gamma", "0.50"));

    assertThat(changed.parameters()).extracting(Concealer.Parameter::value).contains("0.5");
    assertThat(Concealers.named("fse").parameters())
        .extracting(Concealer.Parameter::value)
        .containsExactly("16", "0.8", "0.1", "100", "0.2");
  }

  @ParameterizedTest
  @CsvSource({
    "fse, gama, 0.5, 'use frame, rho, delta, iterations, gamma'",
    "fse, gamma, 2, from 0.01 to 1",
    "fse, gamma, NaN, from 0.01 to 1",
    "fse, gamma, '', from 0.01 to 1",
    "fse, iterations, 2.5, a whole number from 1 to 10000",
    "patch, filling, both, pixel or patch",
    "fast, gamma, 0.5, has no parameters"
  })
  void with_badValue_saysWhatIsAllowed(String method, String name, String value, String remedy) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Concealers.named(method).with(Map.of(name, value)))
        .withMessageContainingAll(method, remedy);
  }

  private void withProviders(String classNames, Runnable check) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(Concealer.class.getName()), classNames);
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      check.run();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
