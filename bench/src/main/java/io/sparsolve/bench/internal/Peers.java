package io.sparsolve.bench.internal;

import io.sparsolve.cli.internal.Json;
import io.sparsolve.cli.internal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Runs the Python scripts of bench/peers. {@code protocol.py} there describes the exchange. */
final class Peers {
  private static final int PROTOCOL_VERSION = 1;

  private final BenchOptions options;
  private final Path folder;
  private final Processes processes;
  private final Results results;
  private final Set<String> offered = new LinkedHashSet<>();
  private final Set<String> absent = new HashSet<>();

  Peers(BenchOptions options, Path folder, Processes processes, Results results) {
    this.options = options;
    this.folder = folder;
    this.processes = processes;
    this.results = results;
  }

  /** Says whether {@code --peers} lets a peer run. */
  boolean wanted(String name) {
    offered.add(name);
    return options.peers == null || options.peers.contains(name);
  }

  boolean anyWanted() {
    return !List.of("none").equals(options.peers);
  }

  /** Lists as missing whatever {@code --peers} named that the suite does not have. */
  void noteUnknownNames() {
    for (String name : Objects.requireNonNullElse(options.peers, List.<String>of())) {
      if (!name.equals("none") && !offered.contains(name)) {
        results.missing(name, "no such peer; this run offers " + String.join(", ", offered));
      }
    }
  }

  Optional<Reply> run(String script, String name, Map<String, ?> parameters) throws IOException {
    if (absent.contains(name)) {
      return Optional.empty();
    }
    Map<String, Object> request = new LinkedHashMap<>();
    request.put("format_version", PROTOCOL_VERSION);
    request.put("peer", name);
    request.put("repeats", options.repeats());
    request.put("budget", options.budget);
    request.put("threads", options.threads());
    request.putAll(parameters);
    Path requestFile = Files.writeString(folder.resolve("request.json"), Json.compact(request));
    Path replyFile = folder.resolve("reply.json");
    Files.deleteIfExists(replyFile);
    unpack("protocol.py");
    unpack("amp.py");
    List<String> command =
        List.of(options.python, unpack(script), requestFile.toString(), replyFile.toString());
    Processes.Exit exit;
    try {
      exit = processes.run(command);
    } catch (IOException e) {
      return missing(name, "cannot run '" + options.python + "'; name a Python with --python");
    }
    if (exit.code() != 0 || !Files.exists(replyFile)) {
      return missing(name, "failed with exit code " + exit.code() + ": " + exit.complaint());
    }
    Reply reply = new Reply(Json.parseObject(Files.readString(replyFile)), exit.seconds());
    if (reply.facts().containsKey("missing")) {
      absent.add(name);
      return missing(name, reply.text("missing") + "; see bench/peers/requirements.txt");
    }
    if (reply.facts().get("versions") instanceof Map<?, ?> versions) {
      versions.forEach((part, version) -> results.describe(part.toString(), version.toString()));
    }
    return Optional.of(reply);
  }

  private Optional<Reply> missing(String name, String reason) {
    results.missing(name, Terminal.printable(reason));
    return Optional.empty();
  }

  /** The scripts travel in the jar, so that an installed command has them too. */
  private String unpack(String script) throws IOException {
    Path file = folder.resolve(script);
    if (!Files.exists(file)) {
      try (InputStream source = Peers.class.getResourceAsStream("/bench/peers/" + script)) {
        Files.copy(Objects.requireNonNull(source, script), file);
      }
    }
    return file.toString();
  }
}
