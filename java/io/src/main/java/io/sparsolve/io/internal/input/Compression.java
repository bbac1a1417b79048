package io.sparsolve.io.internal.input;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.input.ChecksumInputStream;
import org.tukaani.xz.XZInputStream;

/** The kinds of compression, known by their first bytes. Each library loads on its first use. */
public enum Compression {
  GZIP("gz", "\u001f\u008b"),
  BZIP2("bz2", "BZh[1-9](1AY&SY|\u0017rE8P)"),
  XZ("xz", "\u00fd7zXZ\0"),
  ZSTANDARD("zst", "(\\(\u00b5/\u00fd|P\\*M\u0018)"),
  ZIP("zip", "PK\3\4");

  /** Beyond this size, data must not be more than {@link #MOST_EXPANSION} times its source. */
  private static final long FREE_BYTES = 128L << 20;

  private static final int MOST_EXPANSION = 200;
  private static final int BUFFER = 1 << 16;

  private final String extension;
  private final String signature;

  Compression(String extension, String signature) {
    this.extension = extension;
    this.signature = signature;
  }

  /** Returns how a file is compressed, whatever its name says. */
  public static Optional<Compression> of(Path file) throws IOException {
    return ofHead(Inputs.head(file, 10));
  }

  /** Does the same for a file's first ten bytes, one to a character. */
  public static Optional<Compression> ofHead(String head) {
    for (Compression kind : values()) {
      // Ordinary text is spared the patterns.
      if (!head.isEmpty()
          && "\u001fB\u00fd(P".indexOf(head.charAt(0)) >= 0
          && Pattern.compile(kind.signature).matcher(head).lookingAt()) {
        return Optional.of(kind);
      }
    }
    return Optional.empty();
  }

  static boolean isExtension(String extension) {
    for (Compression kind : values()) {
      if (kind.extension.equals(extension)) {
        return true;
      }
    }
    return extension.equals("zstd");
  }

  /** Returns the most that so many compressed bytes are allowed to become. */
  public static long limit(long stored) {
    return Math.max(FREE_BYTES, MOST_EXPANSION * stored);
  }

  /** Refuses data that has expanded beyond the limit. */
  public static void requireWithinLimit(long expanded, long stored) throws IOException {
    if (expanded > limit(stored)) {
      throw new IOException(
          "it expands to over "
              + (FREE_BYTES >> 20)
              + " MiB and over "
              + MOST_EXPANSION
              + " times its size, which is the limit; if that is right, unpack it first");
    }
  }

  /** Returns the content of a file, which is held to the limit as it is read. */
  public InputStream open(FileChannel file) throws IOException {
    InputStream in = new BufferedInputStream(Channels.newInputStream(file), BUFFER);
    InputStream content =
        this == GZIP ? new GZIPInputStream(in, BUFFER) : Libraries.open(this, in, file);
    return new BufferedInputStream(new Bounded(content, file));
  }

  /** A class of its own, so that verifying the enum loads none of them. */
  private static final class Libraries {
    private static final int XZ_MEMORY_KIB = 1 << 19;

    static InputStream open(Compression kind, InputStream in, FileChannel file) throws IOException {
      return switch (kind) {
        case GZIP -> throw new IllegalArgumentException("the JDK reads gzip");
        case BZIP2 -> new BZip2CompressorInputStream(in, /* decompressConcatenated= */ true);
        case XZ -> new XZInputStream(in, XZ_MEMORY_KIB);
        case ZSTANDARD -> new ZstdInputStream(in);
        case ZIP -> onlyMember(file);
      };
    }

    private static InputStream onlyMember(FileChannel file) throws IOException {
      ZipFile zip = ZipFile.builder().setSeekableByteChannel(file).get();
      List<ZipArchiveEntry> members =
          Collections.list(zip.getEntries()).stream()
              .filter(
                  entry ->
                      !entry.isDirectory()
                          && !entry.getName().matches("(__MACOSX|.*\\.DS_Store).*"))
              .toList();
      if (members.size() != 1) {
        throw new IOException(
            "this is a zip archive of "
                + members.size()
                + " files ("
                + Inputs.quoteAll(members.stream().map(ZipArchiveEntry::getName).toList())
                + "); unpack the one that is meant");
      }
      ZipArchiveEntry member = members.getFirst();
      requireWithinLimit(member.getSize(), file.size());
      return ChecksumInputStream.builder()
          .setChecksum(new CRC32())
          .setExpectedChecksumValue(member.getCrc())
          .setInputStream(zip.getInputStream(member))
          .get();
    }
  }

  private static final class Bounded extends InputStream {
    private final InputStream in;
    private final FileChannel file;
    private final long stored;
    private long expanded;

    Bounded(InputStream in, FileChannel file) throws IOException {
      this.in = in;
      this.file = file;
      stored = file.size();
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) < 1 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      expanded += Math.max(count, 0);
      if (expanded > FREE_BYTES) {
        requireWithinLimit(expanded, Math.min(stored, file.position()));
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      try (file) {
        in.close();
      }
    }
  }
}
