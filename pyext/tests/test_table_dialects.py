"""One logical table in each role, written in random dialects, gives its graph; and its options replay."""

import bz2
import gzip
import io
import lzma
import os
import random
import warnings
import zipfile
from dataclasses import dataclass

import pandas as pd
import pytest

import mincover as mc

polars, pyarrow, openpyxl = (pytest.importorskip(name) for name in ("polars", "pyarrow", "openpyxl"))

CASES = 250
# Every case gives its graph in silence but for these, by role and seed: what happens, and words of the message.
# "doubted" is the right graph with a warning, and "warned" another.
EXCEPTIONS = {
    ("edges", 104): ("doubted", "is skipped as a title"),
    ("edges", 216): ("warned", "but 1 and 3, which share their values, may be meant"),
    ("nodes", 90): ("warned", '"Survey of May 2024" is read as a row'),
    ("nodes", 171): ("warned", '"Survey of May 2024" is read as a row'),
    ("nodes", 231): ("doubted", '"genome" is read as a header'),
    ("matrix", 89): ("refused", "in column 1 of the matrix is not a number"),
}
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "long": lambda v: 4_000_000_000 + 37 * v,
    "padded": lambda v: f"{v:03}",
    "samples": lambda v: f"NA{12000 + v}",
    "words": lambda v: ["ann", "bo", "cy", "di", "ed"][v % 5] + "ny" * (v // 5),
    "people": lambda v: ["Zoë", "David", "Åsa", "Bo"][v % 4] + " " + ["Lee", "Müller", "O'Hara", "Wu", "Sand"][v // 4],
    "barred": lambda v: f"sp{v % 2}|g{v}",
    "marks": lambda v: f"{['a,b', 'c;d', '5 inch', 'e'][v % 4]} {v}" + '"' * (v % 7 == 3),
}


@dataclass
class Logical:
    names: list
    rows: list
    fixed: int  # the first columns, whose order is their meaning unless there is a header


def spell(cell, decimal):
    if isinstance(cell, bool):
        return str(cell).upper()
    return repr(cell).replace(".", decimal) if isinstance(cell, float) else str(cell)


def as_text(rng, table, header):
    delimiter = rng.choice([",", ",", "\t", "\t", ";", "|", " ", ", "])
    decimal = "," if delimiter in ";\t" and rng.random() < 0.4 else "."
    quote_text, row_names = rng.random() < 0.3, rng.choice([None] * 4 + ["R", "pandas"]) if header else None

    def field(cell):
        text = spell(cell, decimal)
        if (isinstance(cell, str) and (quote_text or row_names == "R")) or delimiter[0] in text or '"' in text:
            return '"' + text.replace('"', '\\"' if row_names == "R" else '""') + '"'
        return text

    rows = [list(row) for row in table.rows]
    names = list(table.names)
    if row_names and names[0] != "":
        rows = [[str(i + 1) if row_names == "R" else i, *row] for i, row in enumerate(rows)]
        names = names if row_names == "R" or delimiter == " " else ["", *names]
    elif names[0] == "" and delimiter == " ":
        names = names[1:]
    lines = [delimiter.join(map(field, row)) for row in [names] * header + rows]
    if rng.random() < 0.15:
        lines.insert(rng.randrange(1, len(lines) + 1), rng.choice(["", "# checked by hand"]))
    if header and rng.random() < 0.15:
        lines = rng.choice([["Survey of May 2024"], ["Results", ""]]) + lines
    if rng.random() < 0.15:
        lines.insert(0, "# made on Tuesday, by a program")
    end = rng.choice(["\n", "\n", "\r\n"])
    data = (end.join(lines) + end * (rng.random() < 0.9)).encode(
        rng.choice(["utf-8"] * 4 + ["utf-8-sig", "utf-16", "cp1252"])
    )
    packers = [bytes] * 6 + [gzip.compress, bz2.compress, lzma.compress, zipped, zstd]
    return rng.choice(packers)(data)


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("table.txt", data)
    return buffer.getvalue()


def zstd(data):
    return pyarrow.compress(data, "zstd", asbytes=True)


def written(rng, table, folder):
    """The table in a random dialect, as a path or a frame; and the name or position of each of its columns."""
    kind = rng.choice(["text"] * 12 + ["excel", "parquet", "pandas", "polars", "arrow"])
    header = kind not in ("text", "excel") or table.fixed < 0 or rng.random() < 0.7
    if header and table.fixed > 0 and rng.random() < 0.5:
        order = rng.sample(range(len(table.names)), len(table.names))
        table = Logical([table.names[i] for i in order], [[row[i] for i in order] for row in table.rows], 0)
    columns = {name: name if header else i for i, name in enumerate(table.names)}
    path, frame = folder / "table", pd.DataFrame(table.rows, columns=table.names)
    if kind == "text":
        path.write_bytes(as_text(rng, table, header))
    elif kind == "excel":
        book = openpyxl.Workbook()
        for row in [["Survey of May"]] * (header and rng.random() < 0.3) + [table.names] * header + table.rows:
            book.active.append(row)
        book.save(path)
    elif kind == "parquet":
        frame.to_parquet(path)
    else:
        makers = {"pandas": pd.DataFrame, "polars": polars.DataFrame, "arrow": pyarrow.table}
        return makers[kind](frame.to_dict("list")), columns
    return path, columns


def with_extras(rng, table):
    extras = {"note": lambda: rng.choice(["ok", "see above", "x"]), "year": lambda: rng.randint(1990, 2020)}
    for name in rng.sample(sorted(extras), rng.choice([0, 0, 1, 2])):
        table = Logical([*table.names, name], [[*row, extras[name]()] for row in table.rows], table.fixed)
    return table


def summary(graph):
    labels = [str(label) for label in graph.labels.tolist()]
    return set(labels), {frozenset((str(u), str(v))) for u, v in graph.to_networkx().edges}


def expected(labels, edges):
    return set(map(str, labels)), {frozenset(map(str, edge)) for edge in edges}


def case(role, rng, folder):
    """A function that reads the table with some options, the options, and a test of its graph."""
    n = rng.randint(5, 20)
    labels = list(map(LABELS[rng.choice(sorted(LABELS))], rng.sample(range(n), n)))
    scores = {(u, v): round(rng.random(), rng.choice([2, 4])) for i, u in enumerate(labels) for v in labels[:i]}
    scores[labels[1], labels[0]] = scores[labels[2], labels[1]] = 0.95
    edges = [pair for pair, score in scores.items() if score > 0.75]
    ends = rng.choice([["source", "target"], ["ID1", "ID2"], ["genome1", "genome2"], ["query", "subject"]])
    label_name = rng.choice(["id", "name", "sample_id", "genome", "Probe"])

    def pairs(given, **options):
        return (mc.read if isinstance(given, os.PathLike) else mc.Graph.from_edges)(given, **options)

    if role == "edges":
        given, _ = written(rng, with_extras(rng, Logical(ends, [list(edge) for edge in edges], 2)), folder)
        graph = expected({v for edge in edges for v in edge}, edges)
        return given, pairs, {}, lambda g: summary(g) == graph
    if role == "scores":
        table = Logical([*ends, "r2"], [[*pair, score] for pair, score in scores.items()], 2)
        given, columns = written(rng, with_extras(rng, table), folder)
        return given, pairs, {"score": columns["r2"], "above": 0.75}, lambda g: summary(g) == expected(labels, edges)
    if role == "nodes":
        costs = {label: rng.randint(4, 400) / 4 for label in labels}
        table = Logical([label_name, "cost"], [list(row) for row in costs.items()], 1)
        only_labels = rng.random() < 0.3
        table = Logical([label_name], [[v] for v in labels], 1) if only_labels else with_extras(rng, table)
        given, columns = written(rng, table, folder)

        def has_costs(g):
            frame = mc.solve(g, weight=str(columns["cost"])).to_frame()
            return dict(zip(map(str, frame.node), frame.weight, strict=True)) == {str(v): c for v, c in costs.items()}

        def read(given, **options):
            return mc.Graph.from_edges(
                pd.DataFrame(edges, columns=["source", "target"]), **({"nodes": given} | options)
            )

        return given, read, {}, lambda g: summary(g) == expected(labels, edges) and (only_labels or has_costs(g))
    if role == "preferences":
        matching = list(zip(labels[0::2], labels[1::2], strict=False))
        kept = [rng.choice(edge) for edge in matching]
        table = Logical(["node", "selected"], [[v, v in kept] for edge in matching for v in edge], 1)
        given, _ = written(rng, table if rng.random() < 0.5 else Logical([label_name], [[v] for v in kept], 1), folder)
        return given, lambda given: mc.independent_set(matching, prefer=given), {}, lambda r: set(r) == set(kept)
    if role == "points":
        places = {label: (rng.randint(0, 400) / 8, rng.randint(0, 400) / 8) for label in labels}
        near = [(u, v) for u, v in scores if abs(complex(*places[u]) - complex(*places[v])) <= 15]
        table = Logical([label_name, *rng.choice([["x", "y"], ["POINT_X", "POINT_Y"]])], [], 3)
        table.rows = [[label, *place] for label, place in places.items()]
        given, columns = written(rng, with_extras(rng, table), folder)
        options = {"radius": 15}
        if str(labels[0]).isdigit() and (label_name == "Probe" or columns[label_name] == 0):
            options["labels"] = columns[label_name]  # nothing tells these numbers from a measurement
        if "year" in columns:
            options["coordinates"] = [columns[name] for name in table.names[1:]]
        return given, mc.Graph.from_points, options, lambda g: summary(g) == expected(labels, near)
    rows = [[u, *(scores.get((u, v), scores.get((v, u), 1.0)) for v in labels)] for u in labels]
    given, _ = written(rng, Logical([rng.choice(["", "ID"]), *map(str, labels)], rows, -1), folder)
    return given, mc.Graph.from_matrix, {"above": 0.75}, lambda g: summary(g) == expected(labels, edges)


def outcome(role, seed, folder):
    given, read, options, is_right = case(role, random.Random(f"{role} {seed}"), folder)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = read(given, **options)
            right = is_right(found)
        except ValueError as error:
            return "refused", str(error)
    messages = [str(w.message) for w in caught if "not UTF-8" not in str(w.message)]
    if role != "preferences":
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            again = read(given, **found.reading.options)
        assert again.labels.tolist() == found.labels.tolist() and summary(again) == summary(found), seed
    if right:
        return ("doubted", messages[0]) if messages else ("right", "")
    return ("warned", messages[0]) if messages else ("wrong", str(getattr(found, "reading", found)))


@pytest.mark.parametrize("role", ["edges", "scores", "nodes", "preferences", "points", "matrix"])
def test_every_dialect_gives_its_graph_or_its_listed_message(role, tmp_path):
    for seed in range(CASES):
        kind, words = EXCEPTIONS.get((role, seed), ("right", ""))
        found, message = outcome(role, seed, tmp_path)
        assert found == kind and words in message, (seed, found, message)
