"""The thresholds past which scores make edges."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._doubts import Doubt, Way
from .._labels import plain
from .._scores import Scores
from .._types import Closest


class Test(NamedTuple):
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

    def contradiction(self) -> Doubt | None:
        if self.above is None or self.below is None or self.above < self.below:
            return None
        way = Way("absolute", True, "with one threshold for either sign")
        return Doubt(f"no score is both above {self.above} and below {self.below}", (way,))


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

    @classmethod
    def of_matrix(cls, above: Any, below: Any, absolute: bool) -> "Thresholds":
        test = Test(None, _limit("above", above), _limit("below", below))
        if doubt := test.contradiction():
            doubt.warn()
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
        rows = zip(*(x if isinstance(x, list) else [x] * count for x in given), strict=True)
        tests = tuple(Test(plain(s), _limit("above", a), _limit("below", b)) for s, a, b in rows)
        for test in tests:
            if test.score is None or (test.above is None and test.below is None):
                raise ValueError(
                    "score names a column, and above or below its threshold; neither works without the other"
                )
            if doubt := test.contradiction():
                raise doubt.error()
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

        numbered = enumerate(self.tests)
        tests = [{"Column": column(s), "Above": text(a, i), "Below": text(b, i)} for i, (s, a, b) in numbered]
        return {"Tests": tests, "Absolute": self.absolute}

    def describe(self, untitled: str = "column {}") -> str:
        clauses = []
        for score, above, below in self.tests:
            title = score if isinstance(score, str) and not score.isdigit() else untitled.format(score)
            title = f"|{title}|" if self.absolute else title
            clauses += [f"{title} {sign} {limit}" for sign, limit in ((">", above), ("<", below)) if limit is not None]
        return " and ".join(clauses) or f"{title} is not 0"

    def options(self) -> dict[str, Any]:
        lists = zip(Test._fields, zip(*self.tests, strict=True), strict=True)
        options = {name: each[0] if len(each) == 1 or set(each) == {None} else list(each) for name, each in lists}
        return options | {"absolute": self.absolute or None}
