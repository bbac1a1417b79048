package io.sparsolve.bench.internal.papers;

import io.sparsolve.HostMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.Prox;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.papers.Claims.Claim;
import io.sparsolve.bench.internal.papers.ImageFolder.Noisy;
import io.sparsolve.image.DenoiseMethod;
import io.sparsolve.image.Image;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.image.internal.TestCard;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.prox.ProxSource;
import io.sparsolve.ipad.internal.Totals;
import io.sparsolve.ladmp.LadmpMethod;
import io.sparsolve.ladmp.LadmpOptions;
import io.sparsolve.ladmp.internal.KktIteration;
import io.sparsolve.ladmp.internal.SeparableProblem;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.util.ArrayList;
import java.util.List;

/** Section 4.2 of the LADMP paper: Table 2 and Figure 3. */
final class LadmpImages {
  private record Published(
      String image, double ihtaSeconds, double ihtaPsnr, double ladmpSeconds, double ladmpPsnr) {}

  private record Variant(String name, LadmpMethod method, double beta) {}

  private static final int SIGMA = 20;
  private static final List<Published> TABLE =
      List.of(
          new Published("barbara", 77.009, 28.053, 62.636, 28.814),
          new Published("liftingbody", 61.336, 31.653, 60.764, 32.199),
          new Published("peppers", 73.153, 27.658, 53.342, 28.728),
          new Published("child", 69.832, 29.347, 61.062, 29.977));

  /** The first two start from the β of {@code denoise --method ladmp}. */
  private static final List<Variant> VARIANTS =
      List.of(
          new Variant("ladmp", LadmpMethod.PRACTICAL, 0.5),
          new Variant("ladm", LadmpMethod.LADM, 0.5),
          new Variant("ladm, beta = 2", LadmpMethod.LADM, 2));

  private static final int SIDE = 8;
  private static final double LAMBDA = 3.5 * SIGMA * SIGMA;
  private static final double SETTLED = 1e-5;
  private static final int MOST_STEPS = 300;

  private static final Claim BETTER =
      new Claim(
          "LADMP denoises better than IHTA",
          "Both minimise the same function. The paper names no dictionary; on the orthogonal DCT"
              + " used here, one thresholding step is the global minimum.");
  private static final Claim FASTER =
      new Claim(
          "LADMP denoises faster than IHTA",
          "On an orthogonal dictionary IHTA needs a few steps, and LADMP some tens.");
  private static final Claim CONVERGES =
      new Claim(
          "LADMP converges on an image where LADM does not",
          "LADM converges too once its fixed beta is large enough.");

  private LadmpImages() {}

  static void table(Study study) {
    for (int sigma : study.cases(SIGMA)) {
      for (Published published : TABLE) {
        study
            .images()
            .withNoise(published.image(), sigma)
            .ifPresent(image -> compare(study, image, published));
      }
    }
  }

  private static void compare(Study study, Noisy image, Published published) {
    ResultTable table = study.bench().table("LADMP Table 2, " + image.name() + ", sigma " + SIGMA);
    Denoising ihta =
        Denoising.enter(
            study,
            table,
            "ihta",
            image,
            Denoising.by(DenoiseMethod.IHTA),
            row ->
                row.put("published_psnr", published.ihtaPsnr())
                    .put("published_seconds", published.ihtaSeconds()));
    Denoising ladmp =
        Denoising.enter(
            study,
            table,
            "ladmp",
            image,
            Denoising.by(DenoiseMethod.LADMP),
            row ->
                row.put("published_psnr", published.ladmpPsnr())
                    .put("published_seconds", published.ladmpSeconds()));
    double gain = ladmp.psnr() - ihta.psnr();
    double speed = ihta.timing().median() / ladmp.timing().median();
    study.claims().judge(BETTER, gain > 0, "%s: %+.2f dB", image.name(), gain);
    study.claims().judge(FASTER, speed > 1, "%s: %.2f times", image.name(), speed);
  }

  /** Problem 13 on patches that do not overlap, so that every step gives a whole image. */
  static void figure(Study study) {
    Noisy image = study.images().withNoise("barbara", SIGMA).orElse(null);
    if (image == null) {
      return;
    }
    ResultTable table = study.bench().table("LADMP Figure 3, barbara, sigma " + SIGMA);
    Chart changes = new Chart("(a) Convergence", "step", "relative change of x").logY();
    Chart quality = new Chart("(b) Quality", "step", "PSNR in dB");
    List<Curve> curves = new ArrayList<>();
    for (Variant variant : VARIANTS) {
      Curve change = new Curve();
      Curve psnr = new Curve();
      try (Workspace workspace = Engine.of(study.firstBackend()).scope()) {
        follow(workspace, image, variant, change, psnr);
      }
      change.drawOn(changes, variant.name());
      psnr.drawOn(quality, variant.name());
      table
          .row(variant.name())
          .put("steps", change.steps())
          .put("last_change", change.last())
          .put("psnr", psnr.last());
      curves.add(change);
    }
    table.note("Patches do not overlap here, so the PSNR is below that of Table 2.");
    study.bench().figure(study.name(), Figure.of(changes, quality));
    double ladmp = curves.get(0).last();
    double ladm = curves.get(1).last();
    study
        .claims()
        .judge(
            CONVERGES,
            ladmp < SETTLED && ladm >= SETTLED,
            "last changes of %.0e and %.0e",
            ladmp,
            ladm);
  }

  private static void follow(
      Workspace workspace, Noisy image, Variant variant, Curve change, Curve psnr) {
    Block basis = workspace.matrix(cosines());
    Block c = workspace.columnMajor(workspace.matrix(patches(image.noisy())));
    Block clean = workspace.columnMajor(workspace.matrix(patches(image.clean())));
    List<SeparableProblem.Part> parts =
        List.of(
            part(workspace, Prox.l0(LAMBDA), basis, c),
            part(
                workspace, Prox.squaredL2(1), Operators.identity(workspace.engine(), c.rows()), c));
    LadmpOptions options =
        LadmpOptions.defaults().withMethod(variant.method()).withPenalty(variant.beta());
    KktIteration run = new SeparableProblem(workspace, parts, c).start(options, null, SETTLED);
    Totals totals = new Totals(workspace, c.columns());
    Block before = workspace.zeros(c.rows(), c.columns());
    double[] measures = new double[run.measures().size()];
    do {
      run.step(measures);
      Block x = run.variables().getFirst().x();
      change.add(totals.move(before, x).relative());
      workspace.kernels(VectorKernels.class).copy(x, before);
      double squares = totals.move(clean, run.variables().getFirst().image()).distanceSquared();
      psnr.add(10 * Math.log10(TestCard.WHITE * TestCard.WHITE * (c.size() / squares)));
    } while (change.last() >= SETTLED && change.steps() < MOST_STEPS);
  }

  /** Both operators are orthogonal, so their norms are 1. */
  private static SeparableProblem.Part part(
      Workspace workspace, Prox f, LinearOperator a, Block c) {
    ProxSource prox = ProxSource.of(f);
    return new SeparableProblem.Part(
        OperatorSource.of(a).bind(workspace, c.columns()),
        prox.bind(workspace, a.columns(), c.columns()),
        prox.isConvex(),
        1,
        workspace.zeros(a.columns(), c.columns()));
  }

  private static HostMatrix patches(Image image) {
    int across = image.width() / SIDE;
    return Samples.of(
        SIDE * SIDE,
        across * (image.height() / SIDE),
        Precision.F64,
        (k, patch) ->
            image.get(patch % across * SIDE + k % SIDE, patch / across * SIDE + k / SIDE, 0));
  }

  private static HostMatrix cosines() {
    return Samples.of(
        SIDE * SIDE,
        SIDE * SIDE,
        Precision.F64,
        (k, atom) -> wave(atom / SIDE, k / SIDE) * wave(atom % SIDE, k % SIDE));
  }

  private static double wave(int frequency, int i) {
    return Math.sqrt((frequency == 0 ? 1.0 : 2.0) / SIDE)
        * Math.cos(Math.PI * frequency * (i + 0.5) / SIDE);
  }
}
