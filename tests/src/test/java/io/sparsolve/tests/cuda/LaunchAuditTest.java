package io.sparsolve.tests.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.Precision;
import io.sparsolve.checks.internal.SampleJob;
import io.sparsolve.checks.internal.SampleJobs;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Every command at its users' sizes, on models of three cards. The property {@code jobs} narrows
 * it.
 */
class LaunchAuditTest {
  @TestFactory
  Stream<DynamicTest> everyJobSuitsEveryCard() {
    return SampleJobs.all().stream()
        .filter(job -> job.name().matches("(" + System.getProperty("jobs", "") + ").*"))
        .map(job -> DynamicTest.dynamicTest(job.name(), () -> audit(job)));
  }

  private static void audit(SampleJob job) {
    List<LaunchAudit> audits =
        LaunchAudit.of(job, 1, TestCuda.standIn(), () -> TestCuda.open(Precision.F64));
    audits.forEach(audit -> System.out.println("model: " + audit));
    assertThat(audits).flatMap(LaunchAudit::faults).isEmpty();
  }
}
