"""VECTORS... PLOTS...: the trustworthiness of each plot, and that of scikit-learn's t-SNE of its vectors."""

import importlib
import json
import sys
from statistics import mean
from typing import Any

# By name, as the type checker runs without these packages.
manifold: Any = importlib.import_module("sklearn.manifold")
numpy: Any = importlib.import_module("numpy")


def main(*paths: str) -> None:
    ours, theirs = [], []
    for vectors, plot in zip(paths[: len(paths) // 2], paths[len(paths) // 2 :], strict=True):
        rows = numpy.loadtxt(vectors, dtype=str)[:, 1:].astype(float)
        points = manifold.TSNE(perplexity=min(30, (len(rows) - 1) / 3), random_state=0).fit_transform(rows)
        neighbours = min(5, (len(rows) - 1) // 2)
        theirs.append(manifold.trustworthiness(rows, points, n_neighbors=neighbours))
        plotted = numpy.loadtxt(plot, skiprows=1, usecols=(1, 2))
        ours.append(manifold.trustworthiness(rows, plotted, n_neighbors=neighbours))
    worst = min(own - other for own, other in zip(ours, theirs, strict=True))
    print(json.dumps({"ours": mean(ours), "theirs": mean(theirs), "worst": worst}))


if __name__ == "__main__":
    main(*sys.argv[1:])
