"""The command line."""

import argparse
import json
import os
import sys
import warnings
from pathlib import Path
from typing import Any, NoReturn, TextIO

from . import __version__, _demo, _jupyter, _system
from ._files import read
from ._graph import Graph, contents_of
from ._inputs import item_files
from ._outputs import answers
from ._result import TITLES, Interrupted
from ._solve import start
from ._steps import reduce, uncovered_edges

BAD_INPUT, INTERRUPTED = 2, 130
_STANDARD_OUTPUT = "/dev/stdout"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}\n")


def _key_value(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return key, value


def _parser() -> argparse.ArgumentParser:
    source = _Parser(add_help=False)
    source.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    source.add_argument("--json", action="store_true", help="print one JSON object")
    reading = source.add_argument_group("reading, where the file leaves it open")
    reading.add_argument("--format", metavar="F", help="edgelist, csv, adjlist, mtx, dimacs, pace, metis, ...")
    reading.add_argument("--source", metavar="COLUMN", help="an endpoint column: its name, or position from 0")
    reading.add_argument("--target", metavar="COLUMN", help="the other endpoint column")
    reading.add_argument("--header", choices=["true", "false"], help="whether the first row names the columns")
    reading.add_argument("--delimiter", metavar="C")
    reading.add_argument("--encoding", metavar="E", help="a code page, such as cp1251")
    reading.add_argument("--labels", choices=["text"], help="keep labels as they are spelled")
    reading.add_argument("--loops", choices=["keep", "ignore"])
    reading.add_argument("--zeros", choices=["edges", "ignore"], help="zeros that a sparse matrix stores")
    reading.add_argument(
        "--nodes", metavar="FILE", help="all the vertices: a label a line, or a table with a column id"
    )
    reading.add_argument(
        "--label", metavar="ATTRIBUTE", help="the node attribute of GraphML or the like with the labels"
    )
    conflicts = source.add_argument_group("edges by a threshold")
    conflicts.add_argument(
        "--score",
        metavar="COLUMN",
        help="the column of a table that the threshold applies to; without it FILE is a matrix",
    )
    conflicts.add_argument("--above", metavar="X", type=float, help="only scores above this make edges")
    conflicts.add_argument("--below", metavar="X", type=float, help="only scores below this make edges")
    conflicts.add_argument("--radius", metavar="R", type=float, help="FILE is a table of points; join those this close")
    conflicts.add_argument("--metric", choices=["euclidean", "haversine"], default="euclidean")
    conflicts.add_argument(
        "--coordinates", metavar="A,B", help="the columns of the points; by default all but the labels"
    )

    parser = _Parser(prog="mincover", description="Vertex covers, independent sets and cliques of massive graphs.")
    parser.add_argument("--version", action="version", version=f"mincover {__version__}")
    commands = parser.add_subparsers(required=True, dest="command")

    solving = commands.add_parser("solve", parents=[source], help="solve a graph")
    solving.add_argument("--problem", choices=list(TITLES), default="cover")
    solving.add_argument(
        "--method", metavar="M", default="auto", help="auto, exact, numvc, fastvc, lincom, tivc, eavc, kswap"
    )
    solving.add_argument(
        "--option", metavar="NAME=VALUE", type=_key_value, action="append", default=[], help="a method's parameter"
    )
    solving.add_argument("--reduce", action="store_true", help="run a paper's method on the kernel")
    solving.add_argument("--initial", metavar="FILE", help="an answer to start from")
    solving.add_argument("--prefer", metavar="FILE", help="break ties by an earlier answer, or by a column of --nodes")
    solving.add_argument("--time-limit", metavar="S", type=float, help="seconds, or inf")
    solving.add_argument("--stop-at", metavar="WEIGHT", type=float, help="stop once the answer is this good")
    solving.add_argument("--seed", metavar="N", type=int, default=0)
    solving.add_argument("--threads", metavar="N", type=int)
    solving.add_argument("--weighted", action="store_true", help="use the file's vertex weights")
    solving.add_argument(
        "--output",
        metavar="FILE",
        help=".vc for PACE's format, .csv, .json, or one label a line; - for standard output",
    )
    solving.set_defaults(run=_solve)

    checking = commands.add_parser("check", parents=[source], help="check a cover; exit status 1 if it is none")
    checking.add_argument("cover", metavar="COVER", help="a file as solve writes it, or -")
    checking.set_defaults(run=_check)

    reducing = commands.add_parser("reduce", parents=[source], help="apply the reduction rules")
    reducing.add_argument("--rules", metavar="A,B", help="the rules to use; all by default")
    reducing.add_argument("--weighted", action="store_true", help="use the file's vertex weights")
    reducing.add_argument("--output", metavar="FILE", help="write the kernel")
    reducing.set_defaults(run=_reduce)

    commands.add_parser("demo", help="plan a survey of a generated company").set_defaults(run=lambda _: _demo.run())
    _jupyter.add_commands(commands.add_parser)
    return parser


def _graph(args: argparse.Namespace) -> Graph:
    if getattr(args, "output", None) and not Path(args.output).absolute().parent.is_dir():
        raise ValueError(f"{args.output}: there is no such folder")
    if args.radius is not None or (args.score is None and (args.above, args.below) != (None, None)):
        return _graph_of_items(args)
    options = {
        name: getattr(args, name)
        for name in ("source", "target", "delimiter", "encoding", "labels", "loops", "zeros", "nodes", "label")
    }
    options |= {"score": args.score, "above": args.above, "below": args.below}
    header = args.header and args.header == "true"
    return read(sys.stdin.buffer if args.file == "-" else args.file, args.format, header=header, **options)


def _graph_of_items(args: argparse.Namespace) -> Graph:
    """The graph of a file with a row for each item: its coordinates, or its scores with every other."""
    data = sys.stdin.buffer.read() if args.file == "-" else Path(args.file).read_bytes()
    if args.radius is None:
        graph = Graph.from_matrix(item_files.matrix(data, args.delimiter, args.encoding), args.above, args.below)
    elif (args.score, args.above, args.below) != (None, None, None):
        raise ValueError("--radius is for points, and --score, --above and --below are for scores")
    else:
        points = item_files.points(data, args.delimiter, args.encoding, args.coordinates)
        graph = Graph.from_points(points, args.radius, metric=args.metric)
    return Graph(graph, nodes=args.nodes)


def _answer(path: str, graph: Graph, skip_unknown: bool = False) -> list[Any]:
    return answers.read(sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes(), path, graph, skip_unknown)


def _summary_stream(args: argparse.Namespace) -> TextIO:
    """The summary keeps out of the way of an answer that goes down a pipe."""
    return sys.stderr if args.output == "-" else sys.stdout


def _solve(args: argparse.Namespace) -> int:
    graph, status = _graph(args), 0
    keywords = {name: getattr(args, name) for name in ("problem", "method", "reduce", "time_limit", "seed", "threads")}
    initial = None if args.initial is None else _answer(args.initial, graph)
    if args.prefer is not None:
        is_column = args.prefer in contents_of(graph).columns
        keywords["prefer"] = args.prefer if is_column else _answer(args.prefer, graph, skip_unknown=True)
    job = start(
        graph, weight=args.weighted, options=dict(args.option), initial=initial, target=args.stop_at, **keywords
    )
    try:
        result = job.result()
    except Interrupted:
        result, status = job.result(), INTERRUPTED
    if args.output == "-" and not args.json:
        answers.write(_STANDARD_OUTPUT, graph, result)
    elif args.output not in (None, "", "-"):
        answers.write(args.output, graph, result)
    if args.json:
        print(answers.as_json(graph, result))
        return status
    weight = f", weight {result.weight}" if args.weighted else ""
    print(f"graph: {graph.n} vertices, {graph.m} edges", file=_summary_stream(args))
    print(f"{TITLES[result.problem].lower()}: size {result.size}{weight}", file=_summary_stream(args))
    print(f"bound: {result.bound} (gap {result.gap:.2%})", file=_summary_stream(args))
    print(f"status: {result.status}, after {result.elapsed:.3f} s", file=_summary_stream(args))
    return status


def _check(args: argparse.Namespace) -> int:
    graph = _graph(args)
    cover = set(_answer(args.cover, graph))
    bare = uncovered_edges(graph, cover)
    if args.json:
        print(json.dumps({"n": graph.n, "m": graph.m, "size": len(cover), "valid": not bare, "uncovered": len(bare)}))
    elif bare:
        print(f"not a cover: {len(bare)} uncovered edges, such as {bare[0]!a}")
    else:
        print(f"a valid cover of size {len(cover)}")
    return 1 if bare else 0


def _reduce(args: argparse.Namespace) -> None:
    graph = _graph(args)
    k = reduce(graph, args.rules, weight=args.weighted)
    if args.output in ("-", _STANDARD_OUTPUT):
        k.graph.write(_STANDARD_OUTPUT, "edgelist")
    elif args.output:
        k.graph.write(args.output)
    removed = {rule: count for rule, _, count in k._rows if count}
    if args.json:
        kernel = {"kernel_n": k.graph.n, "kernel_m": k.graph.m, "offset": k.offset, "removed": removed}
        print(json.dumps({"n": graph.n, "m": graph.m, **kernel}), file=_summary_stream(args))
        return
    print(f"graph: {graph.n} vertices, {graph.m} edges", file=_summary_stream(args))
    print(f"kernel: {k.graph.n} vertices, {k.graph.m} edges, offset {k.offset}", file=_summary_stream(args))
    for rule, count in removed.items():
        print(f"  {rule}: {count} removed", file=_summary_stream(args))


def _say(message: object) -> None:
    print("mincover:", " ".join(str(message).splitlines()), file=sys.stderr)


def main(argv: list[str] | None = None) -> int:
    _system.print_in_utf8()
    args = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings(record=True) as caught:
            status: int = args.run(args) or 0
        sys.stdout.flush()
    except OSError as error:
        if _system.is_broken_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
            return 0
        _say(f"{error.filename}: {error.strerror}" if error.filename else error)
        return BAD_INPUT
    except (ValueError, MemoryError, ImportError) as error:
        _say(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    for warning in caught:
        _say(f"warning: {warning.message}")
    return status
