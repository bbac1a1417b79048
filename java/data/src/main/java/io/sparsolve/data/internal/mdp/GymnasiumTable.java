package io.sparsolve.data.internal.mdp;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.sparsolve.data.NamedProcess;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.sheet.Transcript;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gymnasium's {@code env.P} as JSON: for each state and action, a list of outcomes, each a
 * probability, a next state, a reward and whether the episode ends.
 */
public final class GymnasiumTable {
  private static final String END = "terminated";

  private record Outcome(
      String state, String action, double probability, String next, double reward, boolean ends) {}

  private interface Member {
    void read(String name) throws IOException;
  }

  private final Path path;
  private final JsonParser json;
  private final List<Outcome> outcomes = new ArrayList<>();

  private GymnasiumTable(Path path, JsonParser json) {
    this.path = path;
    this.json = json;
  }

  /** Says whether a file is named as JSON, or starts as such a table does. */
  public static boolean recognises(Path path) throws IOException {
    if (Transcript.isNeeded(Inputs.content(path))) {
      return false;
    }
    try (InputStream in = Inputs.open(path)) {
      String head = new String(in.readNBytes(64), StandardCharsets.ISO_8859_1);
      return FileNames.extension(path).equals("json")
          || head.matches("(?s)\\s*(\\{\\s*[\"\\d]|\\[\\s*[\\[{]).*");
    }
  }

  public static NamedProcess read(Path path, boolean normalise) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    try (InputStream in = Inputs.open(path);
        JsonParser json = factory.createParser(in)) {
      GymnasiumTable table = new GymnasiumTable(path, json);
      json.nextToken();
      table.members(
          state -> table.members(action -> table.members(_ -> table.outcome(state, action))));
      table.expect(json.nextToken() == null, "the end of the file");
      return table.process(normalise);
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw Inputs.invalid(path, "the JSON is damaged or cut short" + place);
    }
  }

  /** Reads an object's members, or a list's under their positions from 0. */
  private void members(Member member) throws IOException {
    boolean named = json.currentToken() == JsonToken.START_OBJECT;
    expect(
        named || json.currentToken() == JsonToken.START_ARRAY,
        "states, their actions, and a list of outcomes for each");
    for (int k = 0; !json.nextToken().isStructEnd(); k++) {
      String name = named ? json.currentName() : Integer.toString(k);
      if (named) {
        json.nextToken();
      }
      member.read(name);
    }
  }

  private void outcome(String state, String action) throws IOException {
    String form = "[probability, next state, reward, terminated]";
    expect(json.currentToken() == JsonToken.START_ARRAY && json.nextToken().isNumeric(), form);
    double probability = json.getDoubleValue();
    expect(json.nextToken().isScalarValue() && json.currentToken() != JsonToken.VALUE_NULL, form);
    String next = json.getText();
    expect(json.nextToken().isNumeric(), form);
    double reward = json.getDoubleValue();
    boolean ends = false;
    if (json.nextToken() != JsonToken.END_ARRAY) {
      expect(json.getText().matches("(?i)true|false|0|1"), form);
      ends = json.getText().matches("(?i)true|1");
      expect(json.nextToken() == JsonToken.END_ARRAY, form);
    }
    if (Integer.bitCount(outcomes.size()) == 1) {
      Limits.requireHeap(path, 128L * outcomes.size());
    }
    outcomes.add(new Outcome(state, action, probability, next, reward, ends));
  }

  /** Nothing is earned after the end, so such a move needs a state that is worth nothing. */
  private NamedProcess process(boolean normalise) {
    Set<String> live =
        outcomes.stream()
            .filter(one -> one.reward != 0 || !one.next.equals(one.state))
            .map(Outcome::state)
            .collect(Collectors.toSet());
    String end = END;
    while (live.contains(end)) {
      end += "'";
    }
    Moves moves = new Moves(path);
    for (Outcome one : outcomes) {
      moves.add(
          one.state,
          one.action,
          one.ends && live.contains(one.next) ? end : one.next,
          one.probability,
          one.reward);
    }
    return moves.process(/* rewards= */ true, normalise, List.of());
  }

  private void expect(boolean found, String what) {
    if (!found) {
      throw Inputs.invalid(
          path,
          "line "
              + json.currentTokenLocation().getLineNr()
              + ", column "
              + json.currentTokenLocation().getColumnNr()
              + ": expected "
              + what);
    }
  }
}
