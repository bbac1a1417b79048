package io.sparsolve.bench.internal.recovery;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.Reply;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every solver on one problem: first warm, and then each run in a process of its own. */
final class Contest {
  static final String SCRIPT = "recovery.py";

  private final Bench bench;
  private final ProblemFiles files;
  private final List<RecoveryMethod> methods;
  private final RecoveryCase kind;
  private final MatrixData a;
  private final HostMatrix c;
  private final Timing pass;

  Contest(
      Bench bench,
      RecoveryCase kind,
      ProblemFiles files,
      List<RecoveryMethod> methods,
      Timing pass) {
    this.kind = kind;
    this.pass = pass;
    this.bench = bench;
    this.files = files;
    this.methods = methods;
    a = files.loadMatrix();
    c = MatrixFiles.read(files.c()).data().toDense();
  }

  void warm() throws IOException {
    ResultTable table = table("warm");
    for (RecoveryMethod method : methods) {
      HostMatrix onCpu = null;
      for (Backend backend : bench.backends()) {
        Timed<RecoveryResult> run = bench.time(() -> solve(backend, method));
        HostMatrix x = run.value().solution();
        ResultTable.Row row = table.ours(name(method, backend), run.timing());
        judge(row, x, needsSparsity(method));
        if (onCpu == null) {
          onCpu = x;
        } else {
          row.put("difference_from_cpu", Accuracy.relativeError(x, onCpu));
        }
      }
    }
    for (String peer : kind.peers()) {
      Optional<Reply> reply = bench.peer(SCRIPT, peer, files.request());
      if (reply.isPresent()) {
        judge(
            table.peer(peer, reply.get().timing()),
            files.takeAnswer(),
            peer.endsWith("htp") || peer.endsWith("omp"));
      }
    }
    table.note("Solver times include all preprocessing, and for a GPU the upload of A.");
  }

  /** Times the first method, which is the default unless another was asked for. */
  void fresh() throws IOException {
    ResultTable table = table("fresh process");
    RecoveryMethod method = methods.getFirst();
    List<Object> command =
        new ArrayList<>(List.of("recover", files.a(), files.c(), "-o", files.x()));
    command.add("--method=" + method);
    if (needsSparsity(method)) {
      command.add("--sparsity=" + files.sparsity());
    }
    for (Backend backend : bench.backends()) {
      List<Double> whole = new ArrayList<>();
      List<Double> solving = new ArrayList<>();
      while (bench.wantsMore(whole)) {
        Reply reply = bench.fresh(backend, command.toArray());
        whole.add(reply.wallSeconds());
        solving.add(reply.number("solve_seconds"));
      }
      HostMatrix x = files.takeAnswer();
      String name = name(method, backend);
      judge(table.ours(name + ": solve_seconds", new Timing(solving)), x, needsSparsity(method));
      judge(table.ours(name + ": whole command", new Timing(whole)), x, needsSparsity(method));
    }
    if (kind != RecoveryCase.DEMO) {
      return;
    }
    timeScript(table, false);
    timeScript(table, true);
    table.note("numpy-script starts Python, loads or maps the file, and runs numpy-htp once.");
  }

  private void timeScript(ResultTable table, boolean mapped) throws IOException {
    Map<String, Object> request = files.request();
    request.putAll(Map.of("mapped", mapped, "whole_process", true));
    List<Double> whole = new ArrayList<>();
    while (bench.wantsMore(whole)) {
      Optional<Reply> reply = bench.peer(SCRIPT, "numpy-script", request);
      if (reply.isEmpty()) {
        return;
      }
      whole.add(reply.get().wallSeconds());
    }
    String name = "numpy-script: " + (mapped ? "mapping A" : "loading A");
    judge(table.peer(name, new Timing(whole)), files.takeAnswer(), true);
  }

  private RecoveryResult solve(Backend backend, RecoveryMethod method) {
    RecoveryOptions options = RecoveryOptions.defaults().withMethod(method);
    try (Scope scope = backend.scope()) {
      return Recovery.solve(
          scope.operator(a),
          scope.matrix(c),
          needsSparsity(method) ? options.withSparsity(files.sparsity()) : options,
          Settings.defaults());
    }
  }

  private ResultTable table(String kind) {
    ResultTable table = bench.table(files.title() + ", " + kind);
    table.relativeTo("passes", pass);
    return table;
  }

  private void judge(ResultTable.Row row, HostMatrix x, boolean toldSparsity) {
    row.put("error", Accuracy.relativeError(x, files.signal()));
    row.put("true_support", Accuracy.sameSupport(x, files.signal()));
    row.put("told_sparsity", toldSparsity);
  }

  private static String name(RecoveryMethod method, Backend backend) {
    return "sparsolve " + method + ", " + backend.name();
  }

  private static boolean needsSparsity(RecoveryMethod method) {
    return method == RecoveryMethod.HTP || method == RecoveryMethod.IHT;
  }
}
