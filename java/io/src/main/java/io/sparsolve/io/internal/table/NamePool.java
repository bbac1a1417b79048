package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.text.RecordScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct texts of a column, making no string for one that it has seen. */
final class NamePool {
  private static final int MOST_RECENT = 1 << 20;
  private static final long SCRAMBLER = 0x9e3779b97f4a7c15L;

  private final List<String> levels = new ArrayList<>();
  private final Map<String, Integer> byText = new HashMap<>();
  private final Map<Key, Integer> byBytes = new HashMap<>();
  private final Key probe = new Key(new byte[0]);
  private final Predicate<String> missing;

  /** A cache of short names in front of the maps. Its length is a power of two. */
  private long[] recent = new long[16];

  private int[] recentCodes = new int[16];

  NamePool(Predicate<String> missing) {
    this.missing = missing;
  }

  List<String> levels() {
    return List.copyOf(levels);
  }

  /** Among words, a quoted "NA" is a word: R quotes its text, and never a missing value. */
  int code(RecordScanner record, int field) {
    int code = codeOfBytes(record, field);
    if (code != Column.MISSING || !record.isQuoted(field) || record.isEmpty(field)) {
      return code;
    }
    return codeOf(record.text(field));
  }

  private int codeOf(String text) {
    int code = byText.computeIfAbsent(text, _ -> levels.size());
    if (code == levels.size()) {
      levels.add(text);
    }
    return code;
  }

  private int codeOfBytes(RecordScanner record, int field) {
    long packed = record.packed(field);
    int slot = (int) ((packed * SCRAMBLER) >>> (Long.numberOfLeadingZeros(recent.length) + 1));
    if (packed != 0 && recent[slot] == packed) {
      return recentCodes[slot];
    }
    int code = lookUp(record, field);
    if (recent.length < Math.min(MOST_RECENT, 8L * byBytes.size())) {
      recent = new long[4 * recent.length];
      recentCodes = new int[recent.length];
    } else {
      recent[slot] = packed;
      recentCodes[slot] = code;
    }
    return code;
  }

  private int lookUp(RecordScanner record, int field) {
    probe.point(record.buffer(), record.start(field), record.end(field));
    Integer code = byBytes.get(probe);
    if (code == null) {
      // Different bytes may spell one name: with its accents composed or not, say.
      String text = record.text(field);
      code = missing.test(text) ? Column.MISSING : codeOf(text);
      byBytes.put(new Key(Arrays.copyOfRange(probe.bytes, probe.from, probe.to)), code);
    }
    return code;
  }

  /** A range of bytes. It is comparable, so that names with equal hashes stay quick to find. */
  private static final class Key implements Comparable<Key> {
    private byte[] bytes;
    private int from;
    private int to;

    Key(byte[] bytes) {
      this.bytes = bytes;
      to = bytes.length;
    }

    void point(byte[] bytes, int from, int to) {
      this.bytes = bytes;
      this.from = from;
      this.to = to;
    }

    @Override
    public int compareTo(Key other) {
      return Arrays.compare(bytes, from, to, other.bytes, other.from, other.to);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && Arrays.equals(bytes, from, to, key.bytes, key.from, key.to);
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int at = from; at < to; at++) {
        hash = 31 * hash + bytes[at];
      }
      return hash;
    }
  }
}
