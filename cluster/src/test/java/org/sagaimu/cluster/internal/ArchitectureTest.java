package org.sagaimu.cluster.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.spi.Component;

/** It lies in the module that is built last, and reads the classes of all that are shipped. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPaths(Stream.of(
                            "spi",
                            "core",
                            "data",
                            "readers",
                            "masking",
                            "nn",
                            "engines/cpu",
                            "engines/nd4j",
                            "pretrain",
                            "downstream",
                            "search",
                            "deploy",
                            "pipeline",
                            "api",
                            "experiments",
                            "cli",
                            "cluster")
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .toList());

    /** A module may also use what the modules that it names use. */
    @ParameterizedTest
    @CsvSource({
        "spi, spi",
        "core, data",
        "data, core spi",
        "readers, data core spi",
        "masking, data core spi",
        "nn, data core spi",
        "cpu, nn core",
        "nd4j, nn data core",
        "search, core",
        "pretrain, nn masking data core spi",
        "downstream, pretrain nn masking data core spi",
        "deploy, downstream pretrain nn masking data core",
        "pipeline, readers data masking nn pretrain downstream search deploy core spi",
        "api, pipeline readers data masking nn pretrain downstream search deploy core spi",
        "experiments, api pipeline readers data nn pretrain downstream search deploy core"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String below) {
        String[] allowed = Stream.of((module + " " + below).split(" "))
                .map(name -> "org.sagaimu." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(allowed[0])
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.sagaimu..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
                .check(PRODUCT);
    }

    /**
     * A plug-in has neither the graph nor the corpus. The exceptions need layers that only one paper's encoder uses, or a
     * layer name that stored backbones fix.
     */
    @Test
    void aBuiltInComponentNeedsNoMoreThanAPlugInHas() {
        noClasses()
                .that()
                .implement(Component.class)
                .and()
                .haveNameNotMatching(".*[.](PatchTst|Imu2ClipBackbone|SagaTask)")
                .should()
                .transitivelyDependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.sagaimu.nn..")
                        .or(JavaClass.Predicates.simpleName("Corpus")))
                .check(PRODUCT);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.sagaimu.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "jdk.incubator.vector, cpu.internal.kernel",
        "org.nd4j, nd4j.internal",
        "org.apache.spark, cluster.internal",
        "ai.onnxruntime, deploy.internal.onnx",
        "org.jcodec, readers.internal.video"
    })
    void aHeavyLibraryStaysInOnePackage(String library, String home) {
        classes()
                .that()
                .resideOutsideOfPackage("org.sagaimu." + home)
                .should()
                .onlyDependOnClassesThat()
                .resideOutsideOfPackage(library + "..")
                .check(PRODUCT);
    }

    /** Smile's matrices call OpenBLAS, so only those of its classes that use none are allowed. */
    @Test
    void theMainJobLoadsNoNativeLibrary() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.sagaimu.nd4j..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(PRODUCT);
        noClasses()
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("smile..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(
                                "smile.base.cart", "smile.base.svm", "smile.data..", "smile.math.kernel"))
                        .and(DescribedPredicate.describe(
                                "may use a matrix",
                                type -> !List.of("DecisionTree", "TSNE", "MathEx")
                                        .contains(type.getSimpleName()))))
                .check(PRODUCT);
    }

    @Test
    void onlyThePromisedClassesArePublic() {
        assertThat(PRODUCT.stream()
                        .filter(type -> !type.getPackageName().contains(".internal")
                                && type.isTopLevelClass()
                                && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "Saga",
                        "Scores",
                        "Inspection",
                        "Predictor",
                        "Prediction",
                        "PredictionStream",
                        "Recordings",
                        "Enrolment",
                        "Export",
                        "BadInputException",
                        "Component",
                        "Mask",
                        "Window",
                        "PretextTask",
                        "Windows",
                        "Backbone",
                        "Head",
                        "Tensor",
                        "Reader");
    }
}
