package io.sparsolve.io.internal.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Variable;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Tells the versions of .mat apart by their bytes, since the text in the header can be wrong. */
public final class MatFormat {
  static final int HEADER_BYTES = 128;

  private static final int HDF5_OFFSET = 512;
  private static final String HDF5_SIGNATURE = "\u0089HDF\r\n";

  private MatFormat() {}

  public static LoadedMatrix read(Path path, @Nullable String variable, boolean complex)
      throws IOException {
    return withVariables(path, all -> Variable.choose(path, all, variable, complex));
  }

  /** Lets {@code reader} load any of the variables. */
  public static <T> T withVariables(Path path, Variable.Reader<T> reader) throws IOException {
    if (OctaveReader.recognises(path)) {
      return reader.read(OctaveReader.variables(path));
    }
    String head;
    try (InputStream in = Files.newInputStream(Inputs.content(path))) {
      head = new String(in.readNBytes(HDF5_OFFSET + HDF5_SIGNATURE.length()), ISO_8859_1);
    }
    if (head.startsWith(HDF5_SIGNATURE, HDF5_OFFSET) || head.startsWith(HDF5_SIGNATURE)) {
      return Mat73Reader.read(path, reader);
    }
    // Version 4 starts with a small integer, and later versions with text.
    if (head.lastIndexOf(0, 3) >= 0) {
      return reader.read(Mat4Reader.variables(path));
    }
    boolean little = head.startsWith("\0\1IM", HEADER_BYTES - 4);
    if (!little && !head.startsWith("\1\0MI", HEADER_BYTES - 4)) {
      throw Inputs.invalid(path, "this is not a .mat file of version 4 to 7.3, or it is truncated");
    }
    ByteOrder order = little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return reader.read(new Mat5Reader(path, order).variables());
  }

  static InvalidInputException damaged(Object source, String cause) {
    return Inputs.invalid(source, "the .mat file is damaged: " + cause);
  }

  /** Opens a file at an offset. */
  static InputStream open(Path path, long offset) throws IOException {
    var channel = Files.newByteChannel(Inputs.content(path)).position(offset);
    return new BufferedInputStream(Channels.newInputStream(channel));
  }
}
