import io.sparsolve.*;
import io.sparsolve.data.*;
import io.sparsolve.fit.*;

/** Arguments: a table, its target column, the model to write, and rows to predict. */
void main(String[] args) {
  Dataset data = TableFiles.read(Path.of(args[0]), args[1]);
  try (Backend backend = Backend.auto()) {
    FitOptions options = FitOptions.defaults().withLoss(data.loss());
    PathOptions folds = PathOptions.along(Penalty.L1).withFolds(5);
    LinearOperator x = backend.operator(data.features());
    PathResult fits = Fit.path(x, data.targets(), options, folds, Settings.defaults());
    ModelFiles.write(Path.of(args[2]), data.model(fits));
  }
  LinearModel model = ModelFiles.read(Path.of(args[2]));
  Arrays.stream(model.predict(Path.of(args[3])).scores()).forEach(IO::println);
}
