import io.sparsolve.*;
import io.sparsolve.data.*;
import io.sparsolve.image.*;

/** Arguments: a noisy image, and the image to write. */
void main(String[] args) {
  StoredImage noisy = ImageFiles.read(Path.of(args[0]));
  noisy.notes().forEach(System.err::println);
  // Single precision is ample for pixels, and is what the command uses.
  try (Backend backend = Backend.open(BackendOptions.defaults().withPrecision(Precision.F32))) {
    DenoiseOptions options = DenoiseOptions.defaults();
    Image clean = Restoration.denoise(backend, noisy.image(), options, Settings.defaults()).image();
    ImageFiles.write(Path.of(args[1]), noisy.withImage(clean)).ifPresent(System.err::println);
  }
}
