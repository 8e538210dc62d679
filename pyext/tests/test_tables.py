"""Tables in each of their roles: what they must be read as, or what must be said of them."""

import copy
import gzip
import io
import json
import pickle
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mincover as mc
from mincover._cli import main

polars, pyarrow, openpyxl = (pytest.importorskip(name) for name in ("polars", "pyarrow", "openpyxl"))
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FAR = "--radius 10 --metric haversine"
KIN = "--score KINSHIP --above 0.1"
FILES = {
    "path.csv": "from,to\nida,jo\njo,kim\n",
    "two.csv": "from,to\nida,jo\nkim,lu\n",
    "ints.csv": "from,to\n5,6\n7,8\n",
    "padded.csv": "from,to\n01,02\n",
    "cyrillic.csv": "from,to\nЮля,Ян\n".encode("cp1251"),
    "formula.csv": 'from,to\n"k;=1+1",a\n"k;=1+1",b\n=2+2,c\n=2+2,d\n',
    "stray.tsv": 'from\tto\tnote\np\tq\t"so\nq\tr\t9" nail\nr\ts\tok\n',
    "barred.txt": "db|1 db|2\ndb|2 db|3\n",
    "hits.tsv": "p\tp\np\tq\nq\tq\nr\tr\n",
    "blast.tsv": "# BLASTN\n# Fields: query id, subject id, % identity, evalue\n# 3 hits found\n"
    "p\tp\t100\t0.0\np\tq\t97.5\t1e-30\np\tr\t99\t0.2\n# done\n",
    "twice.tsv": "q\tq\tp\tp\t0.3\nr\tr\tp\tp\t0.0\nr\tr\tq\tq\t0.3\n",
    "spaced.csv": 'u, v, s\n"Ida B", "Jo C", 1\n"Jo C", "Kim D", 1\n',
    "infinite.txt": "p q inf\nq r 0.5\n",
    "absent.txt": "p q NA\nq r 0.5\n",
    "floats.csv": "4,5.0,1\n5,6.0,1\n6,4.0,1\n",
    "r.txt": '"one" "two" "s"\n"1" "p" "q" 0.5\n"2" "q" "r" NA\n',
    "ani.tsv": "Ref_file\tQuery_file\tANI\tRef_name\tQuery_name\np\tq\t99\tP\tQ\np\tr\t80\tP\tR\nq\tr\t99\tQ\tR\n",
    "kin.zst": pyarrow.compress(b"#FID1\tIID1\tFID2\tIID2\tKINSHIP\nF\tq\tG\tp\t0.3\n", "zstd", asbytes=True),
    "family.txt": "FID1 IID1 FID2 IID2 KINSHIP\nF 1 G 1 0.3\nG 1 H 1 0.3\n",
    "sample.tsv": "#IID1\tSID1\tIID2\tSID2\tKINSHIP\np\t1\tp\t2\t0.5\n",
    "dots.txt": " BP_A SNP_A BP_B SNP_B R2 \n 1 . 2 x 0.9 \n 2 x 3 . 0.9 \n",
    "nameless.csv": "u,v,s\n.,x,1\nx,y,1\n",
    "people.fam": "G p 0 0 1 -9\nF q 0 0 2 -9\nH r 0 0 1 -9\n",
    "lower.txt": "0.3\n0\t0.3\n",
    "diagonal.txt": "1\n0.3 1\n0 0.3 1\n",
    "upper.txt": "0.3 0\n0.3\n",
    "lower.phy": "3\np\nq\t0.3\nr\t0\t0.3\n",
    "square.phy": "  3\n7 1 0.3 0\n8 0.3 1 0.3\n9 0 0.3 1\n",
    "cor.txt": '"p" "q" "r"\n"p" 1 -0.9 0\n"q" -0.9 1 0.9\n"r" 0 0.9 1\n',
    "trailing.csv": ",p,q,r,\np,1,0.3,0,\nq,0.3,1,0.3,\nr,0,0.3,1,\n",
    "species.csv": "gbifID,decimalLongitude,decimalLatitude\na,5,60\nb,5.15,60\nc,5.3,60\n",
    "voles.csv": "SPEC,LAT,LONG\nv,60,5\nv,60,5.15\nv,60,5.3\n",
    "unnamed.csv": "first,second\n60,5\n60,5.15\n",
    "sites.csv": "POINT_X,POINT_Y,plot,year\n0,0,7,1990\n9,0,8,2000\n18,0,9,2010\n",
    "ingrid.txt": "Ingrid\nAsa\nEli\nida\njo\nkim\n",
    "titled.txt": "# staff\nida\njo\nkim\n",
    "headed.txt": "Patient\nida\njo\nkim\n",
    "list.gz": gzip.compress(b"lu\nida\njo\nkim\n"),
    "ids.csv.gz": gzip.compress(b"id\n01\n02\n03\n"),
    "names.txt": "Юля\nЯн\nЭля\n".encode("cp1251"),
    "german.csv": "Kosten 2025\nid;fee\nida;0,5\njo;1.100\nkim;900\n",
    "repeated.csv": "id,fee,fee\nida,1,2\njo,1,2\nkim,1,2\n",
    "unknown.csv": "id,fee\nida,1\njo,2\nkim,NA\n",
    "gephi.csv": "Id,Weight\nida,1\njo,3\nkim,1\n",
    "quality.csv": "completeness,bin\n1,ida\n3,jo\n1,kim\n",
    "cases.csv": "id,ill\nida,FALSE\njo,TRUE\nkim,FALSE\nlu,TRUE\n",
    "marked.csv": ",node,selected\n0,ida,False\n1,jo,True\n2,kim,False\n3,lu,True\n",
    "kept.json": '["jo", "lu"]',
    "kept.txt": "6.0\n8.0\n",
    "kept.vc": "s vc 4 2\n2\n4\n",
    "open.txt": '"ida\n' + "someone\n" * 20_000,
    "deep.json": "[" * 100_000,
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command among FILES. Returns its status, its output, and all that it says but the reading."""
    monkeypatch.chdir(tmp_path)

    def call(command):
        for name in set(shlex.split(command)) & set(FILES):
            Path(name).write_bytes(FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode())
        status, (out, err) = main(shlex.split(command)), capsys.readouterr()
        return status, out, [line for line in err.splitlines() if not line.startswith("mincover: read as: ")]

    return call


@pytest.mark.parametrize(
    ("arguments", "kept"),
    [
        ("barred.txt", "db|1 db|3"),
        ("hits.tsv --loops ignore --nodes people.fam --weight 4", "q r"),
        ("blast.tsv --score 2 --above 90", "q r"),
        ("blast.tsv --score '% identity' --above 90 --score evalue --below 1e-5 --nodes people.fam --weight 4", "q r"),
        ("blast.tsv --score 2,3 --above 98, --below ,1 --problem clique", "p r"),
        ("twice.tsv --score 4 --above 0.1", "p r"),
        ("spaced.csv --score s --above 0", "'Ida B' 'Kim D'"),
        ("infinite.txt --score 2 --above 0.1", "p r"),
        ("floats.csv --score 2 --above 0 --problem clique", "4 5 6"),
        ("r.txt --score s --above 0.1 --missing ignore --problem clique", "p q"),
        ("ani.tsv --score ANI --above 95", "p r"),
        (f"kin.zst {KIN} --nodes people.fam --weight 4", "q r"),
        (f"family.txt {KIN} --source FID1,IID1 --target FID2,IID2", "\"['F', 1]\" \"['H', 1]\""),
        ("lower.txt --above 0.1", "0 2"),
        ("lower.txt --above 0.1 --nodes people.fam", "p r"),
        ("diagonal.txt --above 0.1", "0 2"),
        ("upper.txt --above 0.1", "0 2"),
        ("lower.phy --above 0.1", "p r"),
        ("square.phy --above 0.1", "7 9"),
        ("cor.txt --above 0.8 --absolute", "p r"),
        ("trailing.csv --above 0.1", "p r"),
        (f"species.csv {FAR}", "a c"),
        (f"voles.csv {FAR}", "0 2"),
        ("sites.csv --radius 10 --label plot", "7 9"),
        ("sites.csv --radius 10 --label plot --weight year --problem clique", "8 9"),
        ("path.csv --nodes ingrid.txt", "Ingrid Asa Eli ida kim"),
        ("path.csv --nodes titled.txt", "ida kim"),
        ("path.csv --nodes headed.txt", "ida kim"),
        ("path.csv --nodes headed.txt --node-option header=false", "Patient ida kim"),
        ("path.csv --nodes list.gz", "lu ida kim"),
        ("padded.csv --nodes ids.csv.gz --problem clique", "01 02"),
        ("cyrillic.csv --nodes names.txt --encoding cp1251 --problem clique", "Юля Ян"),
        ("path.csv --nodes german.csv --weight fee", "jo"),
        ("path.csv --nodes gephi.csv --weighted", "jo"),
        ("path.csv --nodes quality.csv --weight completeness", "jo"),
        ("two.csv --nodes cases.csv --prefer ill", "jo lu"),
        ("two.csv --prefer marked.csv", "jo lu"),
        ("two.csv --prefer kept.json", "jo lu"),
        ("ints.csv --prefer kept.txt", "6 8"),
    ],
)
def test_a_table_gives_its_answer_in_silence_and_its_flags_give_it_again(run, arguments, kept):
    status, out, said = run(f"solve --problem independent-set --json {arguments}")
    answer = json.loads(out)
    assert (status, said, [str(v) for v in answer["nodes"]]) == (0, [], shlex.split(kept))
    status, out, said = run(f"describe --json {arguments.split()[0]} {answer['reading_flags']}")
    assert (status, said, json.loads(out)["n"], json.loads(out)["m"]) == (0, [], answer["n"], answer["m"])


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("hits.tsv", 0, "3 of the 3 items pair with themselves|--loops ignore"),
        ("absent.txt --score 2 --above 0", 2, "absent.txt, line 1|'NA', is missing|--missing ignore"),
        (f"family.txt {KIN}", 0, "'1' occurs in more than one family|--source FID1,IID1 --target FID2,IID2"),
        (f"sample.tsv {KIN}", 0, "'p' occurs|--source IID1,SID1"),
        ("dots.txt --score R2 --above 0", 0, "'.' occurs in more than one place|--source BP_A,SNP_A"),
        ("nameless.csv --score s --above 0", 0, "'.' is read as the label|--labels text"),
        ("species.csv --radius 10", 0, "look like degrees|--metric haversine"),
        (f"unnamed.csv {FAR}", 0, "'first' is read as the latitude|--coordinates"),
        ("diagonal.txt --above 0.1 --diagonal false --nodes people.fam", 2, "3 nodes|4 rows|--diagonal"),
        ("ani.tsv --above 95", 2, "ani.tsv, line 2|--score"),
        ("path.csv --nodes repeated.csv --weight fee", 2, "more than one column|fee.1"),
        ("path.csv --nodes unknown.csv --weight fee", 2, "'kim' is 'NA'"),
        ("two.csv --nodes quality.csv", 2, "'lu', which the nodes lack|'bin'|--node-id"),
        ("two.csv --prefer kept.vc", 0, "kept.vc lists vertices by their positions"),
        ("ints.csv --prefer kept.json", 0, "none of its labels is a vertex"),
        ("path.csv --prefer quality.csv", 2, "an answer is a list of vertices|--nodes"),
        ("path.csv --nodes open.txt", 2, "open.txt, line 1: a quote is never closed|--node-option quote="),
        ("path.csv --initial open.txt", 2, "open.txt, line 1: a quote is never closed"),
        ("path.csv --prefer deep.json", 2, "deep.json|nested too deeply"),
        ("path.csv --output a.ods", 2, "not written as .ods"),
        ("path.csv --zeros ignore", 0, "--zeros does not apply"),
        ("path.csv --metric haversine", 0, "--metric does not apply"),
        ("path.csv --sheet one", 2, "--sheet does not apply"),
        ("path.csv --node-id id", 2, "is for a table of nodes|--nodes"),
        ("path.csv --absolute", 2, "score names a column"),
        (f"species.csv {FAR} --source 1 --source 2", 0, "--source does not apply to points"),
        ("lower.txt --above 0.1 --missing ignore", 2, "--missing does not apply to a matrix"),
    ],
)
def test_a_doubt_is_one_line_with_its_cause_its_place_and_its_flag(run, arguments, status, words):
    found, _, (line,) = run(f"solve {arguments}")
    assert found == status and [word for word in words.split("|") if word not in line] == []


def test_describe_shows_the_reading_the_counts_and_the_first_edges(run):
    _, out, _ = run("describe stray.tsv")
    assert "Tab-separated, header in line 1. Endpoints from and to." in out
    assert "4 vertices, 3 edges" in out and "'p' - 'q'" in out
    assert "3 vertices, 1 edges, 3 loops" in run("solve hits.tsv")[1]


@pytest.mark.parametrize("ending", ["csv", "txt", "tsv", "json", "vc", "xlsx", "parquet", "csv.gz"])
@pytest.mark.parametrize("problem", ["cover", "independent-set", "clique"])
@pytest.mark.parametrize("graph", ["formula.csv", "ints.csv", f"family.txt {KIN} --source 0,1 --target 2,3"])
def test_every_answer_that_is_written_is_read_back(run, graph, problem, ending):
    size = json.loads(run(f"solve {graph} --problem {problem} --output a.{ending} --json")[1])["size"]
    assert run(f"check {graph} a.{ending} --problem {problem}")[:2] == (
        0,
        f"a valid {problem.replace('-', ' ')} of size {size}\n",
    )


@pytest.mark.parametrize(("problem", "fault"), [("independent-set", "('ida', 'jo')"), ("clique", "('ida', 'kim')")])
def test_check_names_what_is_wrong_with_a_set(run, problem, fault):
    status, out, _ = run(f"check path.csv titled.txt --problem {problem}")
    assert status == 1 and fault in out


def test_no_spreadsheet_runs_a_label_of_an_answer(run):
    run("solve formula.csv --output a.csv")
    run("solve formula.csv --output a.xlsx")
    assert Path("a.csv").read_text() == 'node\n"k;=1+1"\n\'=2+2\n'
    cells = openpyxl.load_workbook("a.xlsx").active["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [("node", "s"), ("k;=1+1", "s"), ("=2+2", "s")]
    assert mc.Graph([("k;=1+1", "=2+2")], nodes="a.csv").n == 2


def test_a_short_flag_keeps_its_meaning(run):
    assert run("solve path.csv --node gephi.csv --weigh --ab 0 --sc 9")[2][0].endswith("Use --score ...")


def test_a_reading_states_every_choice_and_counts_what_it_leaves_out():
    text = "Title of it\nu;v;r;p\na;b;-0,9;0,01\nb;a;-0,9;0,01\na;a;1;0\nb;c;0,9;0,5\nc;d;;0\n"
    g = mc.read(
        io.StringIO(text), score=["r", "p"], above=[0.8, None], below=[None, 0.05], absolute=True, missing="ignore"
    )
    assert (g.n, g.m, g.reading.left_out) == (4, 1, {"threshold": 1, "missing": 1, "loop": 1, "repeat": 1})
    assert {
        "delimiter": ";",
        "decimal": ",",
        "skip": 1,
        "header": True,
        "source": "u",
    }.items() <= g.reading.options.items()
    assert "where |r| > 0.8 and |p| < 0.05" in str(g.reading) and "&gt;" in g.reading._repr_html_()
    frame = pd.read_csv(io.StringIO(text), sep=";", decimal=",", skiprows=1)
    in_memory = {name: g.reading.options[name] for name in ("score", "above", "below", "absolute", "missing")}
    assert mc.Graph.from_edges(frame, **in_memory).reading.left_out == g.reading.left_out
    for again in pickle.loads(pickle.dumps(g)), copy.copy(g):
        assert (str(again.reading), again.reading.options) == (str(g.reading), g.reading.options)
    assert mc.Graph(nx.path_graph(3)).reading is mc.Graph([(1, 2)]).reading is None


def test_a_first_row_of_counts_can_be_stated():
    g = mc.read(io.StringIO("4 2\n0 1 7\n1 3 8\n"))
    assert (g.n, g.reading.options["header"]) == (4, "counts")
    assert mc.read(io.StringIO("4 3\n0 1\n0 2\n0 3\n"), header="counts").m == 3


@pytest.mark.parametrize("wrap", [lambda pairs: pairs, lambda pairs: nx.Graph(pairs.tolist()), pd.DataFrame])
def test_items_that_all_pair_with_themselves_are_told_of(wrap):
    pairs = wrap(np.argwhere(np.array([[1, 0.9, 0], [0.9, 1, 0], [0, 0, 1]]) > 0.8))
    for make in mc.Graph, mc.Graph.from_edges:
        with pytest.warns(UserWarning, match='pair with themselves.*loops="ignore"'):
            assert repr(make(pairs)) == "Graph(n=3, m=1, loops=3)"
        assert mc.independent_set(make(pairs, loops="ignore")).size == 2


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("spacing", [5.4, 0.1])
def test_a_distance_that_is_the_radius_but_for_rounding_is_within_it(dtype, spacing):
    lattice = (np.indices((15, 15)).reshape(2, -1).T * spacing + 30).astype(dtype)
    assert mc.Graph.from_points(lattice, spacing).m == 420
    assert mc.Graph.from_points(lattice, spacing * 0.998).m == 0


def test_rounding_is_not_allowed_for_where_there_is_none():
    assert mc.Graph.from_points([10**15, 10**15 + 1001], 1000.5).m == 0
    assert mc.Graph.from_points([0.5, 1.5 + 1e-9, 1e13 + 0.5], 1).m == 0


def test_frames_of_points_go_by_their_names():
    species = pd.read_csv(io.StringIO(FILES["species.csv"]))
    for frame in species, species.set_index("gbifID"), polars.from_pandas(species):
        assert list(mc.independent_set(mc.Graph.from_points(frame, 10, metric="haversine"))) == ["a", "c"]
    sites = pd.read_csv(io.StringIO(FILES["sites.csv"]), index_col="plot")
    with pytest.warns(UserWarning, match="without 'year'"):
        assert mc.Graph.from_points(sites, 10).m == 2
    assert mc.Graph.from_points(sites, 10, coordinates=["POINT_X", "year"], labels=False).labels.tolist() == [0, 1, 2]


def test_times_are_points_on_a_line():
    days = pd.DataFrame({"day": np.array(["2024-01-01", "2024-01-02", "2024-01-09"], "datetime64[s]")})
    assert mc.Graph.from_points(days, 86_400).m == 1


def test_columns_of_other_libraries_give_plain_labels():
    column = pyarrow.table({"x": ["a", "b", "c"]})["x"]
    assert mc.Graph([("a", "b")], nodes=column).labels.tolist() == ["a", "b", "c"]
    assert list(mc.solve([("a", "b")], include=column[:1])) == list(mc.solve([("a", "b")], prefer=column[:1])) == ["a"]
    features = polars.DataFrame({"p": [1.0, 2, 3], "q": [3.0, 2, 1], "r": [1.0, 5, 1]})
    assert list(mc.clique(mc.Graph.from_matrix(features.corr(), above=0.9, absolute=True))) == ["p", "q"]


@pytest.mark.parametrize("limit", [0.1, np.float64(0.1), np.float32(0.1)])
def test_a_threshold_is_rounded_as_its_scores_were(limit):
    scores = np.full((2, 2), 0.1, np.float32)
    pairs = pd.DataFrame({"u": [0], "v": [1], "s": scores[0, :1]})
    assert mc.Graph.from_matrix(scores, above=limit).m == mc.Graph.from_edges(pairs, score="s", above=limit).m == 0


def test_a_frame_of_ours_is_an_answer_and_a_table_of_nodes():
    matching = [(i, i + 1) for i in range(0, 20, 2)]
    first = mc.independent_set(matching, prefer={1, 2, 5, 6, 9, 10, 13, 14, 17, 18})
    assert set(mc.independent_set(matching, prefer=first.to_frame())) == set(first)
    assert set(mc.independent_set(mc.Graph(matching, nodes=first.to_frame()), prefer="selected")) == set(first)
    with pytest.warns(UserWarning, match="none of its labels is a vertex: it has '1'"):
        mc.solve(matching, prefer=["1"])


@pytest.mark.parametrize("kind", ["str", "object", "category", "polars", "arrow", "lists"])
@pytest.mark.parametrize("odd", ["", "Zoë, with a name that is long", "a\0b", "\ud800", 7, None])
def test_many_named_edges_give_what_a_few_would(kind, odd):
    names = np.array([f"user{v}" for v in range(999)] + [odd], object)
    ends = names[np.random.default_rng(0).integers(0, 1000, (70_000, 2))]
    columns = {"source": ends[:, 0].tolist(), "target": ends[:, 1].tolist()}
    if odd in ("\ud800", 7, "a\0b") and kind != "object":
        columns = {
            name: [str(v).encode(errors="replace").decode()[:1] if v == odd else v for v in c]
            for name, c in columns.items()
        }
    makers = {"polars": polars.DataFrame, "arrow": pyarrow.table, "lists": dict}
    table = (
        makers[kind](columns) if kind in makers else pd.DataFrame(columns, dtype=kind if kind != "str" else "string")
    )
    if odd is None:
        with pytest.raises(ValueError, match="is missing"):
            mc.Graph.from_edges(table)
        return
    found, wanted = mc.Graph.from_edges(table), mc.Graph(list(zip(*columns.values(), strict=True)))
    assert found.labels.tolist() == wanted.labels.tolist() and (found.to_scipy() != wanted.to_scipy()).nnz == 0


@pytest.mark.parametrize("ending", ["csv", "txt", "json", "xlsx"])
@pytest.mark.parametrize("edges", ['[[1, "a"], [1, "b"], ["c", 2.5], ["c", 3]]', '{"nodes": [1], "edges": []}'])
def test_mixed_labels_and_empty_answers_are_read_back(run, edges, ending):
    Path("g.json").write_text(edges)
    assert run(f"solve g.json --output a.{ending}")[0] == run(f"check g.json a.{ending}")[0] == 0


def test_rows_are_named_only_once():
    named = mc.Graph.from_matrix([[0, 1], [1, 0]], nodes=["a", "b"])
    with pytest.raises(ValueError, match="'a', which the nodes lack"):
        mc.Graph(named, nodes=["x", "y"])
    framed = mc.Graph.from_matrix(pd.DataFrame([[0, 1], [1, 0]]), labels=np.array(["a", "b"]))
    assert b"numpy" not in pickle.dumps(framed)


def test_a_stored_reading_opens():
    g = pickle.loads((Path(__file__).with_name("data") / "version-3-reading.pickle").read_bytes())
    assert (g.reading.options["score"], g.reading.left_out, "where r > 0" in str(g.reading)) == (
        "r",
        {"threshold": 1},
        True,
    )
