package io.mend264.tools;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String CORE = "io.mend264.core..";
  private static final String CODEC = "io.mend264.codec..";
  private static final String STREAMS = "io.mend264.streams..";
  private static final String TOOLS = "io.mend264.tools..";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/test/io/mend264/"))
          .importPackages("io.mend264");

  @Test
  void modules_dependencies_pointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(CORE)
        .layer("codec")
        .definedBy(CODEC)
        .layer("streams")
        .definedBy(STREAMS)
        .layer("tools")
        .definedBy(TOOLS)
        .whereLayer("tools")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("streams")
        .mayOnlyBeAccessedByLayers("tools")
        .whereLayer("codec")
        .mayOnlyBeAccessedByLayers("streams", "tools")
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  @Test
  void core_dependencies_includeNeitherH264NorFiles() {
    noClasses()
        .that()
        .resideInAPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.jcodec..", "java.nio.file..", "java.net..")
        .check(PRODUCT);
  }

  @Test
  void library_exceptPictureImages_needsNoAwt() {
    noClasses()
        .that()
        .resideOutsideOfPackage(TOOLS)
        .and()
        .haveNameNotMatching(".*\\.PictureImages")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.awt..", "javax.swing..", "javax.imageio..")
        .check(PRODUCT);
  }

  @Test
  void library_anyClass_neverPrints() {
    noClasses().that().resideOutsideOfPackage(TOOLS).should(ACCESS_STANDARD_STREAMS).check(PRODUCT);
  }

  @Test
  void player_dependencies_includeNoLibraryInternals() {
    noClasses()
        .that()
        .resideInAPackage("io.mend264.tools.internal.play")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.mend264..internal..").and(not(resideInAPackage(TOOLS))))
        .check(PRODUCT);
  }

  @Test
  void internalPackages_dependencies_formNoCycle() {
    slices().matching("io.mend264.(*).internal.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  /** The stages in front of the decoder know only the ones before them. */
  @ParameterizedTest
  @CsvSource({
    "input, syntax",
    "parameters, syntax input",
    "access, syntax input",
    "judge, syntax input"
  })
  void frontStage_dependencies_areEarlierStages(String stage, String earlier) {
    noClasses()
        .that()
        .resideInAPackage(codec(stage)[0])
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.mend264.codec.internal..")
                .and(not(resideInAnyPackage(codec(stage + " " + earlier)))))
        .check(PRODUCT);
  }

  @Test
  void decoderCore_dependencies_includeNoStageThatGuesses() {
    noClasses()
        .that()
        .resideInAnyPackage(codec("syntax dsp picture parse reference reconstruct repair"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(codec("input parameters access judge sequence output lookahead"))
        .check(PRODUCT);
  }

  @Test
  void lossJudge_state_isImmutable() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage(codec("judge")[0])
        .and()
        .areDeclaredInClassesThat()
        .doNotHaveSimpleName("PocCounter")
        .should()
        .beFinal()
        .check(PRODUCT);
  }

  /** Beside its public API, a module offers these internal packages to the modules above it. */
  @ParameterizedTest
  @CsvSource({
    "core, codec, temporal lookahead spatial",
    "core, streams, ''",
    "core, tools, metrics spatial",
    "codec, streams, syntax parse decode dsp picture reconstruct judge output sequence",
    "codec, tools, ''",
    "streams, tools, encode image loss mux raw sample"
  })
  void module_internalsUsedByAnother_areOnlyTheNamedOnes(
      String owner, String user, String offered) {
    noClasses()
        .that()
        .resideInAPackage("io.mend264." + user + "..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.mend264." + owner + ".internal..")
                .and(not(resideInAnyPackage(internals(owner, offered)))))
        .check(PRODUCT);
  }

  @Test
  void topLevelClasses_simpleNames_areDistinct() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.endsWith("-info")))
        .doesNotHaveDuplicates();
  }

  private static String[] codec(String packages) {
    return internals("codec", packages);
  }

  private static String[] internals(String module, String packages) {
    return Stream.of(packages.split(" "))
        .filter(name -> !name.isEmpty())
        .map(name -> "io.mend264." + module + ".internal." + name + "..")
        .toArray(String[]::new);
  }
}
