import bz2
import csv
import gzip
import io
import lzma
import zipfile

import networkx as nx
import pyarrow
import pytest

import mincover as mc


def zipped(data):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("README.txt", "About this graph")
        archive.writestr("graph.graphml" if data.startswith(b"<") else "graph.txt", data)
    return buffer.getvalue()


def zstd(data):
    return pyarrow.compress(data, "zstd", asbytes=True)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd, zipped])
@pytest.mark.parametrize("lines", [nx.generate_edgelist, nx.generate_graphml])
def test_packing_is_told_from_content_and_a_cut_is_an_error(pack, lines, tmp_path):
    data = pack("\n".join(lines(nx.karate_club_graph())).encode())
    (tmp_path / "whole").write_bytes(data)
    (tmp_path / "cut").write_bytes(data[: len(data) * 2 // 3])
    assert mc.read(tmp_path / "whole").m == 78
    with pytest.raises(ValueError, match="cut"):
        mc.read(tmp_path / "cut")


@pytest.mark.parametrize("ending", ["csv", "tsv.gz", "txt", "adjlist", "graphml", "gml", "gexf", "parquet"])
@pytest.mark.filterwarnings("ignore:.*different vertices")
def test_written_files_keep_their_labels(ending, tmp_path):
    graph = nx.Graph([("=cmd()", "Zoë, B"), ("Zoë, B", "007"), ("007", "7"), ("7", "<b>")])
    mc.Graph(graph).write(tmp_path / f"g.{ending}")
    (tmp_path / f"g.{ending}").rename(tmp_path / ("g.adjlist" if ending == "adjlist" else "unnamed"))
    assert nx.utils.graphs_equal(mc.read(next(tmp_path.iterdir())).to_networkx(), graph)


@pytest.mark.parametrize("ending", ["dimacs", "graph", "graphml"])
def test_written_files_keep_their_weights(ending, tmp_path):
    mc.Graph([(1, 2), (2, 3)], weights=[1, 5, 2]).write(tmp_path / f"g.{ending}")
    assert mc.solve(tmp_path / f"g.{ending}", weight=True).weight == 3


def test_a_written_csv_holds_no_formula(tmp_path):
    mc.Graph([("=1+1", "@x"), ("-a", "+b")]).write(tmp_path / "g.csv")
    cells = [cell for row in csv.reader((tmp_path / "g.csv").read_text().splitlines()[1:]) for cell in row]
    assert sorted(cells) == ["'+b", "'-a", "'=1+1", "'@x"]


def test_guesses_and_losses_are_warned_of(tmp_path):
    with pytest.warns(UserWarning, match='"007" and "7"'):
        assert mc.read(io.StringIO("007 1\n7 1\n")).n == 3
    with pytest.warns(UserWarning, match="look alike"):
        assert mc.read(io.StringIO("Ann Bo\nann Bo\n")).n == 3
    with pytest.warns(UserWarning, match="cannot hold their labels"):
        mc.Graph([("a", "b")]).write(tmp_path / "g.mtx")


def test_errors_of_the_system_keep_their_type(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        mc.solve(tmp_path / "absent")
    with pytest.raises(IsADirectoryError):
        mc.read(tmp_path)
    with pytest.raises(FileNotFoundError):
        mc.Graph([(1, 2)]).write(tmp_path / "absent" / "g.csv")
    assert not list(tmp_path.iterdir())


def manifest(folder):
    return list(csv.DictReader((folder / "manifest.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.filterwarnings("error", "ignore:.*DSJC.*both directions")
def test_every_real_file_has_the_manifests_size(real_graphs):
    for row in manifest(real_graphs):
        g = mc.read(real_graphs / row["file"])
        declared = 6100 if row["file"].endswith("ca-Erdos992.mtx") else int(row["vertices"])  # with isolated vertices
        assert (row["file"], g.n, g.m) == (row["file"], declared, int(row["edges"]))


def test_easy_real_graphs_are_proven_at_the_manifests_best(real_graphs):
    for row in manifest(real_graphs):
        if row["file"].startswith(("easy/", "formats/")) and row["best"]:
            r = mc.solve(real_graphs / row["file"], weight=row["problem"] == "weighted cover")
            assert (row["file"], r.weight, r.optimal) == (row["file"], int(row["best"]), True)


def test_lincom_proves_what_its_paper_proves(real_graphs):
    names = ["ca-CSphd", "ca-Erdos992", "ia-email-EU", "ia-reality", "ia-wiki-Talk", "soc-douban", "tech-internet-as"]
    for name in names:
        r = mc.solve(real_graphs / "easy" / f"{name}.mtx.gz", method="lincom")
        assert r.optimal and "bound_seconds" not in r.stats  # by its own rules, not by our bound
