"""The labels of a graph that changes, and the numbers by which the library knows them."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from . import _pickles
from ._labels import as_array


class Numbering:
    """A vertex keeps its number for life. That of a removed one is vacant until a later update gives it away."""

    def __init__(self, labels: list[Any]) -> None:
        self.labels = labels  # by number; None where that is vacant
        self.numbers = {label: number for number, label in enumerate(labels) if label is not None}
        self.vacant: list[int] = []

    def take(self, numbers: NDArray[Any]) -> NDArray[Any]:
        """The labels of some numbers."""
        return as_array([self.labels[number] for number in numbers.tolist()])

    def stored(self) -> dict[str, Any]:
        labels = as_array([label for label in self.labels if label is not None])
        return {"labels": _pickles.pack(labels), "vacant": list(self.vacant)}

    @classmethod
    def restored(cls, state: dict[str, Any]) -> "Numbering":
        present, vacant = _pickles.unpack(state["labels"]).tolist(), set(map(operator.index, state["vacant"]))
        numbers = range(len(present) + len(state["vacant"]))
        are_distinct = len(vacant) == len(state["vacant"])
        _pickles.require(are_distinct and all(v in numbers for v in vacant), "its vacant numbers are wrong")
        labels = iter(present)
        numbering = cls([None if number in vacant else next(labels) for number in numbers])
        _pickles.require(len(numbering.numbers) == len(present), "two vertices have one label")
        numbering.vacant = list(state["vacant"])
        return numbering


@dataclass
class Renumbering:
    """What one update does to a numbering, which stays as it is until `commit`."""

    numbering: Numbering
    removed: dict[Any, int] = field(default_factory=dict)
    added: dict[Any, int] = field(default_factory=dict)  # also those that are removed and come back

    def __post_init__(self) -> None:
        self._still_vacant = len(self.numbering.vacant)  # so many, from the first
        self._end = len(self.numbering.labels)

    def remove(self, labels: Iterable[Any]) -> list[int]:
        for label in labels:
            if label not in self.numbering.numbers:
                raise ValueError(f"there is no vertex {label!r} to remove")
            self.removed[label] = self.numbering.numbers[label]
        return list(self.removed.values())

    def add(self, labels: Iterable[Any]) -> list[int]:
        """The numbers of some labels, which are vertices from now on."""
        return [self._add(label) if (number := self.find(label)) is None else number for label in labels]

    def _add(self, label: Any) -> int:
        if label in self.removed:
            number = self.removed[label]
        elif self._still_vacant > 0:
            self._still_vacant -= 1
            number = self.numbering.vacant[self._still_vacant]
        else:
            number = self._end
            self._end += 1
        self.added[label] = number
        return number

    def find(self, label: Any) -> int | None:
        """The number that a label has after the update, if it is a vertex then."""
        if label in self.added or label in self.removed:
            return self.added.get(label)
        return self.numbering.numbers.get(label)

    def labels_of(self, numbers: list[int]) -> list[Any]:
        """The labels of some numbers that are vertices before the update or after it. It is for use before `commit`."""
        new = {number: label for label, number in self.added.items()}
        return [new[number] if number in new else self.numbering.labels[number] for number in numbers]

    def commit(self) -> None:
        """Change the numbering. If Ctrl-C cuts that short, a second call completes it."""
        numbering = self.numbering
        gone = {label: number for label, number in self.removed.items() if label not in self.added}
        numbering.labels.extend([None] * (self._end - len(numbering.labels)))
        numbering.vacant[self._still_vacant :] = gone.values()
        for label, number in gone.items():
            numbering.labels[number] = None
            numbering.numbers.pop(label, None)
        for label, number in self.added.items():
            numbering.labels[number] = label
            numbering.numbers[label] = number
