"""A table gives the same graph, labels, reading and warnings from a file as from a frame of any library."""

import io
import random
import warnings

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import mincover as mc

HEADERS = [("source", "target"), ("user_a", "user_b"), ("userId", "movieId"), ("ID1", "ID2"), ("user_id", "friend_id")]
OF_TEXT = ("format", "encoding", "delimiter", "quote", "decimal", "skip", "header")
LIBRARIES = [lambda frame: frame, pl.from_pandas, lambda frame: pa.Table.from_pandas(frame, preserve_index=False)]


def table(seed):
    """A frame, and the options to read it with."""
    rng, options = random.Random(seed), {}
    n, height = rng.choice([(6, 9), (15, 40), (300, 900)] * 5 + [(3000, 20_000)])
    spell = rng.choice([int, lambda v: 7 * v + 10**18, "user{}".format, "Ann {} Lee".format])
    labels = [spell(v) for v in range(n)]
    if isinstance(labels[0], str):
        labels[1:3] = rng.choice([labels[1:3], ["NULL", "Bodil"], ["-", "Bodil"], ["Bodil", "bodil"]])
    source, target = rng.choice(HEADERS)
    columns = {name: rng.choices(labels, k=height) for name in (source, target)}
    if rng.random() < 0.15:  # every item with itself
        columns = {name: cells + labels for name, cells in columns.items()}
    height = len(columns[source])
    if source == "ID1" and rng.random() < 0.5:
        columns |= {name: rng.choices(["f", "g"], k=height) for name in ("FID1", "FID2")}
    if rng.random() < 0.5:
        columns["r"] = [rng.randint(-15, 15) / 16 for _ in range(height)]
        options = {"score": "r", rng.choice(["above", "below"]): 0.25, "absolute": rng.random() < 0.3}
    if rng.random() < 0.3:
        columns["time"] = [1_600_000_000 + 60 * row for row in range(height)]
    frame = pd.DataFrame(columns)
    if rng.random() < 0.3:
        frame = frame.astype({name: "Int64" for name in (source, target) if isinstance(labels[0], int)})
        for name in {source, target, "r"} & set(frame):
            frame.loc[height // 3 + len(name), name] = None
        options["missing"] = "ignore"
    for option, values in {"two_mode": [True, False], "loops": ["keep", "ignore"]}.items():
        if rng.random() < 0.25:
            options[option] = rng.choice(values)
    return frame, options


def outcome(read, given, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = read(given, **options)
        except ValueError as error:
            return error.doubt.cause, error.doubt.ways
    labels = graph.labels.tolist()
    if isinstance(labels[0], str) and "score" not in options:  # in a plain file they keep the order of the rows
        labels.sort()
    return {
        "labels": labels,
        "edges": {frozenset(edge) for edge in graph.to_networkx().edges},
        "reading": str(graph.reading).removeprefix("Comma-separated, header in line 1. "),
        "options": {name: value for name, value in graph.reading.options.items() if name not in OF_TEXT},
        "warnings": [(w.message.doubt.cause, w.message.doubt.ways) for w in caught],
    }


@pytest.mark.parametrize("seed", range(150))
def test_a_file_and_a_frame_are_read_alike(seed):
    frame, options = table(seed)
    from_file = outcome(mc.read, io.StringIO(frame.to_csv(index=False)), options)
    assert outcome(mc.Graph.from_edges, LIBRARIES[seed % 3](frame), options) == from_file
    if isinstance(from_file, dict):  # and the reading's options give it again, with nothing left to warn of
        again = outcome(mc.Graph.from_edges, frame, from_file["options"])
        assert (again["labels"], again["edges"], again["warnings"]) == (from_file["labels"], from_file["edges"], [])
