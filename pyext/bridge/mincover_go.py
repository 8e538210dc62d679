"""mincover's Go interface, bound by gopy. `make gopy` makes this file the package's ``__init__.py``.

Vertices are numbered from 0, and answers are numpy arrays. Go's errors are raised as RuntimeError.
"""

import math
import operator
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from mincover_go._generated import bridge as _bridge
from mincover_go._generated import go as _go
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "Context",
    "Graph",
    "Neighborhood",
    "Reduction",
    "Result",
    "Roles",
    "Swap",
    "borrow",
    "from_edges",
    "optima",
    "reduce",
    "roles",
    "solve",
]

_PROCESS = os.getpid()


class _Bound:
    """Holds an object of Go's, which means nothing to another process and must not be freed twice."""

    _object: Any

    @property
    def _go(self) -> Any:
        _check_process()
        return self._object

    def __reduce__(self) -> Any:
        raise TypeError(f"a {type(self).__name__} lives in Go, and cannot be pickled or copied")


class Context(_Bound):
    """Ends the calls that it is given to: after `timeout` seconds, or on `cancel` from another thread.

    A solve then returns its best answer, and `roles` what it has proven. Other calls raise.
    """

    def __init__(self, timeout: float = math.inf) -> None:
        _check_process()
        self._object = _bridge.Background().WithTimeout(timeout)

    def cancel(self) -> None:
        self._go.Cancel()


class Graph(_Bound):
    """A graph from `borrow`, `from_edges` or a reduction, with `n` vertices and `m` edges."""

    def __init__(self, graph: Any, keep: object) -> None:
        self._object, graph.kept = graph, keep  # Go may be reading what is kept
        self.n: int = graph.N()
        self.m: int = graph.M()
        self.borrowed = bool(graph.Borrowed())

    def __repr__(self) -> str:
        return f"Graph(n={self.n}, m={self.m})"

    def _repr_html_(self) -> str:
        return str(self._go.HTML())


def borrow(
    indptr: NDArray[np.int32 | np.int64], indices: NDArray[np.int32 | np.int64], *, context: Context | None = None
) -> Graph:
    """The graph of a symmetric CSR matrix, read in place. It keeps the arrays alive; do not change them."""
    for name, array in (("indptr", indptr), ("indices", indices)):
        if not isinstance(array, np.ndarray) or array.dtype not in (np.int32, np.int64) or array.ndim != 1:
            raise TypeError(f"{name} must be a numpy array of int32 or int64 with one dimension")
        if not _array(name, array).flags.c_contiguous:
            raise ValueError(f"{name} must be contiguous to be read in place; see numpy.ascontiguousarray")
    return Graph(_run(context, _bridge.Borrow, _view(indptr), _view(indices)), (indptr, indices))


def from_edges(n: int, edges: ArrayLike, *, context: Context | None = None) -> Graph:
    """The graph on `n` vertices with an edge for each pair in `edges`."""
    pairs = _array("edges", edges)
    if pairs.size and pairs.shape[1:] != (2,):
        raise ValueError(f"edges must have the shape (m, 2), not {pairs.shape}")
    return Graph(_run(context, _bridge.FromEdges, _whole("n", n), _vertices("edges", pairs.ravel())), None)


@dataclass(frozen=True, eq=False)
class Result:
    """A checked answer, and a proven bound on its weight."""

    problem: str
    vertices: NDArray[np.int32]
    weight: float
    bound: float
    optimal: bool
    status: str
    seconds: float
    _html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return self._html


def solve(
    graph: Graph,
    *,
    problem: str = "cover",
    method: str = "auto",
    params: Mapping[str, str | float | bool] | None = None,
    reduce: bool = False,
    weights: ArrayLike | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int = 0,
    initial: ArrayLike | None = None,
    include: ArrayLike | None = None,
    exclude: ArrayLike | None = None,
    prefer: ArrayLike | None = None,
    previous: ArrayLike | None = None,
    context: Context | None = None,
) -> Result:
    """Go's ``core.Solve``. The keywords are the fields of ``core.Options``, with the time limit in seconds.

    Ties are broken by `prefer`, a score for each vertex, or else for the vertices of `previous`, an earlier answer.
    """
    go_graph, options = _unwrap(graph, Graph), _options(problem, weights, time_limit, seed, threads)
    options.Method, options.Reduce = method, bool(reduce)
    given = {"initial": initial, "include": include, "exclude": exclude, "previous": previous}
    lists = [_numbers("prefer", prefer), *map(_vertices, given, given.values())]
    options.Prefer, options.Initial, options.Include, options.Exclude, options.Previous = lists
    options.kept += lists
    for name, value in (params or {}).items():
        options.SetParam(name, str(value).lower() if isinstance(value, bool | np.bool_) else str(value))
    if target is not None:
        options.SetTarget(target)
    return _result(_run(context, _bridge.Solve, go_graph, options))


def optima(
    graph: Graph,
    *,
    problem: str = "cover",
    weights: ArrayLike | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 0,
    context: Context | None = None,
) -> Iterator[Result]:
    """The optimal answers, lazily and each once. The end is a proof that there are no more.

    A step raises if time runs out or the optimum cannot be proven. After Ctrl-C the iterator can go on.
    """
    options = _options(problem, weights, time_limit, seed, threads)
    return _Optima(_bridge.NewOptima(_unwrap(graph, Graph), options), graph, context)


class _Optima(_Bound, Iterator[Result]):
    """A class and no generator, since a generator that has raised would then end, and an end is a proof."""

    def __init__(self, optima: Any, of: Graph, context: Context | None) -> None:
        self._object, optima.kept, self._context = optima, of, context
        self._turn = threading.Lock()

    def __next__(self) -> Result:
        go_optima = self._go
        with self._turn:
            if not _run(self._context, go_optima.Advance):
                raise StopIteration
            return _result(go_optima.Take())


class Roles(NamedTuple):
    """By vertex: whether it is "always", "sometimes" or "never" in an optimal answer, which are proofs, or "unknown";
    and the share of the best answers seen that hold it."""

    role: NDArray[np.str_]
    share: NDArray[np.float64]


def roles(
    graph: Graph,
    *,
    problem: str = "cover",
    weights: ArrayLike | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 0,
    context: Context | None = None,
) -> Roles:
    """What the optimal answers have in common. What is not proven when time runs out is "unknown"."""
    options = _options(problem, weights, time_limit, seed, threads)
    table = _run(context, _bridge.Roles, _unwrap(graph, Graph), options)
    return Roles(np.array(table.Names.split())[_copy(table.Roles)], _copy(table.Shares, np.float64))


class Reduction(_Bound):
    """A kernel `graph` with its `weights`, or None. The input's optimum is `offset` plus the kernel's.

    `origins` has the input vertex that each kernel vertex grew from.
    """

    def __init__(self, reduction: Any, of: Graph, weighted: bool) -> None:
        self._object, reduction.kept = reduction, of
        self.graph = Graph(reduction.Kernel(), of)
        self.weights = _copy(reduction.Weights(), np.float64) if weighted else None
        self.origins = _copy(reduction.Origins())
        self.offset: float = reduction.Offset()

    def lift(self, cover: ArrayLike) -> NDArray[np.int32]:
        """A cover of the input, from one of the kernel."""
        return _copy(self._go.Lift(_vertices("cover", cover)))

    def _repr_html_(self) -> str:
        return str(self._go.HTML())


def reduce(
    graph: Graph,
    *,
    weights: ArrayLike | None = None,
    rules: Iterable[str] | None = None,
    context: Context | None = None,
) -> Reduction:
    """Applies the named reduction rules, or all."""
    go_graph, chosen = _unwrap(graph, Graph), _go.nil
    if rules is not None:
        chosen = _bridge.Rules()
        for rule in [rules] if isinstance(rules, str) else rules:
            chosen.Add(rule)
    reduction = _run(context, _bridge.Reduce, go_graph, _numbers("weights", weights), chosen)
    return Reduction(reduction, graph, weights is not None)


class Swap(NamedTuple):
    """The vertices that leave a cover, and those that enter it."""

    remove: NDArray[np.int32]
    add: NDArray[np.int32]


class Neighborhood(_Bound):
    """A cover that can be searched for k-swaps, and changed by them."""

    def __init__(self, graph: Graph, cover: ArrayLike, *, context: Context | None = None) -> None:
        self._object = _run(context, _bridge.NewNeighborhood, _unwrap(graph, Graph), _vertices("cover", cover))
        self._object.kept = graph

    @property
    def cover(self) -> NDArray[np.int32]:
        return _copy(self._go.Cover())

    def find(self, k: int, *, context: Context | None = None) -> Swap | None:
        """A smallest improving swap of at most `k` vertices. None proves that there is none."""
        return next(iter(_swaps(_run(context, self._go.Find, _whole("k", k)))), None)

    def swaps(self, k: int, limit: int, *, context: Context | None = None) -> list[Swap]:
        """The swaps of exactly `k` vertices, or the first `limit` of them."""
        return _swaps(_run(context, self._go.List, _whole("k", k), _whole("limit", limit)))

    def apply(self, swap: Swap) -> None:
        remove, add = swap
        self._go.Apply(_vertices("remove", remove), _vertices("add", add))

    def climb(self, k: int, *, context: Context | None = None) -> None:
        """Applies smallest swaps until none of at most `k` vertices is left."""
        _run(context, self._go.Climb, _whole("k", k))

    def undo(self) -> None:
        self._go.Undo()


def _check_process() -> None:
    if os.getpid() != _PROCESS:
        raise RuntimeError("Go's threads do not survive a fork; start processes with the method 'spawn'")


def _unwrap(value: _Bound, kind: type[_Bound]) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"expected a mincover_go.{kind.__name__}, not {type(value).__name__}")
    return value._go


def _run(context: Context | None, function: Callable[..., Any], *args: Any) -> Any:
    """Calls Go on another thread, so that Ctrl-C can end the call."""
    own = _unwrap(Context() if context is None else context, Context).WithTimeout(math.inf)
    outcome: dict[str, Any] = {}
    done = threading.Event()

    def call() -> None:
        try:
            outcome["value"] = function(own, *args)
        except BaseException as error:
            outcome["error"] = error
        done.set()

    try:
        threading.Thread(target=call).start()
        done.wait()
    finally:
        own.Cancel()  # after Ctrl-C the thread holds the arrays until Go has noticed this
    if "error" in outcome:
        raise outcome.pop("error")
    return outcome["value"]


def _options(problem: str, weights: ArrayLike | None, time_limit: float | None, seed: int, threads: int) -> Any:
    options = _bridge.Options()
    options.Problem, options.kept = problem, [_numbers("weights", weights)]
    options.Seed, options.Threads = _whole("seed", seed, bits=64), _whole("threads", threads)
    options.Weights = options.kept[0]
    if time_limit is not None:
        options.SetTimeLimit(time_limit)
    return options


def _result(r: Any) -> Result:
    return Result(r.Problem, _copy(r.Vertices), r.Weight, r.Bound, bool(r.Optimal), r.Status, r.Seconds, r.HTML)


def _whole(name: str, value: int, bits: int = 31) -> int:
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be from 0 to 2^{bits} - 1, not {value}")
    return operator.index(value)


def _view(array: NDArray[Any]) -> Any:
    view = _bridge.View(array.ctypes.data, array.size, array.dtype.name)
    view.kept = array
    return view


def _copy(array: Any, dtype: type = np.int32) -> NDArray[Any]:
    copied: NDArray[Any] = np.empty(array.Len(), dtype)
    array.CopyTo(_view(copied))
    return copied


def _array(name: str, values: Any) -> NDArray[Any]:
    """np.asarray, which alone would drop a mask."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name}{np.argwhere(values.mask)[0].tolist()} is masked")
    return np.asarray(values)


def _vertices(name: str, values: ArrayLike | None) -> Any:
    if values is None:
        return _go.nil
    array = _array(name, sorted(values) if isinstance(values, set | frozenset) else values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise TypeError(f"{name} must be a list of vertex numbers, not {array.dtype} of the shape {array.shape}")
    if array.size and not 0 <= array.min() <= array.max() < 2**31:
        raise ValueError(f"{name} must hold vertex numbers, but goes from {array.min()} to {array.max()}")
    return _view(array.astype(np.int32))


def _numbers(name: str, values: ArrayLike | None) -> Any:
    if values is None:
        return _go.nil
    array = _array(name, values)
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be a list of numbers, not {array.dtype} of the shape {array.shape}")
    return _view(array.astype(np.float64))


def _swaps(found: Any) -> list[Swap]:
    flat, swaps = _copy(found.Flat()), []
    while flat.size:
        middle = 2 + flat[0]
        end = middle + flat[1]
        swaps.append(Swap(flat[2:middle], flat[middle:end]))
        flat = flat[end:]
    return swaps
