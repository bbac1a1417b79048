package io.sparsolve.tests;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.sparsolve.Backend;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Storage;
import io.sparsolve.internal.kernel.Kernels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The boundaries between modules, and the promise that each kernel family is on every backend. */
class ArchitectureTest {
  private static final String[] CORE = {"io.sparsolve", "io.sparsolve.internal.."};
  private static final String[] HOST = {
    "io.sparsolve.cpu..", "io.sparsolve.reference..", "io.sparsolve.host.."
  };
  private static final String[] SOLVERS = {
    "io.sparsolve.recovery..",
    "io.sparsolve.ladmp..",
    "io.sparsolve.gossip..",
    "io.sparsolve.ipad..",
    "io.sparsolve.dictionary..",
    "io.sparsolve.image..",
    "io.sparsolve.fit..",
    "io.sparsolve.coordinate..",
    "io.sparsolve.mdp..",
    "io.sparsolve.workload.."
  };

  private static final JavaClasses PRODUCT = importProduct();

  @Test
  void coreAndSolversNeedOnlyTheJdk() {
    onlyUses(CORE, CORE, "java..", "com.sun.management", "org.jspecify..");
    onlyUses(SOLVERS, SOLVERS, "java..", "org.jspecify..");
  }

  @Test
  void backendsAndFilesKnowOnlyCore() {
    onlyUses(HOST, HOST, "java..", "jdk.incubator.vector", "jdk.internal.misc", "org.jspecify..");
    for (String module : List.of("io.sparsolve.cuda..", "io.sparsolve.io..")) {
      noClasses()
          .that()
          .resideInAPackage(module)
          .should()
          .dependOnClassesThat(
              resideInAPackage("io.sparsolve..")
                  .and(not(resideInAnyPackage(CORE).or(resideInAPackage(module)))))
          .check(PRODUCT);
    }
  }

  @Test
  void chartsKnowOnlyCoreAndFiles() {
    String[] plot = {"io.sparsolve.plot.."};
    onlyUses(
        plot,
        CORE,
        "io.sparsolve.plot..",
        "io.sparsolve.io..",
        "java..",
        "javax..",
        "org.jspecify..");
  }

  @Test
  void crossChecksKnowOnlyCoreAndSolvers() {
    String[] checks = {"io.sparsolve.checks.."};
    onlyUses(checks, SOLVERS, "io.sparsolve.checks..", "java..", "org.jspecify..");
  }

  @Test
  void eachLibraryStaysInOnePlace() {
    Map.of(
            "jdk.incubator.vector",
            "io.sparsolve.cpu.internal.simd",
            "jcuda..",
            "io.sparsolve.cuda.internal..",
            "jdk.internal.misc",
            "io.sparsolve.host.internal",
            "dev.hardwood..",
            "io.sparsolve.io.internal.sheet",
            "org.apache.arrow..",
            "io.sparsolve.io.internal.sheet",
            "org.dhatim..",
            "io.sparsolve.io.internal.sheet")
        .forEach(
            (library, home) ->
                noClasses()
                    .that()
                    .resideOutsideOfPackage(home)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(library)
                    .check(PRODUCT));
  }

  @Test
  void solversNeverTouchABackendsMemory() {
    noClasses()
        .that()
        .resideInAnyPackage(SOLVERS)
        .should()
        .callMethod(Block.class, "address")
        .orShould()
        .callMethod(Indices.class, "address")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Storage.class)
        .check(PRODUCT);
  }

  /** Work in a plain scope would have its memory freed under it by another thread's close. */
  @Test
  void solversAndKernelsWorkInsideACall() {
    noClasses()
        .that()
        .resideInAnyPackage(SOLVERS)
        .or()
        .resideInAnyPackage(HOST)
        .or()
        .resideInAPackage("io.sparsolve.cuda..")
        .should()
        .callMethodWhere(target(name("scope")).and(target(owner(assignableTo(Backend.class)))))
        .check(PRODUCT);
  }

  @Test
  void publicSignaturesNameNothingInternal() {
    for (JavaClass type : PRODUCT) {
      if (isInternal(type) || !type.getModifiers().contains(JavaModifier.PUBLIC)) {
        continue;
      }
      assertThat(type.getAllRawInterfaces())
          .as(type.getName())
          .noneMatch(ArchitectureTest::isInternal);
      for (JavaCodeUnit unit : type.getCodeUnits()) {
        if (unit.getModifiers().contains(JavaModifier.PUBLIC)) {
          assertThat(unit.getAllInvolvedRawTypes())
              .as(unit.getFullName())
              .noneMatch(ArchitectureTest::isInternal);
        }
      }
    }
  }

  @Test
  void everyKernelFamilyHasThreeFormsAndACrossCheck() {
    List<JavaClass> families =
        PRODUCT.get(Kernels.class).getSubclasses().stream().filter(JavaClass::isInterface).toList();
    assertThat(families).isNotEmpty();
    for (JavaClass family : families) {
      String name = family.getSimpleName();
      assertThat(family.getAllSubclasses())
          .extracting(JavaClass::getName)
          .contains(
              "io.sparsolve.reference.internal.Reference" + name,
              "io.sparsolve.cpu.internal.Cpu" + name,
              "io.sparsolve.cuda.internal.Cuda" + name);
      String suite = CrossCheck.class.getPackageName() + "." + name.replace("Kernels", "Checks");
      assertThat(PRODUCT.contain(suite)).as(suite).isTrue();
    }
  }

  private static void onlyUses(String[] packages, String[] own, String... others) {
    String[] allowed =
        Stream.of(CORE, own, others, new String[] {""})
            .flatMap(Arrays::stream)
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(packages)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(PRODUCT);
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().startsWith("io.sparsolve")
        && type.getPackageName().contains(".internal");
  }

  /** Takes the classes that have a source under src/main, wherever the build has put them. */
  private static JavaClasses importProduct() {
    Path root = Path.of(System.getProperty("sparsolve.root"));
    List<String> modules =
        List.of(
            "java/core",
            "java/cpu",
            "java/cuda",
            "java/io",
            "java/data",
            "java/checks",
            "java/plot",
            "java/cli",
            "solvers",
            "bench");
    return new ClassFileImporter()
        .withImportOption(
            location -> {
              String uri = location.asURI().toString();
              String source =
                  uri.substring(uri.lastIndexOf("io/sparsolve"))
                      .replaceFirst("(\\$|%24|\\.class).*", ".java");
              return modules.stream()
                  .anyMatch(
                      module -> Files.exists(root.resolve(module + "/src/main/java/" + source)));
            })
        .importPackages("io.sparsolve");
  }
}
