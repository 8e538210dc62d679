"""The thresholds past which scores make edges."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._doubts import Doubt, Way
from .._labels import plain
from .._scores import Scores
from .._types import Closest


@dataclass(frozen=True)
class Test:
    score: Any  # the column; None in a matrix
    above: float | None
    below: float | None

    def closest(self) -> Closest | None:
        """Which scores are the closest: those farthest past the threshold. Between two there is no telling."""
        if self.below is None:
            return "highest"
        if self.above is None or self.above == -math.inf:
            return "lowest"
        return "highest" if self.below == math.inf else None

    def describe(self, title: str, absolute: bool) -> str:
        title = f"|{title}|" if absolute else title
        limits = [
            f"{title} {sign} {limit}" for sign, limit in ((">", self.above), ("<", self.below)) if limit is not None
        ]
        return " and ".join(limits) or f"{title} is not 0"


def _limit(name: str, value: Any) -> float | None:
    if value is not None and (not isinstance(value, Real) or value != value):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return None if value is None else int(value) if isinstance(value, Integral) else float(value)


@dataclass(frozen=True)
class Thresholds:
    tests: tuple[Test, ...]
    absolute: bool = False
    types: Mapping[int, np.dtype[Any]] = field(default_factory=dict)  # of the scores in memory, by test

    @property
    def has_limit(self) -> bool:
        """Without any, the entries of a matrix pass that are not 0."""
        return self.tests[0].above is not None or self.tests[0].below is not None

    def for_types(self, types: Mapping[int, np.dtype[Any]]) -> "Thresholds":
        return replace(self, types=types)

    @classmethod
    def of_matrix(cls, above: Any, below: Any, absolute: bool) -> "Thresholds":
        test = Test(None, _limit("above", above), _limit("below", below))
        if test.above is not None and test.below is not None and test.above >= test.below:
            _contradiction(test).warn()
        if absolute and above is None and below is None:
            raise Doubt("absolute values are for a threshold", (Way("above"), Way("below"))).error()
        return cls((test,), bool(absolute))

    @classmethod
    def of_table(cls, score: Any, above: Any, below: Any, absolute: bool) -> "Thresholds | None":
        """Each of the first three may be a list. A single value goes with every item of the others."""
        if not absolute and all(option is None for option in (score, above, below)):
            return None
        # A tuple may be the name of a column, under a header of several rows.
        given = [list(x) if isinstance(x, tuple) and x is not score else x for x in (score, above, below)]
        if isinstance(score, tuple) and any(isinstance(x, list) for x in given):
            given[0] = list(score)
        lengths = {len(x) for x in given if isinstance(x, list)} or {1}
        if len(lengths) > 1 or 0 in lengths:
            raise ValueError("the lists of scores and of their thresholds must have one length")
        count = lengths.pop()
        scores, aboves, belows = (x if isinstance(x, list) else [x] * count for x in given)
        tests = tuple(
            Test(plain(s), _limit("above", a), _limit("below", b))
            for s, a, b in zip(scores, aboves, belows, strict=True)
        )
        for test in tests:
            if test.score is None or (test.above is None and test.below is None):
                raise ValueError(
                    "score names a column, and above or below its threshold; neither works without the other"
                )
            if test.above is not None and test.below is not None and test.above >= test.below:
                raise _contradiction(test).error()
        return cls(tests, bool(absolute))

    def scores(self, ends: NDArray[np.int32], values: NDArray[Any]) -> Scores | None:
        """What a graph keeps of the pairs that have passed, given their first scores."""
        values = values.astype(np.float32) if self.types.get(0) == np.float32 else values
        return Scores.of(ends, values, self.tests[0].closest(), self.absolute or not self.has_limit)

    def for_library(self, column: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        def text(limit: float | None, test: int) -> str | None:
            """A threshold is rounded as the scores were, so that a float32 score of 0.1 is not above 0.1."""
            dtype = self.types.get(test, np.dtype(float))
            fits = limit is not None and dtype.kind == "f" and abs(limit) <= float(np.finfo(dtype).max)
            return None if limit is None else repr(float(dtype.type(limit)) if fits else limit)

        tests = [
            {"Column": column(t.score), "Above": text(t.above, i), "Below": text(t.below, i)}
            for i, t in enumerate(self.tests)
        ]
        return {"Tests": tests, "Absolute": self.absolute}

    def describe(self, untitled: str = "column {}") -> str:
        titles = [t.score if isinstance(t.score, str) and not t.score.isdigit() else None for t in self.tests]
        return " and ".join(
            test.describe(title or untitled.format(test.score), self.absolute)
            for test, title in zip(self.tests, titles, strict=True)
        )

    def options(self) -> dict[str, Any]:
        lists = {name: [getattr(test, name) for test in self.tests] for name in ("score", "above", "below")}
        options = {
            name: values[0] if len(values) == 1 or set(values) == {None} else values for name, values in lists.items()
        }
        return options | {"absolute": self.absolute or None}


def _contradiction(test: Test) -> Doubt:
    cause = f"no score is both above {test.above} and below {test.below}"
    return Doubt(cause, (Way("absolute", True, "with one threshold for either sign"),))
