package io.sparsolve.io.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The arrays in a .npz file, each checked against its claimed size and its checksum. */
final class NpzArchive implements Closeable {
  private static final String SUFFIX = ".npy";

  /** Reads the data after a header, of which there are at most {@code held} bytes. */
  private interface Body<T> {
    T read(NpyHeader header, InputStream in, long held) throws IOException;
  }

  private final Path path;
  private final ZipFile zip;
  private final long size;

  NpzArchive(Path path) throws IOException {
    this.path = path;
    size = Files.size(Inputs.content(path));
    try {
      zip = new ZipFile(Inputs.content(path).toFile());
    } catch (ZipException e) {
      throw new InvalidInputException(
          path + ": this is not a .npz file, or it is truncated (" + e.getMessage() + ")", e);
    }
  }

  List<String> names() {
    return zip.stream()
        .map(ZipEntry::getName)
        .filter(name -> name.endsWith(SUFFIX))
        .map(name -> name.substring(0, name.length() - SUFFIX.length()))
        .toList();
  }

  NpyHeader header(String name) throws IOException {
    try (InputStream in = zip.getInputStream(entry(name))) {
      return NpyHeader.read(path, in);
    }
  }

  LoadedMatrix matrix(String source, String name, boolean complex) throws IOException {
    return read(name, (header, in, held) -> NpyFormat.convert(source, header, in, held, complex));
  }

  /** Returns each part of the entries of an array that may be complex, as they are stored. */
  List<double[]> parts(String name) throws IOException {
    return read(
        name,
        (header, stream, held) -> {
          InputStream in = new BufferedInputStream(stream);
          int parts = header.parts(path, true);
          return NpyFormat.storedType(path, header, in)
              .readParts(in, header.byteOrder(), length(header, held, parts * Double.BYTES), parts);
        });
  }

  /** Returns the entries of an array of any shape, as they are stored. */
  double[] doubles(String name) throws IOException {
    return read(
        name,
        (header, in, held) ->
            header
                .type(path)
                .readDoubles(in, header.byteOrder(), length(header, held, Double.BYTES)));
  }

  int[] indices(String name) throws IOException {
    return read(
        name,
        (header, in, held) ->
            header
                .type(path)
                .readIndices(in, header.byteOrder(), length(header, held, Integer.BYTES)));
  }

  /** Returns a short ASCII word, which NumPy stores in one or in four bytes a letter. */
  String word(String name) throws IOException {
    return read(name, (_, in, _) -> new String(in.readNBytes(64), ISO_8859_1).replace("\0", ""));
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private int length(NpyHeader header, long held, int bytesEach) {
    long count = 1;
    for (long side : header.shape()) {
      count = Limits.length(path, count * Limits.length(path, side, "entries"), "entries");
    }
    Limits.requireHeld(
        path, count * header.parts(path, true) * header.partType(path).bytes(), held);
    Limits.requireHeap(path, count * bytesEach);
    return (int) count;
  }

  private <T> T read(String name, Body<T> body) throws IOException {
    ZipEntry entry = entry(name);
    long stored = Math.clamp(entry.getCompressedSize(), 0, size);
    long most = entry.getMethod() == ZipEntry.STORED ? stored : stored * Limits.MAX_INFLATION;
    CRC32 checksum = new CRC32();
    try (InputStream in = new CheckedInputStream(zip.getInputStream(entry), checksum)) {
      NpyHeader header = NpyHeader.read(path, in);
      T result = body.read(header, in, Math.min(entry.getSize(), most) - header.length());

      if (checksum.getValue() != entry.getCrc()) {
        throw new ZipException("the checksum of " + Inputs.quote(name) + " is wrong");
      }
      return result;
    }
  }

  private ZipEntry entry(String name) {
    ZipEntry entry = zip.getEntry(name + SUFFIX);
    if (entry == null) {
      throw Inputs.invalid(path, "the archive lacks the array " + Inputs.quote(name));
    }
    return entry;
  }
}
