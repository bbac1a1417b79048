package io.sparsolve.data;

import io.sparsolve.MatrixData;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * New data, laid out as a model's features.
 *
 * @param rows the rows of the file, some of which may have been left out
 * @param kept the row of the file for each row of the features
 * @param actual the true target of a row of the file as text, if the file has targets
 * @param offsets the offset of each row of the file, or none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
record NewRows(
    MatrixData features,
    int rows,
    int[] kept,
    @Nullable IntFunction<String> actual,
    double[] offsets) {}
