package io.sparsolve.cli.internal.recover;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.RecoveryOptions;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is known of x and c beyond sparsity. */
final class SignalOptions {
  @Option(
      names = "--basis",
      paramLabel = "B",
      description =
          "The signal is sparse in dct, haar, db4 or its gradient. -o gets the signal itself.")
  private @Nullable Basis basis;

  @Option(
      names = "--shape",
      paramLabel = "ROWSxCOLUMNS",
      description = "The columns of A are the pixels of such an image, row by row.")
  private @Nullable String shape;

  @Option(names = "--joint", description = "The columns of C share one support.")
  private boolean joint;

  @Option(
      names = "--groups",
      paramLabel = "FILE|SIZE",
      description =
          "A label for each entry of x, or the size of consecutive groups. A group is zero as a whole.")
  private @Nullable String groups;

  @Option(
      names = "--outliers",
      description = "Some entries of c are grossly wrong. The report lists them.")
  private boolean outliers;

  @Option(
      names = "--support",
      paramLabel = "FILE",
      description = "Entries of x that are known not to be zero: their numbers from 0, or a mask.")
  private @Nullable String support;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "For each entry of x, a weight that is larger where it is likelier to be zero.")
  private @Nullable String weights;

  @Option(
      names = "--bounds",
      paramLabel = "LOW,HIGH",
      description = "Bounds on each entry of x. Either may be left empty.")
  private @Nullable String bounds;

  List<MatrixSource> sources() {
    return Stream.of(groupSize() > 0 ? null : groups, support, weights)
        .filter(Objects::nonNull)
        .map(MatrixSource::parse)
        .toList();
  }

  /** Adds the options that need no file. */
  RecoveryOptions applyTo(RecoveryOptions given) {
    RecoveryOptions options = given.withJoint(joint).withOutliers(outliers);
    options = basis == null ? options : options.withBasis(basis);
    if (shape != null) {
      if (!shape.matches("\\d{1,9}[xX×,]\\d{1,9}")) {
        throw new InvalidInputException("--shape must be like 480x640, not '" + shape + "'");
      }
      String[] sides = shape.split("[xX×,]", 2);
      options = options.withShape(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
    }
    if (bounds != null) {
      String[] ends = bounds.split("[,:]", -1);
      options =
          options.withBounds(
              bound(ends, 0, Double.NEGATIVE_INFINITY), bound(ends, 1, Double.POSITIVE_INFINITY));
    }
    return options;
  }

  private double bound(String[] ends, int which, double open) {
    try {
      String end = ends.length == 2 ? ends[which].strip() : "?";
      return end.isEmpty()
          ? open
          : Double.parseDouble(end.replaceAll("(?i)inf(inity)?", "Infinity"));
    } catch (NumberFormatException e) {
      throw new InvalidInputException("--bounds must be like 0,1 or 0, but is '" + bounds + "'", e);
    }
  }

  /** Adds the options that say something of each of x's {@code length} entries. */
  RecoveryOptions read(RecoveryOptions given, ArrayFiles files, int length) {
    RecoveryOptions options = given;
    if (groups != null) {
      int size = groupSize();
      int[] labels =
          size > 0
              ? IntStream.range(0, length).map(j -> j / size).toArray()
              : files.readWholeNumbers(MatrixSource.parse(groups));
      requireLength(groups, labels.length, length);
      options = options.withGroups(labels);
    }
    if (weights != null) {
      double[] entries = files.readList(MatrixSource.parse(weights));
      requireLength(weights, entries.length, length);
      if (Arrays.stream(entries).anyMatch(weight -> weight < 0)) {
        throw new InvalidInputException(weights + ": a weight is negative");
      }
      options = options.withWeights(entries);
    }
    if (support != null) {
      int[] listed = files.readWholeNumbers(MatrixSource.parse(support));
      // A list of every entry would say nothing, so one of that length is a mask.
      int[] known =
          listed.length == length
              ? IntStream.range(0, length).filter(j -> listed[j] != 0).toArray()
              : listed;
      for (int j : known) {
        if (j < 0 || j >= length) {
          throw new InvalidInputException(
              support + ": x has entries 0 to " + (length - 1) + ", not " + j);
        }
      }
      options = options.withSupport(known);
    }
    return options;
  }

  private int groupSize() {
    return groups != null && groups.matches("[1-9]\\d{0,8}") && !new File(groups).exists()
        ? Integer.parseInt(groups)
        : 0;
  }

  private static void requireLength(String file, int found, int length) {
    if (found != length) {
      throw new InvalidInputException(file + " has " + found + " entries, but x has " + length);
    }
  }
}
