"""Ridge fits and regularisation paths with an intercept, and their cross-validation.

Every solver gets the same weights and folds. It is timed at the loosest of a falling series of
tolerances at which each objective on all rows is within the allowed excess of the certified one.
"""

import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from protocol import Reply, Request, serve, timed

Array = NDArray[np.float64]
# The coefficients, with a column for each score of a row, and the intercepts.
Model = tuple[Any, Any]
# Fits features and targets at each weight, with a tolerance.
Solver = Callable[[Array, Array, float], Iterator[Model]]

TOLERANCES = [10.0**-k for k in range(2, 13)]
MANY = 100_000
# A path on all rows that takes this long is given up; with its folds it would take six times that.
LONGEST_SECONDS = 20


class Problem:
    """The targets of the logistic and the multinomial loss are 0, 1, 2 and so on."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.x: Array = np.asfortranarray(np.load(request["x"]))
        self.loss: str = request["loss"]
        y = np.load(request["y"])
        self.y: Array = np.maximum(y, 0) if self.loss == "logistic" else y
        self.weights: Array = np.load(request["weights"])
        self.least: Array = np.load(request["objectives"])
        self.ridge: bool = request["penalty"] == "l2"

    def mean_loss(self, x: Array, y: Array, model: Model) -> float:
        from scipy.special import logsumexp

        w = np.reshape(model[0], (x.shape[1], -1))
        used = np.flatnonzero(w.any(axis=1))
        z = (x @ w if self.ridge else x[:, used] @ w[used]) + model[1]
        if self.loss == "multinomial":
            return float(np.mean(logsumexp(z, axis=1) - z[np.arange(len(y)), y.astype(int)]))
        if self.loss == "logistic":
            return float(np.mean(np.logaddexp(0, z[:, 0]) - y * z[:, 0]))
        return float(np.mean((z[:, 0] - y) ** 2) / 2)

    def excess(self, solve: Solver, tolerance: float) -> float:
        start = time.perf_counter()
        objectives = []
        for weight, model in zip(self.weights, solve(self.x, self.y, tolerance), strict=True):
            size = np.sum(np.square(model[0])) / 2 if self.ridge else np.sum(np.abs(model[0]))
            objectives.append(self.mean_loss(self.x, self.y, model) + weight * size)
            if time.perf_counter() - start > LONGEST_SECONDS:
                raise TimeoutError
        return float(np.max(objectives - self.least) / self.request["scale"])

    def validate(self, solve: Solver, tolerance: float) -> int:
        """Fit all rows and each fold, and return the position of the best weight."""
        losses = np.zeros(len(list(solve(self.x, self.y, tolerance))))
        for fold in range(self.request["folds"]):
            out = np.arange(len(self.y)) % self.request["folds"] == fold
            held, kept = self.x[out], np.asfortranarray(self.x[~out])
            models = solve(kept, self.y[~out], tolerance)
            losses += [self.mean_loss(held, self.y[out], model) for model in models]
        return int(np.argmin(losses))

    def measure(self, solve: Solver) -> Reply:
        warnings.simplefilter("ignore")
        for tolerance in TOLERANCES:
            try:
                excess = self.excess(solve, tolerance)
            except TimeoutError:
                return {"missing": f"one of its paths took over {LONGEST_SECONDS} s"}
            if excess <= self.request["excess"]:
                break
        else:
            return {"missing": f"its excess stayed at {excess:.1e}"}
        seconds, best = timed(self.request, lambda: self.validate(solve, tolerance), warm_up=False)
        return {"seconds": seconds, "excess": excess, "chosen": best + 1}


class Singletons:
    """adelie multiplies the groups' starts by the classes; this leaves each coefficient alone."""

    def __init__(self, features: int) -> None:
        self.features = features

    def __mul__(self, classes: int) -> NDArray[np.int64]:
        return np.arange(self.features * classes)


def adelie(request: Request) -> Reply:
    import adelie as ad

    problem = Problem(request)
    classes = int(problem.y.max()) + 1

    def solve(x: Array, y: Array, tolerance: float, threads: int) -> Iterator[Model]:
        options: dict[str, Any] = {}
        if problem.loss == "multinomial":
            glm = ad.glm.multinomial(np.eye(classes)[y.astype(int)])
            # Its loss is divided by the number of classes.
            options = {"lmda_path": problem.weights / classes, "groups": Singletons(x.shape[1])}
        else:
            glm = ad.glm.binomial(y) if problem.loss == "logistic" else ad.glm.gaussian(y)
            options = {"lmda_path": problem.weights}
        state = ad.grpnet(
            x,
            glm,
            tol=tolerance,
            irls_tol=tolerance,
            early_exit=False,
            progress_bar=False,
            n_threads=threads,
            **options,
        )
        return zip(state.betas.toarray(), state.intercepts, strict=True)

    counts = {1, request["threads"]}
    return fastest([problem.measure(partial(solve, threads=count)) for count in counts])


def skglm(request: Request) -> Reply:
    from skglm import Lasso, SparseLogisticRegression

    problem = Problem(request)
    if problem.loss == "multinomial":
        return {"missing": "it has no multinomial loss"}
    estimator = SparseLogisticRegression if problem.loss == "logistic" else Lasso

    def solve(x: Array, y: Array, tolerance: float) -> Iterator[Model]:
        model = estimator(tol=tolerance, max_iter=1000, warm_start=True)
        for weight in problem.weights:
            model.set_params(alpha=weight).fit(x, y)
            yield model.coef_.T.copy(), np.copy(model.intercept_)

    # Numba compiles on first use, which is not to be timed.
    list(solve(problem.x[:, :50], problem.y, TOLERANCES[0]))
    return problem.measure(solve)


def scikit_learn(request: Request) -> Reply:
    from sklearn.linear_model import LogisticRegression, lasso_path

    problem = Problem(request)

    def lasso(x: Array, y: Array, tolerance: float) -> Iterator[Model]:
        means = x.mean(axis=0)
        path = lasso_path(
            x - means, y - y.mean(), alphas=problem.weights, tol=tolerance, max_iter=MANY
        )[1]
        return ((w, y.mean() - means @ w) for w in path.T)

    def logistic(x: Array, y: Array, tolerance: float) -> Iterator[Model]:
        model = LogisticRegression(
            l1_ratio=1,
            # liblinear penalises its intercept, less so the larger this column of constants is.
            solver="saga" if problem.loss == "multinomial" else "liblinear",
            intercept_scaling=100,
            tol=tolerance,
            max_iter=1000,
            warm_start=True,
            random_state=0,
        )
        by_rows = np.ascontiguousarray(x)
        for weight in problem.weights:
            model.set_params(C=1 / (len(y) * weight)).fit(by_rows, y)
            yield model.coef_.T.copy(), model.intercept_.copy()

    if problem.ridge:
        return fastest_ridge(problem)
    return problem.measure(lasso if problem.loss == "squared" else logistic)


def fastest_ridge(problem: Problem) -> Reply:
    from sklearn.linear_model import Ridge

    def by(solver: str) -> Solver:
        def solve(x: Array, y: Array, tolerance: float) -> Iterator[Model]:
            # With a copy of the targets for each weight, one SVD or Gram matrix serves all.
            copies = np.tile(y[:, None], len(problem.weights))
            model = Ridge(len(y) * problem.weights, solver=solver, tol=tolerance).fit(x, copies)
            return zip(np.atleast_2d(model.coef_), np.atleast_1d(model.intercept_), strict=True)

        return solve

    iterative = ["sparse_cg", "lsqr"] if len(problem.weights) == 1 else []
    return fastest([problem.measure(by(solver)) for solver in ["cholesky", "svd", *iterative]])


def fastest(replies: list[Reply]) -> Reply:
    return min(replies, key=lambda reply: float(np.median(reply.get("seconds", np.inf))))


if __name__ == "__main__":
    serve({"adelie": adelie, "skglm": skglm, "scikit-learn": scikit_learn})
