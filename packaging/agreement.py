"""Whether platforms agree: each solves the same graphs with the same seeds, and opens the others' pickles.

agreement.py write FILE     solve, and pickle each graph and its result
agreement.py compare FILE...  open the pickles, and compare each with the first
"""

import pickle
import sys
from pathlib import Path
from typing import Any

import numpy as np

import mincover as mc


def questions() -> dict[str, tuple[mc.Graph, dict[str, Any]]]:
    """Most are too hard for a proof, so that the answer depends on every step of the search."""
    rng = np.random.default_rng(1)
    sparse = mc.Graph(rng.integers(0, 1500, (7000, 2)), loops="ignore")
    dense = mc.Graph(rng.integers(0, 200, (12_000, 2)), loops="ignore")
    groups = rng.integers(0, 3000, 1500)[:, None] + rng.integers(0, 40, (1500, 6))
    clustered = mc.Graph(np.concatenate([groups[:, [a, b]] for a in range(6) for b in range(a)]), loops="ignore")
    named = mc.Graph([(f"Zoë {a}", f"名 {b}") for a, b in rng.integers(0, 50, (120, 2)).tolist()])
    asked: dict[str, tuple[mc.Graph, dict[str, Any]]] = {
        "random": (sparse, {}),
        "random, whole weights": (sparse, {"weight": rng.integers(1, 200, sparse.n)}),
        "random, fractional weights": (sparse, {"weight": 0.5 + rng.random(sparse.n)}),
        "clustered": (clustered, {}),
        "clustered, fractional weights": (clustered, {"weight": 0.5 + rng.random(clustered.n)}),
        "clique": (dense, {"problem": "clique"}),
        "names": (named, {"problem": "independent-set"}),
    }
    methods = ["numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"]
    return asked | {method: (sparse, {"method": method}) for method in methods}


def write(file: Path) -> None:
    answers = {name: (g, mc.start(g, seed=7, progress=False, **how).result()) for name, (g, how) in questions().items()}
    file.write_bytes(pickle.dumps(answers))


def compare(files: list[Path]) -> bool:
    first, *others = (pickle.loads(file.read_bytes()) for file in files)
    differences = 0
    for file, answers in zip(files[1:], others, strict=True):
        for name, (graph, result) in answers.items():
            same_graph, expected = list(graph.labels) == list(first[name][0].labels), first[name][1]
            is_valid = result.problem != "cover" or mc.is_cover(graph, result)
            if not (same_graph and is_valid and list(result) == list(expected) and result.bound == expected.bound):
                print(f"  {name}: {file.stem} has {result!r}, and {files[0].stem} has {expected!r}")
                differences += 1
    print(f"  opened {len(files)} pickles of {len(first)} graphs and results each; {differences} differ")
    return differences == 0


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(Path(sys.argv[2]))
    elif not compare([Path(name) for name in sys.argv[2:]]):
        raise SystemExit(1)
