"""Files to read: one small graph, written in every combination of some labels, layouts and options."""

import bz2
import csv
import gzip
import io
import json
import lzma
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import scipy.io

# Each edge has a score. The last vertex has no edge, so only a file of nodes or a format of graphs can tell of it.
ORDER = 8
EDGES = [(0, 1, 0.9), (1, 2, 0.85), (3, 2, 0.2), (3, 4, 0.75), (4, 0, 0.1), (5, 1, 0.95), (5, 6, 0.6), (1, 3, 0.3)]
LIMIT = 0.5

LABELS: dict[str, Callable[[int], Any]] = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "negative": lambda v: 7 * v - 20,
    **{f"{digits} digits": lambda v, d=digits: 10 ** (d - 1) + 37 * v for digits in (10, 16, 18, 19, 20, 25)},  # type: ignore[misc]
    "zeros in front": lambda v: f"{7 * v:04}",
    "decimals": lambda v: f"{v}.25",
    "powers": lambda v: f"{v + 1}e{v + 2}",
    "dates": lambda v: f"2020-03-1{v}",
    "words": ["ann", "bob", "cyd", "dee", "eve", "fay", "gus", "hal"].__getitem__,
    "special words": ["NA", "null", "None", "true", "nan", "inf", "id", "x"].__getitem__,
    "numbers and words": lambda v: v if v % 2 else f"n{v}",
    "accents": lambda v: f"Zoë{v}",
    "Chinese": lambda v: f"节点{v}",
    "addresses": lambda v: f"https://example.org/p?id={v}",
    **{f"one {mark!r}": f"ab{mark}c{{}}".format for mark in " ,;|:#%'\"-/"},
    **{f"two {mark!r}": f"ab{mark}c{{}}{mark}d".format for mark in " ,;|:"},
}
DELIMITERS = {
    "comma": (",", "csv"),
    "tab": ("\t", "tsv"),
    "space": (" ", "txt"),
    "semicolon": (";", "csv"),
    "bar": ("|", "txt"),
}
HEADERS = {"none": [], "known": ["source", "target", "score"], "other": ["left", "right", "r"]}


def zipped(content: bytes) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("edges.csv", content)
    return buffer.getvalue()


# How a text becomes the bytes of a file, and what that adds to its name.
DRESSES: dict[str, tuple[str, Callable[[str], bytes]]] = {
    "CRLF": ("", lambda text: text.replace("\n", "\r\n").encode()),
    "byte order mark": ("", lambda text: text.encode("utf-8-sig")),
    "UTF-16": ("", lambda text: text.encode("utf-16")),
    "Windows-1252": ("", lambda text: text.encode("cp1252", "replace")),
    "comments": ("", lambda text: f"# An export\n# of some edges\n{text}".encode()),
    "blank lines": ("", lambda text: text.replace("\n", "\n\n").encode()),
    "no last line end": ("", lambda text: text.rstrip("\n").encode()),
    "gzip": (".gz", lambda text: gzip.compress(text.encode())),
    "bzip2": (".bz2", lambda text: bz2.compress(text.encode())),
    "xz": (".xz", lambda text: lzma.compress(text.encode())),
    "zip": (".zip", lambda text: zipped(text.encode())),
}
WRITERS: dict[str, Callable[[Any, Path], object]] = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": lambda g, path: nx.write_gml(g, path, str),
    "net": lambda g, path: nx.write_pajek(nx.Graph(g.edges), path),
    "adjlist": nx.write_adjlist,
    "edgelist": nx.write_edgelist,
    "json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="links"))),
    "matrix.csv": lambda g, path: nx.to_pandas_adjacency(g, dtype=int).to_csv(path),
    "jsonl": lambda g, path: nx.to_pandas_edgelist(g).to_json(path, orient="records", lines=True),
    "xlsx": lambda g, path: nx.to_pandas_edgelist(g).astype({"source": str, "target": str}).to_excel(path, index=False),
    "parquet": lambda g, path: nx.to_pandas_edgelist(g).to_parquet(path),
}


@dataclass(frozen=True)
class Input:
    """A call of `read`. Its traits name its families, and `degrees` are those of the graph that was written."""

    path: Path
    options: dict[str, Any]
    traits: dict[str, str] = field(default_factory=dict)
    degrees: list[int] | None = None


def graph(options: dict[str, Any]) -> Any:
    """The graph that a table of the edges stands for, under some options."""
    g = nx.empty_graph(ORDER if "nodes" in options else ORDER - 1)
    g.add_edges_from((u, v) for u, v, score in EDGES if options.get("above", 0) < score < options.get("below", 1))
    return g


def degrees(g: Any) -> list[int]:
    return sorted(degree for _, degree in g.degree)


def text(rows: list[list[Any]], delimiter: str) -> str:
    csv.writer(buffer := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(row for row in rows if row)
    return buffer.getvalue()


def tables(folder: Path, kind: str) -> Iterator[Input]:
    label = LABELS[kind]
    listed, weighed = folder / "nodes.txt", folder / "nodes.csv"
    listed.write_text("".join(f"{label(v)}\n" for v in range(ORDER)), "utf-8")
    weighed.write_text(text([["id", "weight"], *([label(v), v + 2] for v in range(ORDER))], ","), "utf-8")
    for (name, (delimiter, ending)), (header, names), width in product(DELIMITERS.items(), HEADERS.items(), (2, 3)):
        content = text([names[:width], *([label(u), label(v), score][:width] for u, v, score in EDGES)], delimiter)
        path = folder / f"{name}-{header}-{width}.{ending}"
        path.write_text(content, "utf-8")
        source, target, score = names or range(3)
        choices: dict[str, dict[str, Any]] = {
            "none": {},
            "columns": {"source": source, "target": target},
            "layout": {"delimiter": delimiter, "header": bool(names)},
            "text labels": {"labels": "text"},
            "list of nodes": {"nodes": str(listed)},
            "table of nodes": {"nodes": str(weighed)},
        }
        if width == 3:
            choices["above"] = {"score": score, "above": LIMIT}
            choices["below, with nodes"] = {"score": score, "below": LIMIT, "nodes": str(listed)}
        traits = {"labels": kind, "delimiter": name, "header": header, "columns": str(width)}
        for choice, options in choices.items():
            yield Input(path, options, traits | {"options": choice}, degrees(graph(options)))
        if kind in ("from 1", "words", "accents") and name in ("comma", "space"):
            for number, (dress, (suffix, encode)) in enumerate(DRESSES.items()):
                dressed = folder / f"{number}-{path.name}{suffix}"
                dressed.write_bytes(encode(content))
                for choice in choices.keys() & {"none", "above"}:
                    options = choices[choice]
                    yield Input(dressed, options, traits | {"options": choice, "file": dress}, degrees(graph(options)))


def formats(folder: Path, kind: str) -> Iterator[Input]:
    g = graph({})
    nx.set_node_attributes(g, {v: v + 2 for v in g}, "weight")
    g = nx.relabel_nodes(g, LABELS[kind])
    for ending, write in WRITERS.items():
        path = folder / f"graph.{ending}"
        try:
            write(g, path)
        except (ValueError, TypeError, OverflowError):
            continue  # the format cannot hold such labels
        yield Input(path, {}, {"labels": kind, "format": ending}, degrees(g))


def numbered(folder: Path) -> Iterator[Input]:
    """The formats that number their vertices, with weights where they have them."""
    g = graph({"nodes": True})
    size, pairs = f"{ORDER} {len(EDGES)}", [f"{u + 1} {v + 1}" for u, v in g.edges]
    rows = [" ".join(str(u + 1) for u in g[v]) for v in g]
    files = {
        "plain.dimacs": [f"p edge {size}", *(f"e {pair}" for pair in pairs)],
        "weights.clq": [f"p edge {size}", *(f"n {v + 1} {v + 2}" for v in g), *(f"e {pair}" for pair in pairs)],
        "pace.gr": [f"p td {size}", *pairs],
        "plain.graph": [size, *rows],
        "weights.graph": [f"{size} 10", *(f"{v + 2} {row}" for v, row in enumerate(rows))],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    scipy.io.mmwrite(folder / "graph.mtx", nx.to_scipy_sparse_array(g))
    np.savetxt(folder / "matrix.txt", nx.to_numpy_array(g))
    nx.write_graph6(g, folder / "graph.g6")
    for name in [*files, "graph.mtx", "matrix.txt", "graph.g6"]:
        yield Input(folder / name, {}, {"format": name}, degrees(g))


def generated(folder: Path) -> Iterator[Input]:
    folder.mkdir(parents=True, exist_ok=True)
    yield from numbered(folder)
    for number, kind in enumerate(LABELS):
        (home := folder / str(number)).mkdir(exist_ok=True)
        yield from tables(home, kind)
        yield from formats(home, kind)


def in_folder(folder: Path) -> Iterator[Input]:
    """A user's files: each alone, with its file of nodes if one is named after it, and with a threshold.

    The threshold is tried on each of the first line's last two words, which in a table of scores name columns.
    """
    if not folder.is_dir():
        raise SystemExit(f"{folder} is no folder")
    for path in sorted(path for path in folder.resolve().rglob("*") if path.is_file()):
        yield Input(path, {})
        for nodes in path.parent.glob(f"{path.stem}.nodes.*"):
            yield Input(path, {"nodes": str(nodes)})
        with path.open(encoding="utf-8", errors="replace") as file:
            words = file.readline(1000).replace(",", " ").replace(";", " ").split()
        yield from (Input(path, {"score": word, "above": LIMIT}) for word in words[2:][-2:] if word.isidentifier())
