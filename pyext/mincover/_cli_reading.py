"""The command line's flags for reading, and the graph that they ask for."""

import argparse
import sys
from dataclasses import replace
from typing import Any

from ._doubts import Doubt, flag
from ._files import read
from ._graph import Graph, graph_of
from ._inputs import points, similarities
from ._inputs.building import completed
from ._inputs.nodes import Nodes
from ._inputs.request import OF_FILE, Request
from ._inputs.thresholds import Thresholds

_TRUTHS = {"true": True, "false": False}


def name_and_value(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return key, value


def _limits(text: str) -> list[float | None]:
    try:
        limits = [float(limit) if limit or "," not in text else None for limit in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a number, or several with commas, not {text!r}") from None
    return limits


class _InOrder(argparse.Action):
    """Keeps --score, --above and --below in the order in which they were given."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, option: str | None = None) -> None:
        namespace.tests = [*namespace.tests, (self.dest, value)]


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading, where the file leaves it open").add_argument
    add("--format", metavar="F", help="edgelist, csv, adjlist, mtx, dimacs, pace, metis, ...")
    add("--source", metavar="COLUMN", help="an endpoint column: its name, or position from 0; or several, as FID1,IID1")
    add("--target", metavar="COLUMN", help="the other endpoint column")
    add("--header", choices=[*_TRUTHS, "counts"], help="whether the first row names the columns")
    add("--delimiter", metavar="C", help=r"the character between columns; \t is a tab")
    add("--quote", metavar="C", help="the quote character; '' for none")
    add("--decimal", metavar="C", help="the decimal mark")
    add("--skip", metavar="N", type=int, help="the number of lines above the table")
    add("--encoding", metavar="E", help="a code page, such as cp1251")
    add("--sheet", metavar="TITLE", help="the sheet of a workbook")
    add("--labels", choices=["text"], help="keep labels as they are spelled")
    add(
        "--label", metavar="NAME", help="the column of points, or the attribute of GraphML or the like, with the labels"
    )
    add(
        "--two-mode",
        choices=list(_TRUTHS),
        nargs="?",
        const="true",
        help="whether the two columns, or the rows and the columns, are different kinds of thing",
    )
    add("--missing", choices=["error", "ignore"], help="whether a row that lacks an endpoint or a score is an error")
    add("--loops", choices=["keep", "ignore"])
    add("--zeros", choices=["edges", "ignore"], help="zeros that a sparse matrix stores")
    add("--nodes", metavar="FILE", help="all the vertices: a label a line, or a table")
    add("--node-id", metavar="COLUMN", help="the column of --nodes with the labels; or several, as FID,IID")
    add(
        "--node-option",
        metavar="NAME=VALUE",
        type=name_and_value,
        action="append",
        default=[],
        help=f"for the file of --nodes: {', '.join(OF_FILE)}",
    )
    add = parser.add_argument_group("edges by a threshold").add_argument
    add(
        "--score",
        metavar="COLUMN",
        action=_InOrder,
        help="the column that the next threshold applies to; it may be repeated; without it FILE is a matrix",
    )
    add("--above", metavar="X", type=_limits, action=_InOrder, help="only scores above this make edges")
    add("--below", metavar="X", type=_limits, action=_InOrder, help="only scores below this make edges")
    add("--absolute", action="store_true", help="compare absolute values")
    add("--diagonal", choices=list(_TRUTHS), help="whether a triangle of a matrix has its diagonal")
    add("--radius", metavar="R", type=float, help="FILE is a table of points; join those this close")
    add("--metric", choices=["euclidean", "haversine", "cosine"], help="haversine takes degrees, and kilometres")
    add("--coordinates", metavar="A,B", help="the columns that place the points")
    parser.set_defaults(tests=[])


def _thresholds(tests: list[tuple[str, Any]]) -> dict[str, Any]:
    """The keywords score, above and below. A threshold goes with the score before it, or they all go side by side."""
    scores = [value for name, value in tests if name == "score"]
    found = {name: [x for key, values in tests if key == name for x in values] for name in ("above", "below")}
    longest = max(map(len, found.values()))
    if len(scores) == 1 and longest > 1 and "," in scores[0]:
        scores = scores[0].split(",")
    elif len(scores) > 1 and tests[0][0] == "score" and tests[1][0] != "score":
        found, place = {name: [None] * len(scores) for name in found}, -1
        for name, value in tests:
            if name == "score":
                place += 1
            elif len(value) > 1:
                raise ValueError(f"--{name} takes one number after a single --score, with a point as its decimal mark")
            else:
                found[name][place] = value[0]
    elif len(scores) <= 1:  # as with any flag, the last one counts
        found = {name: next((values for key, values in reversed(tests) if key == name), []) for name in found}
        if max(map(len, found.values())) > 1:
            raise ValueError("there are more thresholds than scores; a threshold has a point as its decimal mark")
    return {
        name: values[0] if len(values) == 1 else values or None for name, values in {"score": scores, **found}.items()
    }


def _value(name: str, text: Any) -> Any:
    """A flag's text as the value of its keyword."""
    if text is None:
        return None
    if name in ("header", "diagonal", "two_mode"):
        return _TRUTHS.get(text.lower(), text)
    if name == "node_id" and text == "false":
        return False
    if name == "skip" and isinstance(text, str):
        return int(text) if text.isdecimal() else text
    if name in ("source", "target") and text.endswith(","):
        return text[:-1].split(",")
    return {r"\t": "\t", r"\n": "\n"}.get(text, text) if name == "delimiter" else text


def _refuse_others(args: argparse.Namespace, what: str, lenient: str, strict: str = "") -> None:
    """Tell of flags that are given in vain. Releases have passed over the lenient ones, so those are only a warning."""
    for name in (*strict.split(), *lenient.split()):
        if getattr(args, name) not in (None, False):
            doubt = Doubt(f"--{name.replace('_', '-')} does not apply to {what}")
            if name in strict.split():
                raise doubt.error()
            doubt.warn()


def graph(args: argparse.Namespace) -> Graph:
    file = sys.stdin.buffer if args.file == "-" else args.file
    of_file = {name: _value(name, getattr(args, name)) for name in OF_FILE}
    node_options = {name: _value(name, text) for name, text in args.node_option}
    limits = _thresholds(args.tests)
    if args.radius is None:
        _refuse_others(args, "a file that is read without --radius", "metric coordinates")
    if args.radius is None and (limits["score"] is not None or not args.tests):
        _refuse_others(args, "a table of pairs", "", "diagonal")
        names = ("source", "target", "labels", "loops", "zeros", "nodes", "node_id", "label", "absolute", "missing")
        options = {name: _value(name, getattr(args, name)) for name in (*names, "two_mode")}
        return read(file, **of_file, **options, **limits, node_options=node_options)
    # The labels of a matrix and of points stay as they are spelled.
    nodes, request = (
        Nodes(args.nodes, _value("node_id", args.node_id), node_options),
        Request(**of_file, labels="text", has_nodes=args.nodes is not None),
    )
    if args.radius is None:
        _refuse_others(args, "a matrix", "source target loops zeros label", "missing")
        request = replace(
            request, role="matrix", **{name: _value(name, getattr(args, name)) for name in ("diagonal", "two_mode")}
        )
        contents = similarities.read(
            file, Thresholds.of_matrix(limits["above"], limits["below"], args.absolute), None, request
        )
    elif args.tests:
        raise ValueError("--radius is for points, and --score, --above and --below are for scores")
    else:
        _refuse_others(args, "points", "source target loops zeros", "absolute missing diagonal two_mode")
        request = replace(request, role="points", coordinates=args.coordinates, metric=args.metric)
        contents = points.read(file, args.radius, _TRUTHS.get(args.label, args.label), request)
    return graph_of(completed(contents, replace(request, labels=None), nodes))


def as_fields(graph: Graph) -> dict[str, Any]:
    """A graph's reading for JSON: its text, and the flags that state every choice."""
    options = {} if graph.reading is None else graph.reading.options
    flags = []
    if isinstance(options.get("score"), list):
        unset = [None] * len(options["score"])
        tests = {name: options.pop(name, unset) for name in ("score", "above", "below")}
        for test in zip(*tests.values(), strict=True):
            flags += [flag(name, value) for name, value in zip(tests, test, strict=True) if value is not None]
    flags = [flag(name, value) for name, value in options.items()] + flags
    return {"reading": graph.reading and str(graph.reading), "reading_flags": " ".join(flags)}
