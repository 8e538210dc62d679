"""Proofs that an independent checker confirms."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import _weights
from ._display import cards
from ._graph import Graph, contents_of
from ._inputs import subsets
from ._inputs.weights import resolve
from ._native.handle import Handle, path_bytes
from ._result import TITLES, Result, relative_gap
from ._solve import real
from ._types import GraphData, Label, Weights

PROBLEMS = ("cover", "independent-set")


@dataclass(frozen=True)
class Certificate:
    """What the two files of `certify` prove.

    Attributes:
        problem: "cover" or "independent-set".
        weight: The total weight of the given answer; without weights, its size.
        bound: No cover is lighter, and no independent set heavier. The files prove this, and `solve` may know more.
        optimal: Whether the weight meets the bound: exactly for integer weights, and to a relative 1e-9 for others.
        problem_file: The `.opb` file, which is the first argument of `veripb`.
        proof_file: The `.pbp` file, which is the second.
    """

    __module__ = "mincover"  # pickles name the public place

    problem: str
    weight: int | float
    bound: int | float
    optimal: bool
    problem_file: Path
    proof_file: Path

    @property
    def gap(self) -> float:
        """The distance between weight and bound, relative to the larger."""
        return relative_gap(self.weight, self.bound)

    def _repr_html_(self) -> str:
        facts = {"weight": cards.number(self.weight), "bound": cards.number(self.bound)}
        tag = "optimal" if self.optimal else f"gap {self.gap:.2%}"
        files = f"Check {self.problem_file} and {self.proof_file} with VeriPB."
        return cards.card(f"{TITLES[self.problem]}: certificate", tag, facts, files, good=self.optimal)


def certify(
    graph: Graph | GraphData,
    nodes: Result | Iterable[Label] | os.PathLike[str],
    stem: str | os.PathLike[str],
    problem: str = "cover",
    weight: Weights | None = None,
    time_limit: float | None = None,
) -> Certificate:
    """Write a proof of how good an answer is, which anyone can check with `veripb STEM.opb STEM.pbp`.

    `STEM.opb` is the cover problem and nothing else, and `STEM.pbp` the proof. For an independent set both speak of
    the cover that it leaves. After an error or Ctrl-C neither file has changed.

    Args:
        graph: A `Graph`, or anything that makes one.
        nodes: The answer, from any solver: a Result, labels, or the Path of a file that lists them.
        stem: The path of the files, without their endings.
        problem: "cover" or "independent-set".
        weight: As for `solve`. Pass it again even if `nodes` was found with it.
        time_limit: The seconds to look for a proof; what has been proven by then is written. With None, counted work
            ends the search, and the files are the same on every run.

    Returns:
        What the files prove.

    Raises:
        ValueError: The nodes are no answer. The message names an edge.
        OSError: A file cannot be written.

    Examples:
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     c = certify([(1, 2), (2, 3), (3, 1)], [1, 2], f"{folder}/proof")
        >>> c.weight, c.bound, c.optimal
        (2, 2, True)
    """
    if problem not in PROBLEMS:
        raise ValueError(f"a certificate is for the problem 'cover' or 'independent-set', not {problem!r}")
    if isinstance(nodes, Result) and nodes.problem != problem:
        raise ValueError(f"nodes is a result for the problem {nodes.problem!r}, but problem is {problem!r}")
    g = contents_of(graph)
    weights = resolve(g, weight, graph, for_cover=problem == "cover")
    vertices = g.labels.positions(subsets.labels_of(nodes, g.labels), "nodes")
    options = {
        "problem": problem,
        "vertices": vertices,
        "stem": _stem_bytes(stem).hex(),
        "weights": _weights.for_library(weights),
        "time_limit": real("time_limit", time_limit),
    }
    handle = Handle("private_certify", g.rows.handle, options=options)
    try:
        fields = handle.finish(g.labels.at).fields()
    except KeyboardInterrupt:
        handle.was_stopped()  # by then it has removed what it had written
        raise
    total = int(fields["weight"]) if weights is None else _weights.total(weights[np.unique(vertices)])
    bound = total if fields["optimal"] else type(total)(float(fields["bound"]))
    path = os.path.expanduser(os.fsdecode(stem))
    return Certificate(problem, total, bound, fields["optimal"], Path(f"{path}.opb"), Path(f"{path}.pbp"))


def check_stem(stem: str | os.PathLike[str]) -> None:
    """Refuse what would make files named only .opb and .pbp."""
    if os.path.basename(os.fsdecode(stem)) in ("", os.curdir, os.pardir):
        raise ValueError(f"a certificate needs a name to add .opb and .pbp to, and {os.fsdecode(stem)!r} has none")


def _stem_bytes(stem: str | os.PathLike[str]) -> bytes:
    check_stem(stem)  # before a helper process makes it absolute
    return path_bytes(stem)
