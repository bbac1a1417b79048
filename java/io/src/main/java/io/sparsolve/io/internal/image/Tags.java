package io.sparsolve.io.internal.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegment;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegmentUtil;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import io.sparsolve.io.internal.input.Inputs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** The numbered tags of a TIFF file, which JPEG and PNG files carry as their Exif data. */
final class Tags {
  private static final int EXIF_CHUNK = ByteBuffer.wrap("eXIf".getBytes(US_ASCII)).getInt();

  private Tags() {}

  /** Returns the first value of one of the first image's tags. */
  static OptionalInt read(Path file, ImageFormat format, int tag) throws IOException {
    try (ImageInputStream in = new FileImageInputStream(Inputs.content(file).toFile())) {
      if (format == ImageFormat.TIFF) {
        return find(in, tag);
      }
      InputStream data = format == ImageFormat.JPEG ? exifOfJpeg(in) : exifOfPng(in);
      if (data == null) {
        return OptionalInt.empty();
      }
      try (ImageInputStream directory = new MemoryCacheImageInputStream(data)) {
        return find(directory, tag);
      }
    }
  }

  private static @Nullable InputStream exifOfJpeg(ImageInputStream in) throws IOException {
    List<JPEGSegment> exif = JPEGSegmentUtil.readSegments(in, JPEG.APP1, "Exif");
    if (exif.isEmpty()) {
      return null;
    }
    InputStream data = exif.getFirst().data();
    // One byte of padding follows the identifier.
    data.skipNBytes(1);
    return data;
  }

  /** After the signature, each chunk is a length, a name, its data and a checksum. */
  private static @Nullable InputStream exifOfPng(ImageInputStream in) throws IOException {
    for (long at = 8; at + 12 <= in.length(); ) {
      in.seek(at);
      long length = in.readUnsignedInt();
      if (in.readInt() == EXIF_CHUNK) {
        byte[] data = new byte[Math.toIntExact(Math.min(length, in.length()))];
        in.readFully(data);
        return new ByteArrayInputStream(data);
      }
      at += length + 12;
    }
    return null;
  }

  private static OptionalInt find(ImageInputStream in, int tag) throws IOException {
    Entry entry = new TIFFReader().read(in).getEntryById(tag);
    Object value = entry == null ? null : entry.getValue();
    if (value != null && value.getClass().isArray()) {
      value = Array.get(value, 0);
    }
    return value instanceof Number number ? OptionalInt.of(number.intValue()) : OptionalInt.empty();
  }
}
