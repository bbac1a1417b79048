package io.sparsolve.io.internal.sheet;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A Feather file, or an Arrow stream, of plain columns. Arrow's own classes parse the messages. Its
 * vectors are not used, since they would make every program open {@code java.nio} to reflection.
 */
final class FeatherTable {
  private static final int CONTINUATION = -1;

  private final FileChannel file;
  private final Cells cells;
  private final List<Field> fields = new ArrayList<>();
  private final Map<Long, List<@Nullable Object>> dictionaries = new HashMap<>();

  private FeatherTable(FileChannel file, Cells cells) {
    this.file = file;
    this.cells = cells;
  }

  static void write(Path content, Cells cells) throws IOException {
    try (FileChannel file = FileChannel.open(content)) {
      FeatherTable table = new FeatherTable(file, cells);
      if (Inputs.head(content, 6).equals("ARROW1")) {
        table.readByFooter();
      } else {
        for (long at = 0; at >= 0 && at < file.size(); ) {
          at = table.readMessage(at);
        }
      }
    }
  }

  /** The footer's length and the signature end the file. Dictionaries may follow their rows. */
  private void readByFooter() throws IOException {
    long end = file.size() - 10;
    int length = read(end, Integer.BYTES).getInt();
    Footer footer = Footer.getRootAsFooter(read(end - length, length));
    begin(footer.schema());
    for (int k = 0; k < footer.dictionariesLength(); k++) {
      readMessage(footer.dictionaries(k).offset());
    }
    for (int k = 0; k < footer.recordBatchesLength(); k++) {
      readMessage(footer.recordBatches(k).offset());
    }
  }

  /** Returns where the next message starts, or -1 after the last. */
  private long readMessage(long at) throws IOException {
    long start = at + (read(at, Integer.BYTES).getInt() == CONTINUATION ? 8 : 4);
    int length = read(start - Integer.BYTES, Integer.BYTES).getInt();
    if (length == 0) {
      return -1;
    }
    Message message = Message.getRootAsMessage(read(start, length));
    ByteBuffer body = read(start + length, message.bodyLength());
    switch (message.headerType()) {
      case MessageHeader.Schema -> begin((Schema) message.header(new Schema()));
      case MessageHeader.DictionaryBatch ->
          readDictionary((DictionaryBatch) message.header(new DictionaryBatch()), body);
      case MessageHeader.RecordBatch ->
          writeRows((RecordBatch) message.header(new RecordBatch()), body);
      default -> throw new IOException("this Arrow file holds no table");
    }
    return start + length + message.bodyLength();
  }

  private void begin(Schema schema) throws IOException {
    if (schema.endianness() != Endianness.Little
        || !fields.isEmpty()
        || schema.fieldsLength() > file.size()) {
      throw new IOException("this Feather file is big-endian or damaged");
    }
    for (int j = 0; j < schema.fieldsLength(); j++) {
      fields.add(schema.fields(j));
    }
    cells.header(fields.stream().map(Field::name).toList());
  }

  private void readDictionary(DictionaryBatch batch, ByteBuffer body) throws IOException {
    Field field =
        fields.stream()
            .filter(one -> one.dictionary() != null && one.dictionary().id() == batch.id())
            .findFirst()
            .orElseThrow();
    cells.expect((double) batch.data().length());
    IntFunction<@Nullable Object> values = new ArrowColumns(batch.data(), body).next(field);
    List<@Nullable Object> entries =
        dictionaries.computeIfAbsent(batch.id(), _ -> new ArrayList<>());
    if (!batch.isDelta()) {
      entries.clear();
    }
    for (int i = 0; i < batch.data().length(); i++) {
      entries.add(values.apply(i));
    }
  }

  private void writeRows(RecordBatch batch, ByteBuffer body) throws IOException {
    cells.expect((double) batch.length() * Math.max(1, fields.size()));
    ArrowColumns buffers = new ArrowColumns(batch, body);
    List<IntFunction<@Nullable Object>> columns = new ArrayList<>();
    for (Field field : fields) {
      DictionaryEncoding coded = field.dictionary();
      columns.add(
          coded == null
              ? buffers.next(field)
              : buffers.nextCoded(
                  coded.indexType(), dictionaries.getOrDefault(coded.id(), List.of())));
    }
    for (int i = 0; i < batch.length(); i++) {
      for (IntFunction<@Nullable Object> column : columns) {
        cells.add(column.apply(i));
      }
      cells.endRow();
    }
  }

  private ByteBuffer read(long at, long length) throws IOException {
    if (at < 0 || length < 0 || length > file.size() - at) {
      throw new EOFException();
    }
    Limits.requireHeap("a Feather file's batch of rows", length);
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length));
    while (bytes.hasRemaining()) {
      if (file.read(bytes, at + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip().order(ByteOrder.LITTLE_ENDIAN);
  }
}
