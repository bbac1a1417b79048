package io.sparsolve.io.internal.sheet;

import dev.hardwood.InputFile;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.ColumnSchema;
import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A Parquet file of plain columns. */
final class ParquetTable {
  /** The library announces itself on standard error. A logger keeps its level only while held. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  private ParquetTable() {}

  static void write(Path content, Cells cells) throws IOException {
    if (LIBRARY_LOG.getLevel() == null) {
      LIBRARY_LOG.setLevel(Level.OFF);
    }
    try (ParquetFileReader file = ParquetFileReader.open(InputFile.of(content))) {
      List<ColumnSchema> columns = file.getFileSchema().getColumns();
      for (ColumnSchema column : columns) {
        if (column.maxRepetitionLevel() > 0
            || !column.fieldPath().toString().equals(column.name())) {
          throw new IOException(
              "column "
                  + Inputs.quote(column.fieldPath().toString())
                  + " is part of a list or a struct; save plain columns");
        }
      }
      long expanded = 0;
      for (RowGroup group : file.getFileMetaData().rowGroups()) {
        for (ColumnChunk chunk : group.columns()) {
          expanded += chunk.metaData().totalUncompressedSize();
          if (chunk.metaData().codec() == CompressionCodec.BROTLI) {
            throw new IOException(
                "it is compressed with Brotli; save it with snappy, zstd, gzip or lz4");
          }
        }
      }
      Compression.requireWithinLimit(expanded, Files.size(content));
      long count = file.getFileMetaData().numRows();
      cells.expect((double) count * columns.size());
      cells.header(columns.stream().map(ColumnSchema::name).toList());
      try (RowReader rows = file.rowReader()) {
        for (; rows.hasNext(); count--) {
          rows.next();
          for (int j = 0; j < columns.size(); j++) {
            cells.add(rows.isNull(j) ? null : value(rows, j, columns.get(j)));
          }
          cells.endRow();
        }
      }
      if (count != 0) {
        throw new IOException("this Parquet file is damaged: it has not the rows that it claims");
      }
    }
  }

  private static Object value(RowReader row, int j, ColumnSchema column) {
    if (column.logicalType() instanceof LogicalType.IntType type && !type.isSigned()) {
      return column.type() == PhysicalType.INT64
          ? new BigInteger(Long.toUnsignedString(row.getLong(j)))
          : Integer.toUnsignedLong(row.getInt(j));
    } else if (column.type() == PhysicalType.INT96) {
      return row.getTimestamp(j);
    }
    Object value = row.getValue(j);
    return value instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : value;
  }
}
