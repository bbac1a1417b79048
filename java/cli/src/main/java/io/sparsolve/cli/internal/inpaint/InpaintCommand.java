package io.sparsolve.cli.internal.inpaint;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.denoise.ImageJob;
import io.sparsolve.cli.internal.denoise.ImageOptions;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.image.Image;
import io.sparsolve.image.Restoration;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.image.internal.TestCard;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fills the missing pixels of an image. */
@Command(
    description = "Fill in an image's missing pixels, with a dictionary learned from the rest.")
public final class InpaintCommand implements Subcommand {
  private static final double DEMO_SHARE = 0.5;

  @Mixin private ImageOptions images = new ImageOptions();

  @Option(
      names = "--mask",
      paramLabel = "MASK",
      description = "An image of the same size, whose non-zero pixels are missing.")
  private @Nullable Path maskFile;

  @Option(
      names = "--drop",
      paramLabel = "SHARE",
      description = "For experiments: lose this share of IMAGE's pixels, and report the PSNR.")
  private @Nullable Double dropped;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public int run(Terminal terminal) {
    List<Path> inputs = images.inputs(maskFile);
    if (maskFile == null && dropped == null && !images.demo()) {
      throw new InvalidInputException("mark the missing pixels with --mask");
    } else if (maskFile != null && dropped != null) {
      throw new InvalidInputException("give either --mask or --drop, not both");
    } else if (dropped != null && !(dropped >= 0 && dropped < 1)) {
      throw new InvalidInputException("--drop must be at least 0 and below 1, not " + dropped);
    }
    try (Run run = new Run(terminal, common, inputs)) {
      ImageJob job = new ImageJob(run, images);
      HostMatrix mask =
          maskFile == null
              ? randomMask(job)
              : ImageFiles.readMask(maskFile, job.image(), run::warn);
      Image image = job.image();
      // The plot and the input's PSNR take missing pixels as black.
      Image damaged =
          Image.of(Samples.like(image.samples(), masked(image, mask, 0)), image.channels());
      job.solve(
          damaged,
          job.usualPrecision(masked(image, mask, Double.NaN), 0),
          backend -> Restoration.inpaint(backend, damaged, mask, job.patches(), run.settings()));
      long missing = count(mask);
      run.report().put("missing_pixels", missing);
      if (missing == 0) {
        run.warn("the mask marks no pixel as missing, so the image is unchanged");
      }
      return run.finish();
    }
  }

  private HostMatrix randomMask(ImageJob job) {
    job.compareWithInput();
    return TestCard.randomMask(job.image(), dropped == null ? DEMO_SHARE : dropped, common.seed());
  }

  private static Samples.Formula masked(Image image, HostMatrix mask, double missing) {
    return (y, k) -> mask.get(y, k / image.channels()) == 0 ? image.samples().get(y, k) : missing;
  }

  private static long count(HostMatrix mask) {
    long count = 0;
    for (int y = 0; y < mask.rows(); y++) {
      for (int x = 0; x < mask.columns(); x++) {
        count += mask.get(y, x) == 0 ? 0 : 1;
      }
    }
    return count;
  }
}
