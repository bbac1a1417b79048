package io.sparsolve.spark.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.numpy.NpyLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** Cuts a file into blocks, having read only its first bytes. */
public final class Planner {
  /** Keeps the entries of a sparse block within Java's arrays. */
  private static final long MOST_TEXT = 1L << 30;

  private Planner() {}

  /**
   * Unless a number of blocks is asked for, each of the cluster's task slots gets one. More would
   * only add to the partial sums that a pass sends to the driver.
   */
  public static SourcePlan plan(
      String path, Configuration hadoop, Split split, int slots, @Nullable Integer asked) {
    try {
      HadoopFile file = HadoopFile.find(path, hadoop);
      try (FSDataInputStream in = file.open(hadoop)) {
        String head = new String(in.readNBytes(6), ISO_8859_1);
        String extension = path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        if (head.equals("\u0093NUMPY") || extension.equals("npy")) {
          in.seek(0);
          return npy(
              file, NpyLayout.read(path, in, file.size()), split, asked == null ? slots : asked);
        }
        requirePlainText(path, head, extension);
        long blocksOfSlot = Math.ceilDiv(file.size(), slots * MOST_TEXT);
        return libsvm(file, asked == null ? Math.toIntExact(slots * blocksOfSlot) : asked);
      }
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  private static SourcePlan npy(HadoopFile file, NpyLayout layout, Split split, int blocks) {
    if (layout.rows() == 0 || layout.columns() == 0) {
      throw Inputs.invalid(
          file.name(), "the matrix is empty (" + layout.rows() + "x" + layout.columns() + ")");
    }
    int length = split == Split.ROWS ? layout.rows() : layout.columns();
    int count = Math.min(blocks, length);
    List<Source> sources = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int first = (int) Split.start(length, k, count);
      sources.add(
          new NpySource(file, split, first, (int) Split.start(length, k + 1, count) - first));
    }
    return new SourcePlan(file.name(), sources, split, false, layout.type().precision());
  }

  private static SourcePlan libsvm(HadoopFile file, int blocks) {
    int count = (int) Math.min(blocks, file.size());
    List<Source> sources = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      long from = Split.start(file.size(), k, count);
      sources.add(new LibsvmSource(file, from, Split.start(file.size(), k + 1, count)));
    }
    return new SourcePlan(file.name(), sources, Split.ROWS, true, Precision.F64);
  }

  private static void requirePlainText(String path, String head, String extension) {
    if (head.startsWith("\u001f\u008b") || head.startsWith("BZh")) {
      throw Inputs.invalid(path, "a compressed file cannot be read in blocks; decompress it first");
    }
    if (List.of("npz", "mat", "mtx", "mm", "csv", "tsv", "tab").contains(extension)
        || head.startsWith("\u00ff\u00fe")
        || head.startsWith("\u00fe\u00ff")
        || head.indexOf(0) >= 0) {
      throw Inputs.invalid(
          path, "a cluster reads .npy and plain LIBSVM files; 'sparsolve convert' writes both");
    }
  }
}
