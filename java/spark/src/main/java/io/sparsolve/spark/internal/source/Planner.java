package io.sparsolve.spark.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.numpy.NpyLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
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
      List<HadoopFile> files = HadoopFile.find(path, hadoop);
      List<SourcePlan> arrays = new ArrayList<>();
      Set<HadoopFile> compressed = new HashSet<>();
      boolean parted = !files.getFirst().name().equals(path);
      for (HadoopFile file : files) {
        try (FSDataInputStream in = file.open(hadoop)) {
          String head = new String(in.readNBytes(10), ISO_8859_1);
          String extension =
              file.name().substring(file.name().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
          if (head.startsWith("\u0093NUMPY") || extension.equals("npy")) {
            in.seek(0);
            int blocks = Math.ceilDiv(asked == null ? slots : asked, files.size());
            arrays.add(
                npy(
                    file,
                    NpyLayout.read(file.name(), in, file.size()),
                    files.size() > 1 ? Split.ROWS : split,
                    blocks));
          } else if (parted && Compression.ofHead(head).isPresent()) {
            compressed.add(file);
          } else {
            requirePlainText(file.name(), head, extension);
          }
        }
      }
      if (!arrays.isEmpty()) {
        return stacked(path, arrays, files.size());
      }
      long size = files.stream().mapToLong(HadoopFile::size).sum();
      long blocksOfSlot = Math.ceilDiv(size, slots * MOST_TEXT);
      return libsvm(
          path,
          files,
          compressed,
          (int) Math.min(size, asked == null ? slots * blocksOfSlot : asked));
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  private static SourcePlan stacked(String path, List<SourcePlan> arrays, int files) {
    SourcePlan first = arrays.getFirst();
    if (arrays.size() < files
        || arrays.stream().anyMatch(plan -> plan.precision() != first.precision())) {
      throw Inputs.invalid(path, "its parts differ in format or precision");
    }
    return new SourcePlan(
        path,
        arrays.stream().flatMap(plan -> plan.sources().stream()).toList(),
        first.split(),
        false,
        first.precision());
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

  /** Cuts the parts as if they were one file. A compressed part goes whole to one block. */
  private static SourcePlan libsvm(
      String path, List<HadoopFile> files, Set<HadoopFile> compressed, int count) {
    long size = files.stream().mapToLong(HadoopFile::size).sum();
    List<Source> sources = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      List<LibsvmSource> stretches = new ArrayList<>();
      long from = Split.start(size, k, count);
      long to = Split.start(size, k + 1, count);
      for (HadoopFile file : files) {
        if (compressed.contains(file) ? from <= 0 && to > 0 : from < file.size() && to > 0) {
          stretches.add(
              new LibsvmSource(
                  file,
                  Math.max(from, 0),
                  compressed.contains(file) ? file.size() : Math.min(to, file.size())));
        }
        from -= file.size();
        to -= file.size();
      }
      if (!stretches.isEmpty()) {
        sources.add(stretches.size() == 1 ? stretches.getFirst() : new JoinedSource(stretches));
      }
    }
    return new SourcePlan(path, sources, Split.ROWS, true, Precision.F64);
  }

  private static void requirePlainText(String path, String head, String extension) {
    if (Compression.ofHead(head).isPresent()) {
      throw Inputs.invalid(path, "a compressed file cannot be read in blocks; decompress it first");
    }
    if (List.of("npz", "mat", "mtx", "mm", "csv", "tsv", "tab", "parquet", "feather")
            .contains(extension)
        || head.startsWith("\u00ff\u00fe")
        || head.startsWith("\u00fe\u00ff")
        || head.indexOf(0) >= 0) {
      throw Inputs.invalid(
          path, "a cluster reads .npy and plain LIBSVM files; 'sparsolve convert' writes both");
    }
  }
}
