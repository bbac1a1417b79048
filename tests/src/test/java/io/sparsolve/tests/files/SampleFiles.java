package io.sparsolve.tests.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Files for the tests of reading. Those in the resources were written by pandas and its kin. */
final class SampleFiles {
  private SampleFiles() {}

  static Path stored(String name) {
    return Path.of(System.getProperty("sparsolve.root"), "tests/src/test/resources/tables", name);
  }

  /** Writes a file whose lines are separated by ~. */
  static Path write(Path folder, String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name), lines.replace('~', '\n') + "\n");
  }

  /** Returns a .npz file of arrays of doubles, each given as its shape and its entries. */
  static byte[] npz(Map<String, Map.Entry<String, double[]>> arrays) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (var array : arrays.entrySet()) {
        String header =
            "{'descr': '<f8', 'fortran_order': False, 'shape': ("
                + array.getValue().getKey()
                + "), }\n";
        double[] values = array.getValue().getValue();
        ByteBuffer data = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        data.asDoubleBuffer().put(values);
        zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
        zip.write(
            ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
                .getBytes(StandardCharsets.ISO_8859_1));
        zip.write(data.array());
      }
    }
    return bytes.toByteArray();
  }
}
