package io.sparsolve.cli.internal.denoise;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.data.ImageFiles;
import io.sparsolve.data.StoredImage;
import io.sparsolve.image.Image;
import io.sparsolve.image.PatchOptions;
import io.sparsolve.image.RestorationResult;
import io.sparsolve.image.internal.Samples;
import io.sparsolve.image.internal.TestCard;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.plot.internal.AtomPicture;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.plot.internal.Picture;
import io.sparsolve.workload.internal.Workloads;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files, report and plot of one image restoration. Everything is checked before solving. */
public final class ImageJob {
  private static final int DEMO_SIDE = 256;

  private final Run run;
  private final ImageOptions options;
  private final @Nullable Path output;
  private final @Nullable MatrixOutput dictionaryOutput;
  private final StoredImage file;
  private final PatchOptions patches;
  private @Nullable StoredImage reference;

  public ImageJob(Run run, ImageOptions options) {
    this.run = run;
    this.options = options;
    output = options.output == null ? null : run.output(options.output).path();
    dictionaryOutput =
        options.savedDictionary == null ? null : run.matrixOutput(options.savedDictionary);
    patches = patches(run, options);
    file = options.image == null ? testCard() : read(run, options.image);
    if (output != null) {
      ImageFiles.requireWritable(output, file);
    }
    if (options.reference != null) {
      StoredImage clean = read(run, options.reference);
      if (!clean.image().toString().equals(image().toString())) {
        throw Inputs.invalid(
            options.reference, "this is a " + clean.image() + ", not a " + image());
      }
      reference = clean;
    }
  }

  /** Reads an image, and warns of whatever had to be assumed. */
  private static StoredImage read(Run run, Path path) {
    StoredImage file = ImageFiles.read(path);
    file.notes().forEach(run::warn);
    return file;
  }

  public Image image() {
    return file.image();
  }

  public PatchOptions patches() {
    return patches;
  }

  /** Makes the input the reference, for a command that damages it first. */
  public void compareWithInput() {
    reference = reference == null ? file : reference;
  }

  /**
   * Single precision is twice as fast, and enough unless the samples are extreme or barely vary.
   *
   * @param known the samples, with NaN for any that is missing
   * @param noise the standard deviation of the noise, or 0 if it is not known
   */
  public Precision usualPrecision(Samples.Formula known, double noise) {
    if (file.isWhole()) {
      return Precision.F32;
    }
    HostMatrix samples = image().samples();
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < samples.rows(); i++) {
      for (int j = 0; j < samples.columns(); j++) {
        double value = known.at(i, j);
        low = value < low ? value : low;
        high = value > high ? value : high;
      }
    }
    double size = Math.max(-low, high);
    boolean resolved = high - low > size / 100 && (noise == 0 || noise > 1e-5 * size);
    return size > 1e-6 && size < 1e9 && resolved ? Precision.F32 : Precision.F64;
  }

  /** Restores the image, writes every output, and fills in the report. */
  public RestorationResult solve(
      Image before, Precision usual, Function<Backend, RestorationResult> solver) {

    RestorationResult result;
    try {
      result = run.solve(usual, Workloads.restoration(before), solver);
    } catch (InvalidInputException e) {
      throw options.image == null
          ? e
          : new InvalidInputException(options.image + ": " + e.getMessage(), e);
    }
    StoredImage after = file.withImage(result.image());
    if (output != null) {
      ImageFiles.write(output, after).ifPresent(run::warn);
    }
    if (dictionaryOutput != null) {
      dictionaryOutput.write(result.dictionary(), false);
    }
    run.report()
        .put("image", file.toString())
        .putJson("width", before.width())
        .putJson("height", before.height())
        .putJson("channels", before.channels())
        .put("atoms", result.dictionary().columns());
    show(before, after, result.dictionary());
    return result;
  }

  private void show(Image before, StoredImage after, HostMatrix dictionary) {
    double white = options.peak == null ? after.white() : options.peak;
    String[] titles = {"Before", "After"};
    if (reference != null) {
      Image clean = reference.inUnitsOf(after);
      boolean rounded = output == null || ImageFiles.rounds(output, after);
      double[] psnr = {
        before.psnr(clean, white), (rounded ? after.rounded() : after.image()).psnr(clean, white)
      };
      for (int k = 0; k < psnr.length; k++) {
        String wording = String.format(Locale.ROOT, "%.2f dB", psnr[k]);
        if (!Double.isNaN(psnr[k])) {
          run.report().put(k == 0 ? "input_psnr" : "psnr", psnr[k], wording);
          titles[k] += ", " + wording;
        }
      }
    }
    run.plot(
        () ->
            Figure.of(
                    picture(titles[0], before, white),
                    picture(titles[1], after.image(), white),
                    AtomPicture.of(dictionary))
                .columns(3)
                .panelSize(528, 552));
  }

  private static Picture picture(String title, Image image, double white) {
    return new Picture(
        title,
        image.width(),
        image.height(),
        image.channels(),
        (x, y, c) -> image.get(x, y, c) / white);
  }

  private static PatchOptions patches(Run run, ImageOptions options) {
    PatchOptions patches = PatchOptions.defaults();
    patches = options.patch == null ? patches : patches.withSize(options.patch);
    patches = options.stride == null ? patches : patches.withStride(options.stride);
    patches = options.atoms == null ? patches : patches.withAtoms(options.atoms);
    if (options.dictionary == null) {
      return patches;
    }
    MatrixData atoms = run.read(MatrixSource.parse(options.dictionary), new TextOptions()).data();
    NonFinite.refuse(options.dictionary, atoms);
    return patches.withDictionary(atoms.toDense());
  }

  private static StoredImage testCard() {
    return StoredImage.of(TestCard.of(DEMO_SIDE, DEMO_SIDE, 1), TestCard.WHITE);
  }
}
