"""A graph that changes: `Dynamic` beside a fresh solve, beside DynWMIS, and on graphs of two sizes.

A batch removes 50 random edges, and adds 50 between random vertices. Weights stay as the first graph gives them.
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable, Iterator
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import mincover as mc

from . import costs, table
from .social import Edges, friendships

CHANGES = 100  # in a batch
Batch = tuple[Edges, Edges]  # the edges to remove, and those to add


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("question", choices=["drift", "peers", "scale"])
    parser.add_argument("inputs", nargs="+", help="files; for scale, numbers of vertices")
    parser.add_argument("--costs", nargs="+", default=["none", "fee"], choices=list(costs.FORMULAS))
    parser.add_argument("--batches", nargs="+", type=int, help="after how many to report; 100 and 1000 for drift")
    parser.add_argument("--peers", nargs="+", default=["one_fast", "one_strong"], help="algorithms of DynWMIS")
    parser.add_argument("--cap", type=float, default=600, help="the seconds after which a peer is given up")
    parser.add_argument("--first-limit", type=float, help="for scale, the seconds of the first solve")


class Stream:
    """A graph with seeded batches of changes."""

    def __init__(self, graph: mc.Graph, rule: str) -> None:
        matrix = graph.to_scipy()
        tails, heads = matrix.nonzero()
        self.n, self.rule = graph.n, rule
        self.weights = costs.weights(rule, graph, matrix)
        self.edges = np.column_stack([tails, heads])[tails < heads].astype(np.int32)
        self._first = np.sort(self._keys(self.edges))
        self._changed: dict[int, bool] = {}  # whether an edge that has come or gone is there now
        self._random = np.random.default_rng(0)

    def _keys(self, edges: Edges) -> NDArray[np.int64]:
        return edges[:, 0].astype(np.int64) * self.n + edges[:, 1]

    def _has(self, key: int) -> bool:
        was_there = self._first[np.searchsorted(self._first, key) % len(self._first)] == key
        return self._changed.get(key, bool(was_there))

    def batches(self) -> Iterator[Batch]:
        while True:
            places = self._random.choice(len(self.edges), CHANGES // 2, replace=False)
            gone = self.edges[places]
            new: list[tuple[int, int]] = []
            while len(new) < len(gone):
                u, v = sorted(self._random.integers(0, self.n, 2).tolist())
                if u != v and not self._has(u * self.n + v):
                    self._changed[u * self.n + v] = True
                    new.append((u, v))
            self._changed.update(dict.fromkeys(self._keys(gone).tolist(), False))
            self.edges[places] = new
            yield gone, self.edges[places]

    def graph(self) -> mc.Graph:
        return mc.Graph.from_edges(self.edges, nodes=range(self.n))

    def weight(self) -> NDArray[np.int64] | None:
        return None if self.rule == "none" else self.weights

    def solve(self) -> mc.Result:
        return mc.solve(self.graph(), weight=self.weight(), threads=1, progress=False)

    def weight_of(self, cover: NDArray[np.bool_]) -> int:
        """The weight of a cover of the graph as it now stands, which is checked here."""
        if not cover[self.edges].any(axis=1).all():
            raise AssertionError("an answer is no cover")
        return int(self.weights[cover].sum())


class Follower:
    """A Dynamic on a stream, with the seconds and the moves of each batch."""

    def __init__(self, stream: Stream, time_limit: float | None = None) -> None:
        self.stream = stream
        self.live = mc.Dynamic(stream.graph(), weight=stream.weight(), threads=1, time_limit=time_limit)
        self.seconds: list[float] = []
        self.moves: list[int] = []

    def follow(self, batches: list[Batch]) -> None:
        for gone, new in batches:
            began = time.perf_counter()
            change = self.live.update(remove_edges=gone, add_edges=new)
            self.seconds.append(time.perf_counter() - began)
            self.moves.append(len(change))

    def weight(self) -> int:
        return self.stream.weight_of(self.live.result().mask)

    def milliseconds(self) -> float:
        return 1000 * float(np.mean(self.seconds))


def above(weight: float, reference: float) -> str:
    return f"{weight / reference - 1:+.3%}"


def cases(arguments: argparse.Namespace) -> Iterator[tuple[str, Stream]]:
    for path in map(Path, arguments.inputs):
        graph = mc.read(path)
        for rule in arguments.costs:
            yield f"{path.name.split('.')[0]}, {rule}", Stream(graph, rule)


def drift(arguments: argparse.Namespace) -> None:
    table.header("Graph", "Batches", "Above fresh", "Batch, ms", "Fresh, s", "Quicker", "Moves", "Gap", "Fresh gap")
    for name, stream in cases(arguments):
        ours = Follower(stream)
        for count in sorted(arguments.batches or [100, 1000]):
            ours.follow(list(islice(stream.batches(), count - len(ours.moves))))
            fresh, batch = stream.solve(), ours.milliseconds()
            times = batch, fresh.elapsed, 1000 * fresh.elapsed / batch
            gaps = f"{ours.live.gap:.1%}", f"{fresh.gap:.1%}"
            table.row(name, count, above(ours.weight(), fresh.weight), *times, float(np.mean(ours.moves)), *gaps)


def _run_peer(algorithm: str, weights: Any, edges: Edges, batches: list[Batch], reply: Connection) -> None:
    """DynWMIS starts from the empty graph. Its edges come in a random order, in which it loads quickest, untimed."""
    from chszlablib import DynamicProblems

    solver = DynamicProblems.weighted_mis(len(weights), weights, algorithm)
    for u, v in np.random.default_rng(0).permutation(edges).tolist():
        solver.insert_edge(u, v)
    changes = [(gone.tolist(), new.tolist()) for gone, new in batches]
    began = time.perf_counter()
    for gone, new in changes:
        for u, v in gone:
            solver.delete_edge(u, v)
        for u, v in new:
            solver.insert_edge(u, v)
    seconds = time.perf_counter() - began
    reply.send((~np.asarray(solver.get_current_solution().vertices, bool), 1000 * seconds / len(batches)))


def capped(seconds: float, function: Callable[..., None], *args: Any) -> Any:
    """What a function sends from a process of its own, or None if it takes too long."""
    context = multiprocessing.get_context("spawn")
    answers, reply = context.Pipe(duplex=False)
    process = context.Process(target=function, args=(*args, reply))
    process.start()
    reply.close()
    try:
        return answers.recv() if answers.poll(seconds) else None
    finally:
        process.kill()
        process.join()


def peers(arguments: argparse.Namespace) -> None:
    table.header("Graph", "Solver", "Above fresh", "Batch, ms")
    for name, stream in cases(arguments):
        ours, first = Follower(stream), stream.edges.copy()
        batches = list(islice(stream.batches(), max(arguments.batches or [100])))
        ours.follow(batches)
        fresh = stream.solve().weight
        table.row(name, "Dynamic", above(ours.weight(), fresh), ours.milliseconds())
        for algorithm in arguments.peers:
            answer = capped(arguments.cap, _run_peer, algorithm, stream.weights, first, batches)
            if answer is None:
                table.row(name, algorithm, f"not done in {arguments.cap:g} s", None)
            else:
                cover, milliseconds = answer
                table.row(name, algorithm, above(stream.weight_of(cover), fresh), milliseconds)


def scale(arguments: argparse.Namespace) -> None:
    """On generated friendship graphs."""
    table.header("Vertices", "Edges", "Weights", "Batch, ms", "Moves")
    for n in (int(float(text)) for text in arguments.inputs):
        graph = mc.Graph.from_edges(friendships(n), nodes=range(n))
        for rule in arguments.costs:
            stream = Stream(graph, rule)
            ours = Follower(stream, arguments.first_limit)
            ours.follow(list(islice(stream.batches(), max(arguments.batches or [100]))))
            ours.weight()
            table.row(n, graph.m, rule, ours.milliseconds(), float(np.mean(ours.moves)))


def run(arguments: argparse.Namespace) -> None:
    {"drift": drift, "peers": peers, "scale": scale}[arguments.question](arguments)
