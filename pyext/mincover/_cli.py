"""The command line."""

import argparse
import json
import os
import sys
import warnings
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, NoReturn, TextIO

import numpy as np

from . import __version__, _certificate, _cli_reading, _demo, _jupyter, _system
from ._certificate import Certificate
from ._doubts import for_command_line
from ._graph import Graph, contents_of
from ._inputs import subsets, weights
from ._outputs import answers
from ._outputs.replace import descriptor_of
from ._reading import printable
from ._result import TITLES, Result
from ._solve import start
from ._steps import reduce, uncovered_edges

BAD_INPUT, INTERRUPTED = 2, 130
_STANDARD_OUTPUT = "/dev/stdout"
_EDGES_SHOWN = 5
# The seconds for which a solve may still turn out to be bad input, whose error is to be the only line.
_QUIET_START = 0.5
# A flag may be cut short. These take no short form away from the flags that came before them.
_LATER_FLAGS = (
    "--absolute",
    "--certificate",
    "--closest",
    "--decimal",
    "--diagonal",
    "--exclude",
    "--include",
    "--missing",
    "--node-id",
    "--node-option",
    "--proof-time-limit",
    "--representatives",
    "--sheet",
    "--skip",
    "--two-mode",
    "--weight",
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}\n")

    def _get_option_tuples(self, option_string: str) -> Any:
        matches = super()._get_option_tuples(option_string)
        return [match for match in matches if match[1] not in _LATER_FLAGS] or matches


def _add_weights(command: argparse.ArgumentParser) -> None:
    command.add_argument("--weighted", dest="weight", action="store_true", help="use the file's vertex weights")
    command.add_argument("--weight", metavar="COLUMN", nargs="?", const=True, help="use a column of --nodes as weights")


def _add_certificate(command: argparse.ArgumentParser) -> None:
    command.add_argument("--certificate", metavar="STEM", help="write a proof for VeriPB to STEM.opb and STEM.pbp")
    command.add_argument("--proof-time-limit", metavar="S", type=float, help="seconds to look for that proof, or inf")


def _parser() -> argparse.ArgumentParser:
    source = _Parser(add_help=False)
    source.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    source.add_argument("--json", action="store_true", help="print one JSON object")
    _cli_reading.add_flags(source)

    parser = _Parser(prog="mincover", description="Vertex covers, independent sets and cliques of massive graphs.")
    parser.add_argument("--version", action="version", version=f"mincover {__version__}")
    commands = parser.add_subparsers(required=True, dest="command")

    solving = commands.add_parser("solve", parents=[source], help="solve a graph")
    solving.add_argument("--problem", choices=list(TITLES), default="cover")
    solving.add_argument(
        "--method", metavar="M", default="auto", help="auto, exact, numvc, fastvc, lincom, tivc, eavc, kswap"
    )
    solving.add_argument(
        "--option",
        metavar="NAME=VALUE",
        type=_cli_reading.name_and_value,
        action="append",
        default=[],
        help="a method's parameter",
    )
    solving.add_argument("--reduce", action="store_true", help="run a paper's method on the kernel")
    solving.add_argument("--initial", metavar="FILE", help="an answer to start from")
    solving.add_argument("--include", metavar="FILE", help="vertices that the answer must hold")
    solving.add_argument("--exclude", metavar="FILE", help="vertices that it must not hold")
    solving.add_argument("--prefer", metavar="FILE", help="break ties by an earlier answer, or by a column of --nodes")
    solving.add_argument("--time-limit", metavar="S", type=float, help="seconds, or inf")
    solving.add_argument("--stop-at", metavar="WEIGHT", type=float, help="stop once the answer is this good")
    solving.add_argument("--seed", metavar="N", type=int, default=0)
    solving.add_argument("--threads", metavar="N", type=int)
    _add_weights(solving)
    solving.add_argument(
        "--output",
        metavar="FILE",
        help=".vc for PACE's format, .csv, .xlsx, .json, or one label a line; - for standard output",
    )
    solving.add_argument(
        "--representatives",
        metavar="FILE",
        help="write which kept vertex stands for each vertex: .csv, .tsv, .xlsx, .parquet or .json",
    )
    solving.add_argument("--closest", choices=["highest", "lowest"], help="which scores make the best representative")
    _add_certificate(solving)
    solving.set_defaults(run=_solve)

    describing = commands.add_parser("describe", parents=[source], help="show how a file is read, without solving")
    _add_weights(describing)
    describing.set_defaults(run=_describe)

    checking = commands.add_parser("check", parents=[source], help="check an answer; exit status 1 if it is none")
    checking.add_argument("answer", metavar="ANSWER", help="a file as solve writes it, or -")
    checking.add_argument("--problem", choices=list(TITLES), default="cover")
    _add_weights(checking)
    _add_certificate(checking)
    checking.set_defaults(run=_check)

    reducing = commands.add_parser("reduce", parents=[source], help="apply the reduction rules")
    reducing.add_argument("--rules", metavar="A,B", help="the rules to use; all by default")
    _add_weights(reducing)
    reducing.add_argument("--output", metavar="FILE", help="write the kernel")
    reducing.set_defaults(run=_reduce)

    commands.add_parser("demo", help="plan a survey of a generated company").set_defaults(run=lambda _: _demo.run())
    _jupyter.add_commands(commands.add_parser)
    return parser


def _graph(args: argparse.Namespace) -> Graph:
    output = getattr(args, "output", None)
    if output and descriptor_of(output) is None and not Path(output).absolute().parent.is_dir():
        raise ValueError(f"{output}: there is no such folder")
    return _cli_reading.graph(args)


def _answer_file(path: str) -> Any:
    return sys.stdin.buffer if path == "-" else Path(path)


def _counts(graph: Graph) -> str:
    loops = contents_of(graph).rows.loop_count
    return f"graph: {graph.n} vertices, {graph.m} edges" + f", {loops} loops" * (loops > 0)


def _show_reading(args: argparse.Namespace, graph: Graph) -> None:
    if graph.reading is not None:
        _say(f"read as: {graph.reading}")
    _show_warnings(args.warnings)


def _show_warnings(caught: list[warnings.WarningMessage]) -> None:
    while caught:
        _say(f"warning: {for_command_line(caught.pop(0).message)}")


def _summary_stream(args: argparse.Namespace) -> TextIO:
    """The summary keeps out of the way of an answer that goes down a pipe."""
    return sys.stderr if args.output == "-" else sys.stdout


def _check_representatives(args: argparse.Namespace) -> None:
    if args.representatives:
        answers.check_representatives(args.representatives, args.problem, args.output)
    elif args.closest:
        raise ValueError("--closest is for --representatives")


def _check_certificate(args: argparse.Namespace) -> None:
    """Refuse a certificate that cannot be written, before the work is done."""
    if args.certificate is None:
        if args.proof_time_limit is not None:
            raise ValueError("--proof-time-limit is for --certificate")
        return
    if args.problem not in _certificate.PROBLEMS:
        raise ValueError(f"--certificate is for covers and independent sets, not for --problem {args.problem}")
    if args.proof_time_limit is not None and not args.proof_time_limit >= 0:
        raise ValueError(f"--proof-time-limit must be 0 or more, not {args.proof_time_limit}")
    _certificate.check_stem(args.certificate)
    if not Path(args.certificate).expanduser().absolute().parent.is_dir():
        raise ValueError(f"{args.certificate}: there is no such folder")


def _certify(args: argparse.Namespace, graph: Graph, answer: Any) -> Certificate | None:
    if args.certificate is None:
        return None
    return _certificate.certify(graph, answer, args.certificate, args.problem, args.weight, args.proof_time_limit)


def _certificate_fields(certificate: Certificate | None) -> dict[str, Any]:
    if certificate is None:
        return {}
    files = {"problem_file": str(certificate.problem_file), "proof_file": str(certificate.proof_file)}
    return {"certificate": asdict(certificate) | files}


def _show_certificate(certificate: Certificate | None, stream: TextIO) -> None:
    if certificate is not None:
        verdict = "optimal" if certificate.optimal else f"gap {certificate.gap:.2%}"
        files = f"{certificate.problem_file} and {certificate.proof_file}"
        print(printable(f"certificate: bound {certificate.bound} ({verdict}), in {files}"), file=stream)


def _solve(args: argparse.Namespace) -> int:
    _check_representatives(args)
    _check_certificate(args)
    graph, status = _graph(args), 0
    keywords = {name: getattr(args, name) for name in ("problem", "method", "reduce", "time_limit", "seed", "threads")}
    answers.check_name(args.output or "")
    for name in ("initial", "include", "exclude"):
        if path := getattr(args, name):
            keywords[name] = _answer_file(path)
    if args.prefer is not None:
        columns = contents_of(graph).columns
        is_column = args.prefer in columns or (
            weights.columns_named(contents_of(graph), args.prefer) and not Path(args.prefer).exists()
        )
        if columns and not is_column and args.prefer != "-" and not Path(args.prefer).exists():
            raise ValueError(f"{args.prefer} is no file, and no column of the nodes; theirs are {list(columns)}")
        keywords["prefer"] = args.prefer if is_column else _answer_file(args.prefer)
    job = start(graph, weight=args.weight, options=dict(args.option), target=args.stop_at, **keywords)
    try:
        with suppress(TimeoutError):
            job.result(_QUIET_START)
        _show_reading(args, graph)
        result = job.result()
    except KeyboardInterrupt:
        job.stop()
        result, status = job.result(), INTERRUPTED
    if args.output == "-" and not args.json:
        answers.write(_STANDARD_OUTPUT, graph, result)
    elif args.output not in (None, "", "-"):
        answers.write(args.output, graph, result)
    if args.representatives:
        answers.write_representatives(args.representatives, graph, result, args.closest)
    certificate = None
    try:
        if status != INTERRUPTED:
            certificate = _certify(args, graph, result)
    finally:  # the answer is not lost with its certificate
        _show_result(args, graph, result, certificate)
    return status


def _show_result(args: argparse.Namespace, graph: Graph, result: Result, certificate: Certificate | None) -> None:
    if args.json:
        print(answers.as_json(graph, result, **_cli_reading.as_fields(graph), **_certificate_fields(certificate)))
        return
    weight = f", weight {result.weight}" if args.weight else ""
    print(_counts(graph), file=_summary_stream(args))
    print(f"{TITLES[result.problem].lower()}: size {result.size}{weight}", file=_summary_stream(args))
    print(f"bound: {result.bound} (gap {result.gap:.2%})", file=_summary_stream(args))
    print(f"status: {result.status}, after {result.elapsed:.3f} s", file=_summary_stream(args))
    _show_certificate(certificate, _summary_stream(args))


def _describe(args: argparse.Namespace) -> None:
    graph = _graph(args)
    contents, fields = contents_of(graph), _cli_reading.as_fields(graph)
    weights.resolve(contents, args.weight, None)
    edges = contents.uncovered(np.empty(0, np.int32), _EDGES_SHOWN)
    isolated = int(np.count_nonzero(contents.rows.degrees() == 0))
    if args.json:
        counts = {"n": graph.n, "m": graph.m, "loops": contents.rows.loop_count, "isolated": isolated}
        print(json.dumps({**counts, **fields, "edges": edges, "columns": list(contents.columns)}, default=str))
        return
    print(f"read as: {graph.reading}")
    print(printable(f"flags: {fields['reading_flags']}"))
    print(_counts(graph) + f"; in no edge: {isolated}" * (isolated > 0))
    if contents.columns:
        print(printable(f"columns of the nodes: {', '.join(map(str, contents.columns))}"))
    print("first edges:" if edges else "no edges", *(f"  {u!r} - {v!r}" for u, v in edges), sep="\n")


def _check(args: argparse.Namespace) -> int:
    _check_certificate(args)
    if args.weight and args.certificate is None:
        raise ValueError("weights play no part in whether an answer is valid; they are for --certificate")
    graph = _graph(args)
    contents, what = contents_of(graph), TITLES[args.problem].lower().removeprefix("vertex ")
    answer = set(subsets.labels_of(_answer_file(args.answer), contents.labels))
    if args.problem == "clique":
        count, example = contents.missing_edges(contents.labels.positions(answer, "the answer"))
    else:  # the vertices outside an independent set are a cover
        faults = uncovered_edges(graph, answer if args.problem == "cover" else set(graph.labels.tolist()) - answer)
        count, example = len(faults), faults[0] if faults else None
    certificate = None if count else _certify(args, graph, answer)
    if args.json:
        verdict = {"size": len(answer), "valid": not count, "uncovered": count}
        print(json.dumps({"n": graph.n, "m": graph.m, **verdict, **_certificate_fields(certificate)}))
    elif count:
        kind = {"cover": "uncovered edges", "independent-set": "edges within it", "clique": "pairs without an edge"}
        print(f"not {'an' if what[0] == 'i' else 'a'} {what}: {count} {kind[args.problem]}, such as {example!a}")
    else:
        weight = f", weight {certificate.weight}" if certificate and args.weight else ""
        print(f"a valid {what} of size {len(answer)}{weight}")
        _show_certificate(certificate, sys.stdout)
    return 1 if count else 0


def _reduce(args: argparse.Namespace) -> None:
    graph = _graph(args)
    k = reduce(graph, args.rules, weight=args.weight)
    if args.output in ("-", _STANDARD_OUTPUT):
        k.graph.write(_STANDARD_OUTPUT, "edgelist")
    elif args.output:
        k.graph.write(args.output)
    removed = {rule: count for rule, _, count in k._rows if count}
    if args.json:
        kernel = {"kernel_n": k.graph.n, "kernel_m": k.graph.m, "offset": k.offset, "removed": removed}
        print(json.dumps({"n": graph.n, "m": graph.m, **kernel}), file=_summary_stream(args))
        return
    print(_counts(graph), file=_summary_stream(args))
    print(f"kernel: {k.graph.n} vertices, {k.graph.m} edges, offset {k.offset}", file=_summary_stream(args))
    for rule, count in removed.items():
        print(f"  {rule}: {count} removed", file=_summary_stream(args))


def _say(message: object) -> None:
    print("mincover:", printable(" ".join(for_command_line(message).splitlines())), file=sys.stderr)


def main(argv: list[str] | None = None) -> int:
    _system.print_in_utf8()
    args = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            args.warnings = caught
            status: int = args.run(args) or 0
        sys.stdout.flush()
    except OSError as error:
        if _system.is_broken_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
            return 0
        _say(f"{error.filename}: {error.strerror}" if error.filename else error)
        return BAD_INPUT
    except (ValueError, TypeError, MemoryError, ImportError) as error:
        _say(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    _show_warnings(caught)
    return status
