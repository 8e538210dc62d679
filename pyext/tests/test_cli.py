import ctypes
import json
import subprocess
import sys

import pytest

from mincover._cli import main

NOT_FOUND = ctypes.FormatError(2).strip().rstrip(".") if sys.platform == "win32" else "No such file"
PATH = "p td 5 4\n1 2\n2 3\n3 4\n4 5\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.gr").write_text(PATH)
    (tmp_path / "named.csv").write_text('from,to\na,=SUM(1)\nb,=SUM(1)\nc,"x, y"\nd,"x, y"\n')
    (tmp_path / "bad.gr").write_text("p td 2 1\n1 3\n")


def test_solve_reads_standard_input_and_prints_json():
    command = [sys.executable, "-m", "mincover", "solve", "-", "--json", "--problem", "independent-set"]
    out = json.loads(subprocess.run(command, input=PATH, capture_output=True, text=True, check=True).stdout)
    expected = {"n": 5, "m": 4, "size": 3, "weight": 3, "bound": 3, "optimal": True, "nodes": [1, 3, 5]}
    assert expected.items() <= out.items()


@pytest.mark.parametrize("graph", ["path.gr", "named.csv"])
@pytest.mark.parametrize("answer", ["x.vc", "x.csv", "x.json", "x.txt"])
def test_check_accepts_what_solve_writes(graph, answer, capsys):
    assert main(["solve", graph, "--output", answer, "--method", "kswap", "--option", "k_max=5"]) == 0
    assert main(["check", graph, answer]) == 0
    assert capsys.readouterr().out.endswith("a valid cover of size 2\n")


def test_the_written_formats(tmp_path):
    main(["solve", "path.gr", "--output", "x.vc"])
    main(["solve", "named.csv", "--output", "x.csv"])
    assert (tmp_path / "x.vc").read_text() == "s vc 5 2\n2\n4\n"
    assert (tmp_path / "x.csv").read_text() == 'node\n\'=SUM(1)\n"x, y"\n'


def test_solve_writes_representatives(tmp_path, capsys):
    (tmp_path / "pairs.csv").write_text("source,target,r\n=a,b,0.6\nb,c,0.9\n")
    solve = ["solve", "pairs.csv", "--score", "r", "--above", "0.5", "--below", "1", "--representatives", "x.csv"]
    assert main(solve) == 0
    assert (tmp_path / "x.csv").read_text() == "node,representative\n'=a,'=a\nb,c\nc,c\n"
    assert "--closest lowest for distances" in capsys.readouterr().err
    assert main([*solve, "--closest", "lowest"]) == 0
    assert (tmp_path / "x.csv").read_text() == "node,representative\n'=a,'=a\nb,'=a\nc,c\n"


def test_solve_and_check_write_the_same_certificate(tmp_path, capsys):
    assert main(["solve", "path.gr", "--output", "x.vc", "--certificate", "a"]) == 0
    assert capsys.readouterr().out.endswith("certificate: bound 2 (optimal), in a.opb and a.pbp\n")
    assert main(["check", "path.gr", "x.vc", "--certificate", "b", "--proof-time-limit", "inf", "--json"]) == 0
    expected = {"weight": 2, "bound": 2, "optimal": True, "proof_file": "b.pbp"}
    assert expected.items() <= json.loads(capsys.readouterr().out)["certificate"].items()
    assert (tmp_path / "a.pbp").read_bytes() == (tmp_path / "b.pbp").read_bytes()


def test_check_certifies_by_weight_and_only_what_is_valid(tmp_path, capsys):
    (tmp_path / "nodes.csv").write_text("node,cost\n1,1\n2,5\n3,1\n4,5\n5,1\n")
    check = ["check", "path.gr", "x", "--nodes", "nodes.csv", "--weight", "cost", "--certificate", "a"]
    (tmp_path / "x").write_text("2\n")
    assert main(check) == 1 and not list(tmp_path.glob("a.*"))
    (tmp_path / "x").write_text("2\n4\n")
    assert main(check) == 0
    assert "weight 10\ncertificate: bound 3 (gap 70.00%)" in capsys.readouterr().out


def test_solve_prints_its_answer_though_the_certificate_fails(tmp_path, capsys):
    (tmp_path / "a.pbp").mkdir()
    assert main(["solve", "path.gr", "--certificate", "a", "--json"]) == 2
    out, err = capsys.readouterr()
    assert json.loads(out)["nodes"] == [2, 4] and "a.pbp: " in err and not (tmp_path / "a.opb").exists()


def test_check_names_an_uncovered_edge(tmp_path, capsys):
    (tmp_path / "x").write_text("2\n")
    assert main(["check", "path.gr", "x"]) == 1
    assert "(3, 4)" in capsys.readouterr().out


def test_reduce(capsys):
    assert main(["reduce", "path.gr", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["offset"] == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "bad.gr"], "bad.gr, line 2: vertex 3 is out of range"),
        (["solve", "absent"], f"absent: {NOT_FOUND}"),
        (["solve", "path.gr", "--method", "best"], "unknown method"),
        (["solve", "path.gr", "--weighted"], "no vertex weights"),
        (["solve", "path.gr", "--seed", "x"], "--seed"),
        (["solve", "path.gr", "--problem", "clique", "--representatives", "x.csv"], "a clique has no representatives"),
        (["solve", "path.gr", "--representatives", "x.vc"], "not written as .vc"),
        (["solve", "path.gr", "--representatives", "-"], "need a file of their own"),
        (["solve", "path.gr", "--representatives", "x.csv", "--output", "./x.csv"], "need a file of their own"),
        (["solve", "path.gr", "--representatives", "absent/x.csv"], "no such folder"),
        (["solve", "path.gr", "--closest", "lowest"], "--closest is for --representatives"),
        (["solve", "path.gr", "--problem", "clique", "--certificate", "a"], "not for --problem clique"),
        (["solve", "path.gr", "--certificate", "absent/a"], "no such folder"),
        (["solve", "path.gr", "--certificate", ""], "needs a name"),
        (["solve", "path.gr", "--certificate", "a", "--proof-time-limit", "-1"], "--proof-time-limit must be"),
        (["solve", "path.gr", "--proof-time-limit", "1"], "is for --certificate"),
        (["check", "path.gr", "named.csv", "--weighted"], "are for --certificate"),
        (["check", "path.gr", "named.csv"], "line 1"),
    ],
)
def test_bad_input_is_one_line_and_status_2(arguments, message, capsys):
    with pytest.raises(SystemExit) as stop:
        sys.exit(main(arguments))
    (line,) = capsys.readouterr().err.splitlines()
    assert stop.value.code == 2 and message in line
