package io.sparsolve.tests.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.InvalidInputException;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.io.ReadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random tables in random dialects are read back equal or refused by name, and never different. */
class DialectsTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1500);
  private static final List<String> WORDS =
      List.of(
          "red", "Old Port", "Zo\u00eb", "a,b", "x;y", "say \"hi\"", "#tag", "two\nlines", "p|q");
  private static final List<String> DATES =
      List.of(
          "uuuu-MM-dd",
          "dd.MM.uuuu",
          "dd/MM/uuuu",
          "M/d/uuuu",
          "d MMM uuuu",
          "MMM d, uuuu",
          "uuuu/MM/dd '00:00'");
  private static final List<Charset> ENCODINGS =
      List.of(
          StandardCharsets.UTF_8,
          StandardCharsets.UTF_16,
          StandardCharsets.UTF_16LE,
          Charset.forName("windows-1252"));

  private enum Kind {
    INTEGER,
    FRACTION,
    PERCENTAGE,
    DATE,
    WORD
  }

  @TempDir Path folder;

  @Test
  void aTableIsReadBackEqualOrRefused() throws IOException {
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      refused += new Trial(seed).isRead(folder.resolve("t" + seed % 10 + ".csv")) ? 0 : 1;
    }
    assertThat(refused).as("the tables that were refused").isLessThan(ROUNDS / 8);
  }

  private static final class Trial {
    private final SplittableRandom random;
    private final String separator;
    private final String mark;
    private final String group;
    private final DateTimeFormatter dates;
    private final boolean quoteAll;
    private final String padding;

    Trial(int seed) {
      random = new SplittableRandom(seed);
      separator = pick(List.of(",", ";", "\t", "|", " "));
      mark = pick(List.of(".", ","));
      // Between commas, 1.234 is always a fraction.
      String other = mark.equals(".") ? "," : separator.equals(",") ? "" : ".";
      group = pick(List.of("", "", "", other, " ", "'", "\u00a0"));
      dates = DateTimeFormatter.ofPattern(pick(DATES), Locale.US);
      quoteAll = random.nextInt(4) == 0;
      padding = pick(List.of("", "", " "));
    }

    boolean isRead(Path file) throws IOException {
      int rows = random.nextInt(2, 14);
      List<Kind> kinds =
          new ArrayList<>(
              Stream.generate(() -> pick(List.of(Kind.values())))
                  .limit(random.nextInt(1, 5))
                  .toList());
      kinds.add(pick(List.of(Kind.INTEGER, Kind.FRACTION)));
      List<String> lines = new ArrayList<>();
      lines.add(line(IntStream.range(0, kinds.size()).mapToObj(j -> "c" + j).toList()));
      List<Map<String, Double>> complete = new ArrayList<>();
      for (int i = 0; i < rows; i++) {
        Map<String, Double> values = new HashMap<>();
        List<String> cells = new ArrayList<>();
        for (int j = 0; j < kinds.size(); j++) {
          cells.add(i > 1 && random.nextInt(25) == 0 ? "" : cell(kinds.get(j), "c" + j, values));
        }
        lines.add(line(cells) + (random.nextInt(20) == 0 ? "\n" : ""));
        if (values.size() == kinds.size()) {
          complete.add(values);
        }
      }
      String end = pick(List.of("\n", "\r\n", "\r"));
      String text = String.join(end, lines) + pick(List.of("", end));
      Files.writeString(file, text, pick(ENCODINGS));
      String target = "c" + (kinds.size() - 1);
      Dataset data;
      List<String> warnings = new ArrayList<>();
      TableOptions options =
          TableOptions.defaults()
              .withTarget(target)
              .withDropMissing(true)
              .withIntercept(false)
              .withWarnings(warnings::add);
      try {
        data = TableFiles.read(file, options);
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).startsWith(file + ":");
        return false;
      }
      if (warnings.toString().contains("--decimal")) {
        // The text alone cannot say, so the warning's advice is taken.
        data =
            TableFiles.read(
                file, options.withText(ReadOptions.defaults().withDecimalMark(mark.charAt(0))));
      }
      assertThat(rowsOf(data)).as(text).isEqualTo(complete);
      return true;
    }

    private static List<Map<String, Double>> rowsOf(Dataset data) {
      List<Map<String, Double>> rows = new ArrayList<>();
      for (int i = 0; i < data.targets().length; i++) {
        Map<String, Double> row = new HashMap<>(Map.of(data.targetName(), data.targets()[i]));
        for (int j = 0; j < data.features().columns(); j++) {
          String name = data.featureNames().get(j);
          if (data.features().get(i, j) != 0 || !name.contains("=")) {
            row.put(name, data.features().get(i, j));
          }
        }
        rows.add(row);
      }
      return rows;
    }

    private String cell(Kind kind, String name, Map<String, Double> values) {
      if (kind == Kind.WORD) {
        String word = pick(WORDS);
        values.put(name + "=" + word, 1.0);
        return word;
      } else if (kind == Kind.DATE) {
        int day = random.nextInt(-5000, 25_000);
        values.put(name, (double) day);
        return dates.format(LocalDate.ofEpochDay(day));
      }
      long size = (long) Math.pow(10, random.nextInt(1, 9));
      BigDecimal number =
          BigDecimal.valueOf(
              random.nextLong(-size, size), kind == Kind.INTEGER ? 0 : random.nextInt(1, 5));
      values.put(name, number.movePointLeft(kind == Kind.PERCENTAGE ? 2 : 0).doubleValue());
      String plain = String.format(Locale.US, "%,." + number.scale() + "f", number);
      return plain.replace(",", "_").replace(".", mark).replace("_", group)
          + (kind == Kind.PERCENTAGE ? "%" : "");
    }

    private String line(List<String> cells) {
      return cells.stream().map(this::quoted).collect(Collectors.joining(separator + padding));
    }

    private String quoted(String cell) {
      boolean needed =
          cell.contains(separator)
              || cell.contains("\"")
              || cell.contains("\n")
              || (cell.isEmpty() && separator.equals(" "));
      return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
