package io.sparsolve.io.internal.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.SampleModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads PNG, JPEG and TIFF. Samples come straight from the raster, because Java's conversion to RGB
 * takes grey to be linear light and brightens it.
 */
final class RasterReader {
  /** Decoders only warn of these faults, and then make up the missing pixels. */
  private static final Pattern LOST_PIXELS =
      Pattern.compile("(?i)premature|truncated|bad huffman|instead of RST");

  /** Values of TIFF's SampleFormat tag. */
  static final int SIGNED = 2;

  static final int FLOATING_POINT = 3;

  private final Path file;
  private final ImageFormat format;
  private final int sampleFormat;
  private @Nullable TiffSamples stored;
  private final List<String> notes = new ArrayList<>();

  private RasterReader(Path file, ImageFormat format) {
    this.file = file;
    this.format = format;
    sampleFormat = format == ImageFormat.TIFF ? tag(TIFF.TAG_SAMPLE_FORMAT, 0) : 0;
  }

  static ImageFile read(Path file, ImageFormat format) {
    RasterReader reader = new RasterReader(file, format);
    ImageFile image = reader.convert(reader.decode(), reader.orientation());
    image.notes().addAll(reader.notes);
    return image;
  }

  private BufferedImage decode() {
    boolean whiteIsZero =
        format == ImageFormat.TIFF && tag(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == 0;
    // Only unsigned integers of up to 16 bits have a white from which they could count down.
    boolean asStored =
        sampleFormat == FLOATING_POINT
            || (whiteIsZero
                && (sampleFormat == SIGNED || tag(TIFF.TAG_BITS_PER_SAMPLE, 1) > Short.SIZE));
    if (whiteIsZero && tag(TIFF.TAG_BITS_PER_SAMPLE, 1) > 1) {
      notes.add(
          file
              + ": it is marked white-is-zero; its samples are "
              + (asStored ? "read as they are stored" : "turned so that zero is black"));
    }
    ImageReader reader = decoder(asStored);
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((_, warning) -> warnings.add(warning));
    try (ImageInputStream in = open(asStored)) {
      reader.setInput(in);
      requireRoom(reader.getWidth(0), reader.getHeight(0), reader.getImageTypes(0).next());
      BufferedImage image = reader.read(0);
      for (String warning : warnings) {
        if (LOST_PIXELS.matcher(warning).find()) {
          throw new IOException(warning);
        }
      }
      if (format == ImageFormat.TIFF && reader.getNumImages(true) > 1) {
        notes.add(file + ": only the first of " + reader.getNumImages(true) + " pages is read");
      }
      return image;
    } catch (InvalidInputException | BackendException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The decoders report some damage with unchecked exceptions.
      throw new InvalidInputException(
          file + ": this " + format + " image is damaged or of an unsupported kind: " + cause(e),
          e);
    } finally {
      reader.dispose();
    }
  }

  private ImageInputStream open(boolean asStored) throws IOException {
    Path content = Inputs.content(file);
    if (!asStored) {
      return new FileImageInputStream(content.toFile());
    } else if (Inputs.head(content, 4).contains("+")) {
      throw new IOException(
          "such samples are not read from BigTIFF; save it as plain TIFF or as .npy");
    }
    Limits.requireHeap(file, 2L * Limits.length(file, Files.size(content), "bytes"));
    stored = new TiffSamples(Files.readAllBytes(content));
    return stored.asBytes();
  }

  /** TwelveMonkeys reads the most kinds of file, but may convert colours. */
  private ImageReader decoder(boolean asStored) {
    boolean platform = format == ImageFormat.PNG || asStored;
    Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName(format.name());
    ImageReader reader = readers.next();
    while (readers.hasNext()
        && reader.getClass().getModule().equals(ImageIO.class.getModule()) != platform) {
      reader = readers.next();
    }
    return reader;
  }

  private int tag(int tag, int absent) {
    try {
      return Tags.read(file, ImageFormat.TIFF, tag).orElse(absent);
    } catch (IOException | RuntimeException e) {
      // The decoder meets the same damage, and words it.
      return absent;
    }
  }

  private static String cause(Throwable failure) {
    if (failure.getCause() != null) {
      return cause(failure.getCause());
    }
    return failure instanceof IOException e
        ? Inputs.reason(e).lines().findFirst().orElse("")
        : "its structure is inconsistent";
  }

  private void requireRoom(int width, int height, ImageTypeSpecifier type) throws IOException {
    SampleModel model = type.getSampleModel();
    long rowSamples = (long) width * model.getNumBands();
    int sampleBytes = DataBuffer.getDataTypeSize(model.getDataType()) / Byte.SIZE;
    String image = file + " (" + width + "x" + height + " pixels)";
    long decoded = Limits.denseBytes(image, height, rowSamples, sampleBytes);
    long converted = Limits.denseBytes(image, height, rowSamples, Float.BYTES);
    Limits.requireMemory(image, decoded + converted);
    if (rowSamples * height > Limits.MAX_LENGTH) {
      throw Inputs.invalid(
          image,
          "it needs "
              + (decoded + converted)
              + " bytes, and "
              + format
              + " is limited to 2^31 samples; use .npy or PNM");
    }
    Limits.requireHeap(image, decoded);
    if (format == ImageFormat.PNG) {
      // Transparency and palettes add bands that the file does not store.
      long leastBytes = (long) width * height * model.getSampleSize(0) / Byte.SIZE;
      Limits.requireHeld(
          image, leastBytes, Files.size(Inputs.content(file)) * Limits.MAX_INFLATION);
    }
  }

  private Orientation orientation() {
    try {
      return Orientation.ofTag(Tags.read(file, format, TIFF.TAG_ORIENTATION).orElse(0));
    } catch (IOException | RuntimeException e) {
      notes.add(file + ": its Exif data is damaged, so the image is taken to be upright");
      return Orientation.UPRIGHT;
    }
  }

  private ImageFile convert(BufferedImage decoded, Orientation orientation) {
    if (stored != null) {
      return asStored(stored, decoded.getRaster(), orientation);
    }
    ColorModel model = decoded.getColorModel();
    int type = decoded.getSampleModel().getDataType();
    if (sampleFormat == SIGNED && type == DataBuffer.TYPE_BYTE) {
      // The decoders would turn these into other numbers without a word.
      throw Inputs.invalid(
          file, "this kind of TIFF sample is not supported; save it as float32 or as .npy");
    }
    if (model instanceof IndexColorModel palette) {
      return lookedUp(decoded, isGrey(palette) ? 1 : 3, orientation);
    }
    int space = model.getColorSpace().getType();
    if (space != ColorSpace.TYPE_GRAY && space != ColorSpace.TYPE_RGB) {
      notes.add(file + ": its colours are converted to 8-bit RGB");
      return lookedUp(decoded, 3, orientation);
    }
    decoded.coerceData(false);
    Raster raster = decoded.getRaster();
    int bands = model.getNumColorComponents() + (model.hasAlpha() ? 1 : 0);
    if (raster.getNumBands() > bands) {
      notes.add(file + ": only " + bands + " of " + raster.getNumBands() + " channels are read");
    }
    ImageFile image =
        blank(
            decoded.getWidth(),
            decoded.getHeight(),
            bands,
            depthOf(raster.getSampleModel()),
            orientation);
    boolean unsigned = raster.getTransferType() == DataBuffer.TYPE_INT && sampleFormat != SIGNED;
    double[] row = new double[raster.getWidth()];
    for (int y = 0; y < raster.getHeight(); y++) {
      for (int band = 0; band < bands; band++) {
        raster.getSamples(0, y, row.length, 1, band, row);
        for (int x = 0; x < row.length; x++) {
          orientation.set(image, x, y, band, unsigned && row[x] < 0 ? row[x] + 0x1p32 : row[x]);
        }
      }
    }
    return image;
  }

  private ImageFile asStored(TiffSamples samples, Raster bytes, Orientation orientation) {
    int all = bytes.getNumBands();
    boolean alpha = tag(TIFF.TAG_EXTRA_SAMPLES, 0) > 0;
    int bands =
        Math.min(all, (tag(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) < 2 ? 1 : 3) + (alpha ? 1 : 0));
    if (all > bands) {
      notes.add(file + ": only " + bands + " of " + all + " channels are read");
    }
    ImageFile image =
        blank(
            samples.width(),
            bytes.getHeight(),
            bands,
            Depth.real(samples.precision()),
            orientation);
    for (int y = 0; y < bytes.getHeight(); y++) {
      double[] row = samples.row(bytes, y);
      for (int k = 0; k < samples.width() * bands; k++) {
        orientation.set(image, k / bands, y, k % bands, row[k / bands * all + k % bands]);
      }
    }
    return image;
  }

  /** Reads pixels through their colour model, which is exact for a palette. */
  private ImageFile lookedUp(BufferedImage decoded, int channels, Orientation orientation) {
    int bands = channels + (decoded.getColorModel().hasAlpha() ? 1 : 0);
    ImageFile image =
        blank(decoded.getWidth(), decoded.getHeight(), bands, Depth.BYTE, orientation);
    int[] row = new int[decoded.getWidth()];
    for (int y = 0; y < decoded.getHeight(); y++) {
      decoded.getRGB(0, y, row.length, 1, row, 0, row.length);
      for (int x = 0; x < row.length; x++) {
        for (int band = 0; band < bands; band++) {
          int shift = band == channels ? 24 : 16 - 8 * band;
          orientation.set(image, x, y, band, (row[x] >> shift) & 0xff);
        }
      }
    }
    return image;
  }

  private ImageFile blank(int width, int height, int bands, Depth depth, Orientation orientation) {
    boolean swapped = orientation.swapsAxes();
    return ImageFile.blank(
        file, swapped ? height : width, swapped ? width : height, bands, depth, format);
  }

  private static Depth depthOf(SampleModel model) {
    int bits = model.getSampleSize(0);
    return switch (model.getDataType()) {
      case DataBuffer.TYPE_FLOAT, DataBuffer.TYPE_SHORT -> Depth.real(Precision.F32);
      default -> bits > Short.SIZE ? Depth.real(Precision.F64) : Depth.upTo((1 << bits) - 1);
    };
  }

  private static boolean isGrey(IndexColorModel palette) {
    return IntStream.range(0, palette.getMapSize())
        .allMatch(
            i ->
                palette.getRed(i) == palette.getGreen(i)
                    && palette.getRed(i) == palette.getBlue(i));
  }
}
