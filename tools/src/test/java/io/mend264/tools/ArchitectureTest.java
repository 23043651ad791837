package io.mend264.tools;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String CORE = "io.mend264.core..";
  private static final String CODEC = "io.mend264.codec..";
  private static final String STREAMS = "io.mend264.streams..";
  private static final String TOOLS = "io.mend264.tools..";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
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
}
