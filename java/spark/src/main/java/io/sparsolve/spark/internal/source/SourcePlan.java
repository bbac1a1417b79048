package io.sparsolve.spark.internal.source;

import io.sparsolve.Precision;
import java.util.List;

/**
 * How a matrix is to be loaded.
 *
 * @param name what messages call the matrix
 * @param sources the blocks, in order along {@code split}
 * @param precision the format of the stored entries
 */
public record SourcePlan(
    String name, List<Source> sources, Split split, boolean sparse, Precision precision) {}
