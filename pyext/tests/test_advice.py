"""Every message that names an option is met here, and each option that it names is tried as it is worded.

A case has an input, some words of its message, and what each piece of advice leads to, in their order: the edges
of a graph that comes in silence, or the words of a further message. `choose` has the values that a message leaves open.
"""

import io
import re
import shlex
import warnings
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.sparse

import mincover as mc
from mincover._cli import main
from mincover._doubts import _as_call, flag

G = mc.Graph


@dataclass
class Further:
    words: str


@dataclass
class Case:
    data: object  # text has "/" between its lines
    words: str
    outcomes: list
    choose: dict = field(default_factory=dict)
    options: dict = field(default_factory=dict)
    call: object = None
    also: dict = field(default_factory=dict)  # what the words after the first option ask for

    def given(self):
        data = self.data.replace("/", "\n").encode() + b"\n" if isinstance(self.data, str) else self.data
        return io.BytesIO(data) if isinstance(data, bytes) else data

    def additions(self):
        return [self.also] + [{}] * (len(self.outcomes) - 1)

    def read(self, **options):
        call = self.call or (mc.read if isinstance(self.data, str | bytes) else G)
        return call(self.given(), **(self.options | options))

    def follow(self, advice, also):
        """Run the words of a message as Python, with `...` filled in."""

        def filled(call, *args, **options):
            return call(*args, **also, **{name: self.choose[name] if x is ... else x for name, x in options.items()})

        class Graph:
            from_edges = partial(filled, partial(G.from_edges, **self.options))
            from_matrix = partial(filled, partial(G.from_matrix, **self.options))

        names = {"Graph": Graph, "read": partial(filled, mc.read), "again": partial(filled, self.read)}
        names |= dict.fromkeys(("data", "table", "path"), self.given())
        return eval(advice if advice.startswith(("Graph.", "read(")) else f"again({advice})", names)


def outcome(read):
    """The graph, and the first error or warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = read()
        except ValueError as error:
            return None, error
    return graph, next((w.message for w in caught if w.category is UserWarning), None)


def edges(graph):
    def spelled(label):
        return ":".join(map(str, label)) if isinstance(label, tuple) else str(label)

    return {frozenset(map(spelled, edge)) for edge in graph.to_networkx().edges}


def pairs(expected):
    listed = [edge.split("-") for edge in expected.split()] if isinstance(expected, str) else expected
    return {frozenset(map(str, pair)) for pair in listed}


def words_of(case):
    return case.words


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def with_nodes(edges):
    return lambda nodes, **options: G(edges, nodes=nodes, **options)


def frame(text):
    return pd.read_csv(io.StringIO(text.replace("/", "\n")))


def ends(source, target):
    return {"source": source, "target": target}


def ring(n):
    return [(v, (v + 1) % n) for v in range(n)]


def lines(rows, between=","):
    return "/".join(between.join(map(str, row)) for row in rows)


def solved(edges, prefer, **options):
    mc.solve(graph := G(edges, **options), prefer=prefer)
    return graph


RANKS = frame("id,rank/a,1/b,2")
SCORED = {"score": "r", "above": 0.5}
PATH = scipy.sparse.csr_array(np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]))
WITH_ZERO = scipy.sparse.csr_array(([0.0, 2.0], ([0, 1], [1, 2])), shape=(3, 3))
COUNTED = [(row, u + 50, v + 50) for row, (u, v) in enumerate(ring(14))]
TIMED = [(1000 + 20 * row, u, v) for row, (u, v) in enumerate([(11, 12), (12, 13), (13, 11), (11, 14)])]
NUMBERED = [(u, v) for u in range(1, 9) for v in range(1, 6) if (u * v + u) % 4]
WIDE = [range(70_000), range(1, 70_001)]
points = partial(G.from_points, radius=1.5)

ALL_THE_INPUT = [
    Case("0,2,0/1,0,3/0,5,0", "may be an adjacency matrix", ["0-1 1-2", "0-2 1-0 0-5"]),
    Case("1,0,1,0/0,1,1,0/0,0,1,1", "mostly of zeros and ones", [
        "left:0-right:0 left:0-right:2 left:1-right:1 left:1-right:2 left:2-right:2 left:2-right:3", "1-0 0-0"]),
    Case("1 2 3 4/2 3 4 5", "may be the sources and the targets", ["1-2 2-3 3-4 4-5", "1-2 2-3"]),
    Case("1 2 3 4 5 6/2 3 4 5 6 7/9 9 9 9 9 9", "transpose the table", ["1-2 2-3 9-9"]),
    Case("from,to,to/a,b,c/d,e,f", "more than one column is named", ["a-c d-f", "a-b d-e"], ends(0, 2)),
    Case(lines(COUNTED), "counts the rows", [[row[1:] for row in COUNTED], [row[:2] for row in COUNTED]]),
    Case("0,7,8/1,8,9/2,9,1/3,1,7", "may number the rows", ["7-8 8-9 9-1 1-7", "0-7 1-8 2-9 3-1"]),
    Case(lines(TIMED, " "), "as times do", [[row[1:] for row in TIMED], [row[:2] for row in TIMED]]),
    Case("ann,bo,cy/bo,cy,di/cy,di,ann/di,ann,bo", "holds vertices too", [
        "ann-bo ann-cy bo-cy bo-di cy-di di-ann", "ann-bo bo-cy cy-di di-ann"]),
    Case("lender,debtor,shade/a,b,red/b,c,blue/a,c,pink", "holds labels too",
         ["a-b b-c a-c", "a-b b-c a-c"], ends("lender", "debtor"), {"header": True}),
    Case("lender,debtor,witness/a,b,c/b,c,a/c,a,d", "are the endpoints?", ["a-c b-a c-d"], ends("lender", "witness"),
         {"header": True}),
    Case("%%MatrixMarket matrix coordinate real general/3 3 2/2 1 0/3 2 5", "read as edges", ["2-3", "1-2 2-3"]),
    Case(WITH_ZERO, "which are no edges", ["0-1 1-2", "1-2"], {"below": 9}, call=G.from_matrix),
    Case(frame("rank,cost/2,1.5/0,9.5/1,2.5"), "not in their order", ["0-1 1-2", "0-1 1-2"], call=with_nodes(PATH)),
    Case(frame("who,boss/a,b/b,c/c,a"), "holds every vertex too", ["a-b b-c", "a-b b-c"],
         call=with_nodes([("a", "b"), ("b", "c")])),
    Case(frame("p,q/0.5,1.5/0.5,2.5"), "which of the columns holds the labels", [Further("the nodes lack")],
         {"node_id": "q"}, call=with_nodes([("a", "b")])),
    Case(frame("id,nick/1,2/3,1"), "the nodes lack", ["1-2"], {"node_id": "nick"}, call=with_nodes([(1, 2)])),
    Case(frame("x,y,year/0,0,2001/1,0,2009"), "without 'year'", ["0-1"], {"coordinates": ["x", "y"]}, call=points),
    Case(frame("p,q,year/0,0,2001/1,0,2009"), "like every column", ["0-1"], {"coordinates": ["p", "q"]}, call=points),
    Case("p,q/0,1 m/1,2 m", "holds no plain numbers", ["0-1"], {"coordinates": ["p"]}, {"labels": False}, points),
    Case("p,q,r/0,0,5/1,0,9", "place the points?", ["0-1"], {"coordinates": ["p", "q"]}, call=points),
    Case("lat,lon/50.1,8.1/50.2,8.1", "look like degrees", ["", "0-1"], call=points),
    Case("p,q/50.1,8.1/50.1,8.11", "names do not say so", ["0-1"], {"coordinates": ["p", "q"]},
         {"metric": "haversine"}, points),
    Case(frame("p,q,r/50.1,8.1,3.5/50.1,8.11,2.5"), "takes two columns", ["0-1"], {"coordinates": ["p", "q"]},
         {"metric": "haversine"}, points),
    Case(frame("g/SRID=3857;POINT (0 0)/SRID=3857;POINT (1 0)"), "are projected", ["0-1"], {},
         {"metric": "haversine"}, points),
]  # fmt: skip

ATOMS = [
    Case("1,2/2,3/3,4/4,x", "is not an integer", ["1-2 2-3 3-4 4-x"]),
    Case("1,2/2,3/3,4/4,NA", "is not an integer", ["1-2 2-3 3-4", "1-2 2-3 3-4 4-NA"]),
    Case("a => b/c ~> d/e => f", "a piece of some notation", [[("a", "=>"), ("c", "~>"), ("e", "=>")]]),
    Case("Ann Lee Bo Ek/Bo Ek Ann Lee", "the same pairs", ["Ann-Lee Ann-Bo Ann-Ek Bo-Ek Bo-Lee"], {},
         {"format": "adjlist"}),
    Case("user,rating/a,1/b,2", "named like a measurement", ["a-1 b-2", "a-1 b-2"], ends(0, 1)),
    Case("start,end,who,whom/1990,1995,7,8/1991,1999,9,6", "begins and ends", ["7-8 9-6", "1990-1995 1991-1999"],
         ends("who", "whom")),
    Case("0.5,1.5,3/2.5,3.5,4/0.5,4.5,7/6.5,3.5,8", "hold real numbers", [
        "0.5-3 2.5-4 0.5-7 6.5-8", "0.5-1.5 2.5-3.5 0.5-4.5 6.5-3.5"], ends(0, 2)),
    Case("source,target/a,b;c/b,a;c/c,a", "looks like several things", ["a-b;c b-a;c c-a"]),
    Case("a b c,x/b c d,y/c a e,z", "looks like a row", [
        "a-b b-c c-a", [("a b c", "x"), ("b c d", "y"), ("c a e", "z")]], {"delimiter": " "}, {"header": False}),
    Case("source,target/1.31507E+11,1.31508E+11", "a rounded number", ["1.31507E+11-1.31508E+11"]),
    Case("source,target/ann,bo/bo,NA", "may stand for any name", ["ann-bo", "ann-bo bo-NA"]),
    Case(np.array([[0, 1], [1, 2], [2, -1]]), "may stand for any name", ["0-1 1-2", [(0, 1), (1, 2), (2, -1)]]),
    Case(frame("ann,bo/bo,cy/cy,ann"), "names look like labels", ["bo-cy cy-ann"]),
    Case("source,target/Ann,bo/bo,ann", "look alike", ["Ann-bo bo-ann"]),
    Case(pd.DataFrame({"source": [1, "2"], "target": [2, 3]}), "and the number", ["1-2 2-3"]),
    Case([("a ", "b"), ("b", "a")], "look alike", [[("a ", "b"), ("b", "a")]], {"nodes": ["a", "a ", "b"]}),
]  # fmt: skip

ONE_KIND = [
    Case("FID1,IID1,FID2,IID2,r/f,1,g,1,0.9/f,2,g,3,0.9", "occurs in more than one", ["f:1-g:1 f:2-g:3"], {}, SCORED),
    Case("userId,movieId/1,2/2,2/2,3", "number different things", [
        "userId:1-movieId:2 userId:2-movieId:2 userId:2-movieId:3", "1-2 2-2 2-3"]),
    Case(lines(NUMBERED), "number different things", [[(f"left:{u}", f"right:{v}") for u, v in NUMBERED], NUMBERED]),
    Case(",p,q,r/a,1,0,0/b,0,1,1", "as in a crosstab", [
        "left:a-right:p left:b-right:q left:b-right:r", "a-p b-q b-r", "a-1 b-0"], ends(0, 1)),
    Case(np.array([[1, 0, 0, 0, 0, 1], *(np.eye(6, dtype=int) + np.eye(6, k=-1, dtype=int))[1:]]), "of incidence", [
        [(f"left:{v}", f"right:{e}") for e in range(6) for v in (e, (e + 1) % 6)], Further("pair with themselves")]),
    Case(scipy.sparse.csr_array(np.array([[1, 0, 1], [0, 1, 0]])), "must be square", [
        "left:0-right:0 left:0-right:2 left:1-right:1"]),
]  # fmt: skip

LIKELY_GRAPH = [
    Case("a~b/b~c", "there is no edge", ["a-b b-c", ""], {"delimiter": "~"}, {"format": "adjlist"}),
    Case("a,b,r/x,x,0.9/y,y,0.9", "equal in every row", ["", ""], ends("b", "a"), SCORED),
    Case("source,target,p,q/a,,x,y/,b,y,z", "no row has both", ["x-y y-z", ""], ends("p", "q"), {"missing": "ignore"}),
    Case("source,target/a,a/b,b/a,b", "pair with themselves", ["a-b", "a-a b-b a-b"]),
    Case("1 2 0.5 0.7/1 2 0.6 0.8/2 1 0.7 0.9/1 2 0.8 0.5/2 1 0.8 0.5", "only 2 vertices", [
        "0.5-0.7 0.6-0.8 0.7-0.9 0.8-0.5", "1-2"], ends(2, 3)),
    Case("0,2,3,4/2,0,5,6/3,5,0,7/4,6,7,0", "every pair is an edge", [
        "1-3 2-3", "0-1 0-2", "0-1 0-2 0-3 1-2 1-3 2-3"], {"above": 5.5, "below": 3.5}),
    Case("source,target,r/a,a,1/a,b,0.2/b,a,0.2/b,b,1", "a row for every pair", [
        "", Further("pair with themselves")], {"score": "r"}, also={"above": 0.5}),
    Case("id,name/1,ann/2,bo/3,cy", "a table of nodes?", ["1-ann 2-bo 3-cy"]),
    Case("Ann Lee bo/Ann Lee cy/Ann Lee di/Eve Ng fay/Eve Ng gus/Eve Ng hal", "always go together", [
        "Ann-bo Ann-cy Ann-di Eve-fay Eve-gus Eve-hal", "Ann-Lee Eve-Ng"], ends(0, 2)),
]  # fmt: skip

BYTES_AND_LAYOUTS = [
    Case(b"source,target\n\xe4,b\n", "it is not UTF-8", ["д-b"], {"encoding": "cp1251"}),
    Case(b"source,target\n\x81,b\n", "some bytes of the label", ["Ѓ-b"], {"encoding": "cp1251"}, {"encoding": "gbk"}),
    Case(b'[["\xe4", "b"]]', "is read as Windows-1252", ["д-b"], {"encoding": "cp1251"}),
    Case('a,b,r/x,y,"1,200"/y,z,3', "the number", ["x-y y-z", "y-z"], {}, {"score": "r", "above": 2}),
    Case('source,target/"a,b/c,d', "never closed", ['"a-b c-d']),
    Case('source,target,note/a,b,"x/c,d,y"', "a quote joins", ["a-b c-d", "a-b"]),
    Case("My friends/and foes/1,2/2,3", "skipped as a title", ["1-2 2-3"]),
    Case("a,b,r/x,y,0,9/x,z,0,7", "the rows have 4 fields", [Further("there is no column")], {"delimiter": ";"},
         SCORED),
    Case("sample/ann/bo", "but may be a", ["ann-bo", "ann-bo"], call=with_nodes([("ann", "bo")])),
    Case("node1,node2/node2,node3", "looks like an edge", ["node2-node3", "node1-node2 node2-node3"]),
    Case("p,q/a,b,7/a,c,8", "one field more", ["b-7 c-8"], ends(1, 2), ends("p", "q")),
    Case("wer,wen/a,b/b,c/c,a", "a header or an edge?", ["a-b b-c c-a", "wer-wen a-b b-c c-a"]),
    Case("3 3/1 2/2 3/3 1", "may count the vertices", ["1-2 2-3 3-1", "3-3 1-2 2-3 3-1"]),
    Case("9 9/1 2/2 3", "does not count", ["1-2 2-3", "9-9 1-2 2-3"], {}, {"header": "counts"}),
    Case("5 4 /1 2 9/2 3 9/3 4 9/4 1 9", "is read as the counts", ["1-2 2-3 3-4 4-1", Further("this row has")]),
    Case("1 2/2 3 4 5/3 4", "this row has", ["1-2 2-3 3-4", "1-2 2-3 2-4 2-5 3-4"]),
    Case("1 2/2 3/4/3 1", "an endpoint is missing", ["1-2 2-3 3-1", "1-2 2-3 3-1"]),
    Case("source,target/a,b/c,", "an endpoint is missing", ["a-b"]),
    Case([("a", "b"), ("c", None)], "is no label", ["a-b"]),
    Case("a,b,r/x,y,0.9/y,z,", "is missing", ["x-y"], {}, SCORED),
    Case(lines(WIDE, " "), "the row has more than", [
        list(zip(*WIDE, strict=True)), [(row[0], v) for row in WIDE for v in row[1:]], "0-1 1-2"]),
    Case("# nothing", "holds no edges", [""]),
    Case("0,1,0/1,0,1/0,1", "must be square or a triangle", ["0-1"], {}, {"format": "matrix"}),
    Case("0,1,0/1,0,1/0,x,0", "of the matrix is not a number", [Further("not an integer")], {}, {"format": "matrix"}),
    Case("0,1,0,1/1,0,1,0", "but has 2 rows", [
        "0-1", "left:0-right:1 left:0-right:3 left:1-right:0 left:1-right:2"], {}, {"format": "matrix"}),
    Case("a,b,r/x,y,0.9/y,z,0.1", "of the matrix is not a number", ["x-y"], {"score": "r"}, {"above": 0.5},
         G.from_matrix, {"above": 0.5}),
    Case("0.9/0.1 0.8/0.2 0.3 0.7", "the slanted edge", ["1-2", "0-1 1-2 2-3 1-3"], {}, {"above": 0.25}, G.from_matrix),
    Case("0,1,0/0,1,0,1/1,0,1,0,1", "its shortest row", [Further("neither works")], {"score": 2}, {"above": 0.5},
         G.from_matrix),
    Case("a 1/b 0.9 1/c 0.1 0.2 1", "labels for", ["a-b"], {"diagonal": True}, {"above": 0.5, "diagonal": False},
         G.from_matrix),
    Case("1/0.9 1/0.1 0.2 1", "to name the 4 rows", ["a-b"], {"diagonal": True},
         {"above": 0.5, "diagonal": False, "nodes": [*"abc"]}, G.from_matrix),
    Case("2 1/2 1/1 2/1 2", "has no further row", ["1-2"], {}, {"format": "metis"}),
    Case("4 3/2 3 4/1/1/2", "lists each edge at both ends", [Further("an endpoint is missing"), "1-2 1-3 1-4 2-4"]),
    Case('*Vertices 2/1 "a"/2 "a"/*Edges/1 2', "share a name", ["1-2"]),
    Case(f"p edge 100 200/{lines([('e', u + 1, v + 1) for u, v in ring(100)], ' ')}", "exactly twice", [
        [(u + 1, v + 1) for u, v in ring(100)]]),
    Case("nodedef> x/a b/b a", "in the format GDF", ["a-b nodedef>-x"]),
    Case(workbook(p=[("source", "target"), (1, 2)], q=[("source", "target"), (3, 4)]), "which of the sheets", ["3-4"],
         {"sheet": "q"}),
]  # fmt: skip

OPTIONS = [
    Case("p,q/a,b", "there is no column", ["a-b"], {"source": "p"}, ends("x", "q") | {"header": True}),
    Case(frame("p,q,r/a,b,c"), "the source has 2 columns", ["a-c"], ends("p", "r"), ends(["p", "q"], "r"),
         G.from_edges),
    Case("p,p,q/a,b,c", "more than one column is named", ["b-c"], {"source": 1}, ends("p", "q")),
    Case("p,q/a,b", "the other is not", ["a-b"], ends("p", "q"), {"source": "p"}),
    Case(pd.DataFrame(np.eye(4, k=1, dtype=int)), "looks like a matrix", ["0-1 1-2 2-3", "0-1 0-0"], ends(0, 1),
         call=G.from_edges),
    Case("a,b,r/x,y,-0.9", "no score is both", ["x-y"], {}, SCORED | {"below": -0.5}, also={"below": None}),
    Case(-PATH, "are for a threshold", ["0-1 1-2", ""], {"above": 0.5, "below": -2}, {"absolute": True}, G.from_matrix),
    Case([("a", "b")], "and there is none", ["a-b"], {"nodes": frame("p/a/b")}, {"node_id": "p"}),
    Case([("a", "b")], "an answer is a list", ["a-b"], {"nodes": RANKS}, {"prefer": RANKS}, solved, {"prefer": "rank"}),
    Case([("a", "b")], "has no node attribute", ["a-b"], {"nodes": frame("id,fee/a,1/b,2")}, {"weights": "fee"}),
]  # fmt: skip

CASES = ALL_THE_INPUT + ATOMS + ONE_KIND + LIKELY_GRAPH + BYTES_AND_LAYOUTS + OPTIONS


@pytest.mark.parametrize("case", CASES, ids=words_of)
def test_advice_gives_its_graph_or_a_further_message(case):
    _, message = outcome(case.read)
    assert case.words in str(message)
    advice = [_as_call(way, message.doubt.in_memory) for way in message.doubt.ways]
    assert all(words in str(message) for words in advice) and len(advice) == len(case.outcomes), message
    for words, expected, also in zip(advice, case.outcomes, case.additions(), strict=True):
        graph, further = outcome(partial(case.follow, words, also))
        if isinstance(expected, Further):
            assert further is not None and expected.words in str(further) != str(message), (words, further)
        else:
            assert further is None and edges(graph) == pairs(expected), (words, further)


def test_no_message_of_the_library_with_advice_lacks_a_case(root):
    sources = [path.read_text() for path in root.glob("internal/read/*/*.go") if not path.stem.endswith("_test")]
    if not sources:
        pytest.skip("the Go sources are not here")
    statements = re.sub(r"([.+,])\n", r"\1", "".join(sources)).splitlines()
    with_advice = [line for line in statements if re.search(r"\.Or\(|Warning\(|aboutColumns\(|notSquare\(", line)]
    causes = re.findall(r'(?:Warning|Refusal|Errorf|aboutColumns|notSquare)\([^"]*"([^"]+)"', "\n".join(with_advice))
    met = " ".join(str(outcome(case.read)[1]) for case in CASES)
    causes = [cause for cause in causes if not cause.endswith("; %s")]  # which name no option
    assert len(causes) > 50
    assert [cause for cause in causes if max(re.split(r"%[^a-z]*[a-z]", cause), key=len) not in met] == []


@pytest.mark.parametrize(
    "case", [case for case in CASES if isinstance(case.data, str) and not case.options and not case.call], ids=words_of
)
def test_the_flags_of_a_message_do_what_its_keywords_do(case, tmp_path, capsys):
    (file := tmp_path / "table").write_bytes(case.given().read())
    for way, expected, also in zip(outcome(case.read)[1].doubt.ways, case.outcomes, case.additions(), strict=True):
        settings = {name: case.choose[name] if value is None else value for name, value in way.settings()} | also
        flags = shlex.split(" ".join(flag(name, value) for name, value in settings.items()))
        status, shown = main(["describe", str(file), *flags]), capsys.readouterr()
        if isinstance(expected, Further):
            assert expected.words in shown.err, flags
        else:
            assert (status, shown.err) == (0, ""), flags
            assert f"{len({pair for pair in pairs(expected) if len(pair) == 2})} edge" in shown.out, flags
