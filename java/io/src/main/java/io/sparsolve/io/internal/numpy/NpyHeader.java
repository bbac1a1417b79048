package io.sparsolve.io.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.NumberType;
import io.sparsolve.io.internal.input.Variable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The start of a .npy file: a Python dictionary with the type, order and shape of the array.
 *
 * @param descriptor NumPy's name for the type, such as {@code <f8}
 * @param length the bytes before the data
 */
record NpyHeader(String descriptor, boolean fortranOrder, List<Long> shape, int length) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int LONGEST = 1 << 20;
  private static final int ALIGNMENT = 64;

  static NpyHeader read(Object source, InputStream in) throws IOException {
    String start = new String(in.readNBytes(MAGIC.length()), ISO_8859_1);
    if (!MAGIC.startsWith(start)) {
      throw Inputs.invalid(source, "this is not a .npy file: it does not start as one");
    }
    int version = Byte.toUnsignedInt(take(in, 2).get());
    if (version < 1 || version > 3) {
      throw Inputs.invalid(source, ".npy version " + version + " is unknown");
    }
    int size = version == 1 ? take(in, 2).getChar() : take(in, 4).getInt();
    if (size < 0 || size > LONGEST) {
      throw Inputs.invalid(
          source,
          "the .npy header is damaged: it claims " + Integer.toUnsignedString(size) + " bytes");
    }
    String text = new String(take(in, size).array(), ISO_8859_1).replace('"', '\'');
    String type = valueOf(source, text, "descr");
    String order = valueOf(source, text, "fortran_order");
    if (!order.startsWith("True") && !order.startsWith("False")) {
      throw damaged(source, "fortran_order");
    }
    return new NpyHeader(
        type.startsWith("[") ? "|V" : enclosed(source, type, '\'', '\'', "descr"),
        order.startsWith("True"),
        shape(source, valueOf(source, text, "shape")),
        size + (version == 1 ? 10 : 12));
  }

  /** Returns a version 1.0 header, padded so that the data is aligned. */
  static byte[] encode(String descriptor, boolean fortranOrder, int... shape) {
    StringBuilder text = new StringBuilder("{'descr': '").append(descriptor);
    text.append("', 'fortran_order': ").append(fortranOrder ? "True" : "False");
    text.append(", 'shape': (");
    for (int side : shape) {
      text.append(side).append(", ");
    }
    text.append("), }");
    text.repeat(' ', Math.floorMod(-(text.length() + 11), ALIGNMENT)).append('\n');
    return (MAGIC + "\1\0" + (char) text.length() + "\0" + text).getBytes(ISO_8859_1);
  }

  ByteOrder byteOrder() {
    return descriptor.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** Returns the descriptor without its byte order. */
  String code() {
    boolean ordered = !descriptor.isEmpty() && "<>|=".indexOf(descriptor.charAt(0)) >= 0;
    return ordered ? descriptor.substring(1) : descriptor;
  }

  /** Returns the numbers in an entry, refusing two unless {@code complex} admits them. */
  int parts(Object source, boolean complex) {
    return Variable.parts(source, code().startsWith("c"), complex);
  }

  /** Returns the type of each part of an entry, which may be complex. */
  NumberType partType(Object source) {
    return switch (code()) {
      case "c8" -> NumberType.FLOAT32;
      case "c16" -> NumberType.FLOAT64;
      case "c32" -> NumberType.EXTENDED;
      default -> type(source);
    };
  }

  /** Returns the type of the entries, refusing by name any that is not a real number. */
  NumberType type(Object source) {
    return switch (code()) {
      case "f8" -> NumberType.FLOAT64;
      case "f4" -> NumberType.FLOAT32;
      case "f2" -> NumberType.FLOAT16;
      case "f16" -> NumberType.EXTENDED;
      case "i1" -> NumberType.INT8;
      case "i2" -> NumberType.INT16;
      case "i4" -> NumberType.INT32;
      case "i8" -> NumberType.INT64;
      case "u1", "b1" -> NumberType.UINT8;
      case "u2" -> NumberType.UINT16;
      case "u4" -> NumberType.UINT32;
      case "u8" -> NumberType.UINT64;
      default -> throw Inputs.invalid(source, "it holds " + kind() + "; real numbers are needed");
    };
  }

  private String kind() {
    return switch (code().isEmpty() ? '?' : code().charAt(0)) {
      case 'c' -> "complex numbers";
      case 'V' -> "a structured type with named fields";
      case 'O' -> "pickled Python objects (save a sparse matrix with scipy.sparse.save_npz)";
      case 'U', 'S' -> "text";
      case 'M', 'm' -> "dates or times";
      default -> "the unsupported type " + Inputs.quote(descriptor);
    };
  }

  private static List<Long> shape(Object source, String value) {
    List<Long> shape = new ArrayList<>();
    for (String part : enclosed(source, value, '(', ')', "shape").split(",", -1)) {
      // Python 2 wrote long integers with an L.
      String side = part.replace('L', ' ').strip();
      try {
        if (!side.isEmpty()) {
          shape.add(Long.parseLong(side));
        }
      } catch (NumberFormatException e) {
        throw Inputs.invalid(source, "the shape has the impossible side " + Inputs.quote(side));
      }
    }
    return shape;
  }

  private static String valueOf(Object source, String text, String key) {
    int at = text.lastIndexOf("'" + key + "'");
    int colon = at < 0 ? -1 : text.indexOf(':', at);
    if (colon < 0) {
      throw damaged(source, key);
    }
    return text.substring(colon + 1).strip();
  }

  private static String enclosed(Object source, String value, char open, char close, String key) {
    int end = value.indexOf(close, 1);
    if (end < 0 || value.charAt(0) != open) {
      throw damaged(source, key);
    }
    return value.substring(1, end);
  }

  private static InvalidInputException damaged(Object source, String key) {
    return Inputs.invalid(source, "the .npy header is damaged: it has no valid '" + key + "'");
  }

  private static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
