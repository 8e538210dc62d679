"""What a pickle claims is checked as it is opened."""

import copy
import struct
import zlib

import numpy as np
import pytest

import mincover as mc
from mincover._pickles import pack


def graph():
    pairs = {"source": ["a", "b"], "target": ["b", "c"], "r": [0.6, 0.9]}
    nodes = {"id": ["a", "b", "c"], "cost": [2, 3, 4]}
    return mc.Graph.from_edges(pairs, score="r", above=0.5, nodes=nodes, weights="cost")


def dynamic():
    live = mc.Dynamic([("a", "b"), ("b", "c"), ("c", "d")], weight=[0.5, 1, 1, 1])
    live.update(remove_nodes=["c"])
    return live


ORIGINALS = {
    "Graph": graph,
    "cover": lambda: mc.solve(graph(), weight=True),
    "clique": lambda: mc.clique(graph()),
    "Dynamic": dynamic,
}


def array(*values):
    return pack(np.array(values))


def opened(original, state):
    restored = type(original).__new__(type(original))
    restored.__setstate__(state)
    return restored


@pytest.mark.parametrize(
    ("kind", "changes", "message"),
    [
        ("Graph", {"version": None}, "no version"),
        ("Graph", {"indptr": array(0, 1, 3, 2**40)}, "do not add up"),
        ("Graph", {"indptr": array(0, 2**40, 3, 4)}, "do not add up"),
        ("Graph", {"indptr": ("<i8", (2**40,), b"")}, "cannot reshape"),
        ("Graph", {"indices": array(1, 0, 3, 1)}, "neighbour is no vertex"),
        ("Graph", {"indices": array(1, 0, -1, 1)}, "neighbour is no vertex"),
        ("Graph", {"m": 2**40}, "count of edges"),
        ("Graph", {"loops": "drop"}, "no rule for loops"),
        ("Graph", {"labels": ["a", "b"]}, "labels are not those of 3"),
        ("Graph", {"labels": ["a", "b", "a"]}, "one label"),
        ("Graph", {"labels": array(1, 1, 2)}, "one label"),
        ("Graph", {"weights": array(1, 2)}, "weights are not those of 3"),
        ("Graph", {"weights": array(1, 2, np.nan)}, "weight is no number"),
        ("Graph", {"columns": {"cost": array(1)}}, "columns are not those of 3"),
        ("Graph", {"scores": {"ends": array(0, 3), "values": array(0.5)}}, "scores do not fit"),
        ("cover", {"mask": array(0, 1, 0)}, "no mask"),
        ("cover", {"problem": "matching"}, "no problem"),
        ("cover", {"size": 2}, "size or its weight"),
        ("cover", {"weight": 2, "bound": 2}, "size or its weight"),
        ("cover", {"bound": 2}, "said to be optimal"),
        ("cover", {"mask": array(True, False, False), "weight": 2, "bound": 2}, "not valid in its graph"),
        ("cover", {"graph": mc.Graph([(0, 1)])}, "other vertices"),
        ("clique", {"mask": array(True, False, True)}, "no clique"),
        ("Dynamic", {"vacant": [2**40]}, "vacant numbers"),
        ("Dynamic", {"vacant": [2, 2]}, "vacant numbers"),
        ("Dynamic", {"vacant": [1]}, "labels do not fit"),
        ("Dynamic", {"labels": ["a", "b", "d", "e"]}, "labels do not fit"),
        ("Dynamic", {"labels": ["a", "b", "a"]}, "one label"),
        ("Dynamic", {"weights": "i"}, "not of the kind"),
        ("Dynamic", {"weights": None}, "not of the kind"),
    ],
)
def test_a_false_claim_is_refused(kind, changes, message):
    original = ORIGINALS[kind]()
    with pytest.raises(ValueError, match=f"pickled {type(original).__name__} is damaged: .*{message}"):
        opened(original, original.__getstate__() | changes)


@pytest.mark.parametrize("kind", ORIGINALS)
def test_a_true_pickle_opens_and_one_without_its_labels_says_so(kind):
    original = ORIGINALS[kind]()
    assert repr(copy.deepcopy(original)) == repr(original)
    state = original.__getstate__()
    del state["labels"]
    with pytest.raises(ValueError, match="it lacks 'labels'"):
        opened(original, state)


def test_rows_that_are_not_symmetric_are_never_solved():
    g = opened(graph(), graph().__getstate__() | {"indices": array(2, 0, 2, 1)})
    with pytest.raises(ValueError, match="cannot be used in place"):
        mc.solve(g)


def test_wrong_degrees_under_a_right_checksum_are_refused():
    state = dynamic().__getstate__()
    degrees = struct.pack("<q4i", 4, 1, 1, 0, 0)
    body = state["data"][:-4].replace(degrees, struct.pack("<q4i", 4, *[2**31 - 1] * 4), 1)
    with pytest.raises(ValueError, match="damaged: the lengths of its rows do not add up"):
        opened(dynamic(), state | {"data": body + struct.pack("<I", zlib.crc32(body))})
