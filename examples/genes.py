"""Which of 2,000 genes tell two kinds of tumour apart, from 200 biopsies? The data is simulated."""

from functools import partial

import numpy as np
import pictures
import sparsolve

rng = np.random.default_rng(0)
# Genes come in pathways of ten that rise and fall together. Six of them carry the difference.
expression = rng.normal(size=(1200, 2000)) + 0.7 * rng.normal(size=(1200, 200)).repeat(10, axis=1)
causal = np.sort(rng.choice(2000, 6, replace=False))
malignant = expression[:, causal] @ [2, -2, 2, -2, 2, -2] + rng.logistic(size=1200) > 0
seen, unseen = slice(200), slice(200, None)

X, y = expression[seen], malignant[seen]
select = partial(sparsolve.fit_path, loss="logistic", folds=5, length=25, one_standard_error=True)
lasso = select(X, y, along="l1", l1=0.01)
mcp = select(X, y, along="mcp", mcp=0.04)

for name, model in {"lasso": lasso, "MCP": mcp}.items():
    genes = np.flatnonzero(model.coefficients)
    predicted = expression[unseen] @ model.coefficients + model.intercept > 0
    print(
        f"{name}: {len(genes)} genes, with {np.isin(causal, genes).sum()} of the 6; "
        f"{np.mean(predicted == malignant[unseen]):.0%} of new biopsies right"
    )

path, loss, chosen = pictures.panels("The lasso's path", "Cross-validation", "The chosen models")
path.semilogx(lasso.weights, lasso.coefficient_path[:, lasso.coefficient_path.any(axis=0)], "0.8")
path.semilogx(lasso.weights, lasso.coefficient_path[:, causal], "C0")
path.set(xlabel="weight of the penalty", ylabel="coefficient (causal genes in blue)")
for name, model, mark in ("lasso", lasso, "C0o"), ("MCP", mcp, "C1s"):
    loss.errorbar(model.weights, model.held_out_losses, model.standard_errors, label=name)
    loss.plot(model.weights[model.chosen], model.held_out_losses[model.chosen], mark)
    genes = np.flatnonzero(model.coefficients)
    chosen.plot(genes, model.coefficients[genes], mark, markersize=4)
loss.set(xscale="log", xlabel="weight of the penalty", ylabel="held-out loss")
loss.legend()
for gene in causal:
    chosen.axvline(gene, color="0.8", zorder=0)
chosen.set(xlabel="gene (causal ones in grey)", ylabel="coefficient")
pictures.save()
