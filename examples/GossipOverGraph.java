import io.sparsolve.*;
import io.sparsolve.data.*;
import io.sparsolve.gossip.*;

/** Arguments: a table, its target column, a graph, and the model to write. */
void main(String[] args) {
  Dataset data = TableFiles.read(Path.of(args[0]), args[1]);
  Graph graph = GraphFiles.read(Path.of(args[2])).graph();
  GossipProblem problem = GossipProblem.leastSquares(data.features(), data.targets());
  try (Backend backend = Backend.auto()) {
    GossipResult result = Gossip.solve(backend, graph, problem.withIntercept(true));
    LinearModel model = data.model(result.solution(), result.intercept());
    ModelFiles.write(Path.of(args[3]), model);
    Arrays.stream(model.predict(Path.of(args[0])).scores()).forEach(IO::println);
  }
}
