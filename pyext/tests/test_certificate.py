import errno
import pickle
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest

import mincover as mc

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def confirmed():
    """Runs the checker, and returns the bounds that it confirms."""
    program = shutil.which("veripb") or shutil.which("veripb", path=Path.home() / ".cargo" / "bin")
    if program is None:
        pytest.skip("needs VeriPB: cargo install veripb --version 3.0.2 --locked")

    def check(c):
        done = subprocess.run([program, c.problem_file, c.proof_file], capture_output=True, text=True, check=True)
        assert "warning" not in (done.stdout + done.stderr).lower()
        lower, upper = done.stdout.split("s VERIFIED BOUNDS")[1].split("<= obj <=")
        return int(lower), int(upper)

    return check


def test_a_result_and_another_solvers_labels_are_certified(confirmed):
    graph = nx.les_miserables_graph()
    best = mc.certify(graph, mc.solve(graph), "best")
    assert (best.weight, best.bound, best.optimal) == (42, 42, True) and confirmed(best) == (42, 42)
    rough = mc.certify(graph, nx.approximation.min_weighted_vertex_cover(graph), Path("rough é"))
    assert (
        not rough.optimal and confirmed(rough) == (42, rough.weight) and rough.gap == (rough.weight - 42) / rough.weight
    )


def test_the_files_of_an_independent_set_speak_of_its_cover(confirmed):
    weight = {"a": 1, "b": 5, "c": 5, "d": 2}
    c = mc.certify(PATH, ["a", "c", "c"], "proof", "independent-set", weight)
    assert (c.weight, c.bound, type(c.bound)) == (6, 7, int) and confirmed(c) == (13 - 7, 13 - 6)


def test_decimal_weights_are_whole_in_the_files(confirmed):
    c = mc.certify(PATH, ["a", "c"], "proof", weight=[0.1, 0.35, 0.2, 0.3])
    assert c.optimal and c.bound == c.weight == 0.1 + 0.2 and confirmed(c) == (30, 30)


@pytest.mark.parametrize("time_limit", [0, 0.02])
def test_a_time_limit_leaves_a_weaker_proof(hard, confirmed, time_limit):
    c = mc.certify(hard, mc.construct(hard), "proof", time_limit=time_limit)
    assert not c.optimal and confirmed(c) == (c.bound, c.weight)


def test_a_certificate_is_pickled_and_shown():
    c = mc.certify(PATH, ["b", "c"], "a&b")
    assert pickle.loads(pickle.dumps(c)) == c and "a&amp;b.pbp" in c._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((["b"], "proof"), ValueError, r"leaves the edge \('c', 'd'\) uncovered"),
        (([], "proof"), ValueError, r"leaves the edge \('a', 'b'\) uncovered"),
        ((["c", "d"], "proof", "independent-set"), ValueError, r"both ends of the edge \('c', 'd'\)"),
        ((["z"], "proof"), ValueError, "'z', which is not a vertex"),
        ((["b", "c"], "proof", "clique"), ValueError, "not 'clique'"),
        ((["b", "c"], "."), ValueError, "needs a name"),
        ((["b", "c"], "absent/proof"), FileNotFoundError, "proof.opb"),
        ((["b", "c"], "proof", "cover", None, -1), ValueError, "time_limit must not be negative"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(arguments, error, message, tmp_path):
    with pytest.raises(error, match=message):
        mc.certify(PATH, *arguments)
    assert not list(tmp_path.iterdir())


def test_a_result_for_another_problem_is_refused():
    with pytest.raises(ValueError, match="a result for the problem 'independent-set'"):
        mc.certify(PATH, mc.independent_set(PATH), "proof")


@pytest.mark.not_on("windows", "qemu", reason="it limits the size of files")
def test_a_disk_that_fills_up_leaves_the_old_files(python, tmp_path):
    old = mc.certify(PATH, ["b", "c"], "proof")
    before = old.problem_file.read_text(), old.proof_file.read_text()
    program = """
import resource, mincover as mc
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))  # room for the problem, and not for the proof
try:
    mc.certify([(v, (v + 1) % 3001) for v in range(3001)], range(3001), "proof")
except OSError as error:
    print(error.errno, error.filename)
"""
    assert python(program) == f"{errno.EFBIG} proof.pbp"
    assert (old.problem_file.read_text(), old.proof_file.read_text()) == before and not list(tmp_path.glob("*.tmp"))


def test_ctrl_c_leaves_no_file(python, tmp_path):
    program = """
import _thread, glob, threading, time, numpy as np, mincover as mc

def interrupt():
    while not glob.glob("proof.pbp.*"):
        time.sleep(0.005)
    _thread.interrupt_main()

g = mc.Graph(np.random.default_rng(1).integers(0, 300, (3000, 2)), loops="ignore")
threading.Thread(target=interrupt, daemon=True).start()
try:
    mc.certify(g, g.labels, "proof", time_limit=60)
except KeyboardInterrupt:
    print(glob.glob("proof*"))
"""
    assert python(program) == "[]"
