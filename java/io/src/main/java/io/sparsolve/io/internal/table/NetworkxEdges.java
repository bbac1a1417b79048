package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** NetworkX's edge lists, whose nodes may be tuples and whose attributes are a Python dict. */
final class NetworkxEdges {
  private static final String NODE = "(\\((?:[^()]++|\\([^()]*+\\))*+\\)|[^\\s,;{(][^\\s,;]*+)";
  private static final Pattern EDGE =
      Pattern.compile(NODE + "[\\s,;]++" + NODE + "(?:[\\s,;]++(\\{.*}|[^\\s{]++))?");
  private static final Pattern KEY =
      Pattern.compile("[{,]\\s*['\"]([^'\"]*)['\"]:\\s*(?:(?:np|numpy)\\.\\w+\\()?([^,})]*)");
  private static final int LONGEST_LINE = 4096;
  private static final char WHOLE_LINES = '\u001f';

  private NetworkxEdges() {}

  /** Returns such a file as plain rows of two nodes and a weight, and any other as it is. */
  static TextFile simplified(TextFile file) throws IOException {
    if (!isOne(file)) {
      return file;
    }
    return Copies.of(
        file,
        TextFile.class,
        copy -> {
          Set<String> unused = new TreeSet<>();
          try (Writer out = Files.newBufferedWriter(copy);
              RecordScanner record = file.scan(WHOLE_LINES)) {
            for (long line = 1; record.next(); line++) {
              for (; line < record.line(); line++) {
                out.write('\n');
              }
              out.write(record.isMarked(0) ? "\n" : row(record, unused));
            }
          }
          if (!unused.isEmpty()) {
            file.note(
                "only 'weight' is read of the edges' attributes, not "
                    + Inputs.quoteAll(List.copyOf(unused)));
          }
          return file.rewrittenAs(copy);
        });
  }

  private static boolean isOne(TextFile file) throws IOException {
    try (RecordScanner record = file.trial().scan(WHOLE_LINES)) {
      while (record.next()) {
        if (!record.isMarked(0)) {
          String line = record.text(0);
          return line.startsWith("(") || (line.endsWith("}") && line.indexOf('{') > 0);
        }
      }
    }
    return false;
  }

  private static String row(RecordScanner record, Set<String> unused) {
    String line = record.text(0);
    Matcher edge = EDGE.matcher(line);
    if (line.length() > LONGEST_LINE || !edge.matches()) {
      // Names may hold blanks where something else separates them.
      edge = Pattern.compile("([^,;\\t{]+)[,;\\t]([^,;\\t{]+)[,;\\t](\\{.*})").matcher(line);
      if (!edge.matches()) {
        throw record.error(
            Inputs.quote(line)
                + " is not two nodes and their attributes; if names hold blanks, write the list with delimiter=','");
      }
    }
    String data = Objects.requireNonNullElse(edge.group(3), "{}");
    String weight = data.startsWith("{") ? "1" : data;
    for (Matcher key = KEY.matcher(data); key.find(); ) {
      if (key.group(1).equalsIgnoreCase("weight")) {
        weight = key.group(2).replace("'", "");
      } else {
        unused.add(key.group(1));
      }
    }
    return Stream.of(edge.group(1), edge.group(2), weight)
        .map(field -> '"' + field.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(",", "", "\n"));
  }
}
