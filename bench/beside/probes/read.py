"""Read the inputs that a JSON file lists, from a given one on, and print a line for what each reads as."""

import hashlib
import json
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import mincover as mc


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def describe(g: mc.Graph) -> dict[str, Any]:
    """Labels are compared as text, and their types apart, so that a change of type shows as just that."""
    labels, matrix = g.labels.tolist(), g.to_scipy()
    names = [str(label) for label in labels]
    ranks = np.argsort(sorted(range(g.n), key=names.__getitem__))
    rows, columns = matrix.nonzero()
    return {
        "degrees": sorted(np.diff(matrix.indptr).tolist()),
        "shown": f"{g.n} vertices and {g.m} edges, {repr(labels[:2])[1:-1][:60]}",
        "labels": digest(sorted(names)),
        "edges": digest(np.sort(ranks[rows] * g.n + ranks[columns]).tobytes()),
        "types": " and ".join(sorted({type(label).__name__ for label in labels})),
        "weights": "" if g.weights is None else digest(sorted(zip(names, map(float, g.weights), strict=True))),
        "order": digest(names),
    }


def outcome(path: str, options: dict[str, Any]) -> dict[str, Any]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            g = mc.read(path, **options)
        except Exception as error:
            kinds = [kind.__name__ for kind in type(error).__mro__ if kind.__module__ == "builtins"]
            return {"error": kinds[0], "shown": str(error)}
    return describe(g) | {"warnings": [str(each.message) for each in caught if each.category is not ResourceWarning]}


if __name__ == "__main__":
    for job in json.loads(Path(sys.argv[1]).read_text())[int(sys.argv[2]) :]:
        print(json.dumps(outcome(*job)), flush=True)
