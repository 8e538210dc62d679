"""Rules that give the vertices of a graph their weights."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import mincover as mc

# Each rule takes the degrees without loops, and the ranks of the ids from 1.
FORMULAS: dict[str, Callable[[Any, Any], Any]] = {
    "none": lambda degree, rank: np.ones_like(degree),
    "degree": lambda degree, rank: degree,
    "fee": lambda degree, rank: 10 + degree,
    "root": lambda degree, rank: np.rint(100 * np.sqrt(degree)),
    "reach": lambda degree, rank: degree * (5 + rank**2 % 23),
    "cycle": lambda degree, rank: rank % 200 + 1,
}
RULES = [*FORMULAS, "file"]


def weights(rule: str, g: mc.Graph, matrix: Any) -> NDArray[np.int64]:
    """The weights of `g`, whose adjacency matrix is `matrix`. The rule "file" takes those that it carries."""
    if rule == "file":
        return np.ones(g.n, np.int64) if g.weights is None else np.asarray(g.weights, np.int64)
    degree = np.diff(matrix.indptr).astype(np.int64) - (matrix.diagonal() != 0)
    return np.asarray(FORMULAS[rule](degree, np.arange(1, g.n + 1)), np.int64)
