package io.sparsolve.io.internal.input;

import io.sparsolve.InvalidInputException;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.ZipException;

/** Opens input files, and words their failures. */
public final class Inputs {
  private static final int LONGEST_QUOTE = 40;
  private static final int LONGEST_DEVICE = 1 << 20;

  private Inputs() {}

  /** Says whether a name stands for standard input. */
  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  /**
   * Returns the regular file that holds an input's bytes: itself, or a copy if it is a pipe or is a
   * binary format under a compressed name, as in {@code A.npy.gz}. It is readable and not empty.
   */
  public static Path content(Path file) {
    try {
      if (Files.isDirectory(file) && !isStandardInput(file)) {
        throw invalid(file, "this is a folder, not a file");
      }
      boolean regular =
          !isStandardInput(file)
              && Files.readAttributes(file, BasicFileAttributes.class).isRegularFile();
      Path content = regular ? file : Copies.of(file, Path.class, copy -> drain(file, copy));
      if (Files.size(content) == 0) {
        throw invalid(file, regular ? "the file is empty" : "no data came through it");
      }
      if (!Files.isReadable(content)) {
        throw invalid(file, "permission denied");
      }
      return FileNames.isPackedBinary(file) && Compression.of(content).isPresent()
          ? Copies.of(List.of(file), Path.class, copy -> unpack(content, copy))
          : content;
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Opens an input, and decompresses it if need be. */
  public static InputStream open(Path file) throws IOException {
    Path content = content(file);
    Optional<Compression> compression = Compression.of(content);
    FileChannel channel = FileChannel.open(content);
    try {
      return compression.isPresent()
          ? compression.get().open(channel)
          : Channels.newInputStream(channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** Returns the first bytes of a regular file, one to a character. */
  public static String head(Path content, int length) throws IOException {
    try (InputStream in = Files.newInputStream(content)) {
      return new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    }
  }

  private static Path unpack(Path packed, Path copy) throws IOException {
    try (FileChannel channel = FileChannel.open(packed);
        InputStream in = Compression.of(packed).orElseThrow().open(channel);
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  /** A source without an end, such as /dev/zero, must not fill the disk. */
  private static Path drain(Path pipe, Path copy) throws IOException {
    long room = copy.toFile().getUsableSpace() / 2;
    try (InputStream named = isStandardInput(pipe) ? null : new FileInputStream(pipe.toFile());
        OutputStream out = Files.newOutputStream(copy)) {
      InputStream in = named == null ? System.in : named;
      byte[] buffer = new byte[1 << 16];
      long total = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        total += count;
        if (total > room
            || (total > LONGEST_DEVICE && pipe.toString().matches("/dev/(zero|u?random|full)"))) {
          throw invalid(
              pipe,
              "it has not ended after "
                  + total
                  + " bytes, which is the limit for a copy in "
                  + copy.getParent());
        }
        out.write(buffer, 0, count);
      }
    }
    return copy;
  }

  /** Returns the error for a fault in {@code source}: a file, or a place in one. */
  public static InvalidInputException invalid(Object source, String cause) {
    return new InvalidInputException(source + ": " + cause);
  }

  /** Returns the error for a failure to read. */
  public static InvalidInputException failure(Object source, IOException e) {
    return new InvalidInputException(source + ": " + reason(e), e);
  }

  /** Returns the cause of a failure in plain words, without the path. */
  public static String reason(IOException e) {
    return switch (e) {
      case NoSuchFileException _ -> "no such file";
      case AccessDeniedException _ -> "permission denied";
      case EOFException _ -> "the file is truncated";
      case ZipException _ -> "the compressed data is damaged (" + e.getMessage() + ")";
      case FileSystemException f when f.getReason() != null ->
          f.getReason().toLowerCase(Locale.ROOT);
      default -> Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    };
  }

  /** Quotes text from a file for a message: short, on one line, and harmless to a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(LONGEST_QUOTE)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted + (text.codePointCount(0, text.length()) > LONGEST_QUOTE ? "...'" : "'");
  }

  /** Quotes the first few of some names. */
  public static String quoteAll(List<String> names) {
    int shown = Math.min(names.size(), 24);
    return names.stream().limit(shown).map(Inputs::quote).collect(Collectors.joining(", "))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }
}
