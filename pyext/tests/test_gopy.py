"""The package that `make gopy` builds. Its Go half is tested in pyext/bridge, with or without gopy."""

import os
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.not_on("windows", reason="`make gopy` needs a Unix shell")

PRELUDE = """
import gc, os, signal, threading, weakref
import numpy as np, pytest
import mincover_go as go
path = go.from_edges(3, [(0, 1), (1, 2)])
hard = go.from_edges(2000, np.random.default_rng(1).integers(0, 2000, (12_000, 2)))
"""


def test_a_missing_gopy_is_named(root, tmp_path):
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    (tmp_path / "basename").symlink_to(shutil.which("basename"))
    command = [root / "packaging" / "gopy.sh", sys.executable, tmp_path]
    done = subprocess.run(command, env=os.environ | {"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 2 and "no gopy on the PATH" in done.stderr


@pytest.fixture(scope="module")
def built(root, tmp_path_factory):
    if not shutil.which("gopy"):
        pytest.skip("gopy is not on the PATH")
    folder = tmp_path_factory.mktemp("gopy")
    subprocess.run([root / "packaging" / "gopy.sh", sys.executable, folder], check=True)
    return folder


@pytest.fixture
def printed(built, python):
    return lambda program: python(PRELUDE + program, PYTHONPATH=str(built))


@pytest.mark.parametrize("dtype", ["int32", "int64"])
def test_csr_arrays_are_read_in_place_and_kept_alive(printed, dtype):
    program = f"""
indices = np.array([1, 0, 2, 1], "{dtype}")
alive = weakref.ref(indices)
g = go.borrow(np.array([0, 1, 3, 4], "{dtype}"), indices)
n = go.Neighborhood(g, [1])
del indices
gc.collect()
print(g.borrowed, go.solve(g).vertices)
alive()[0] = 2
with pytest.raises(RuntimeError, match="arrays were changed"):
    go.solve(g)
del g
print(alive() is None)
del n
print(alive() is None)
"""
    assert printed(program) == "True [1]\nFalse\nTrue"


def test_options_arrive(printed):
    program = """
print(go.solve(hard, method="numvc", target=1999, time_limit=60).status)
print(go.solve(path, weights=[1, 5, 1]).vertices, go.solve(path, problem="independent-set", include={1}).vertices)
for k in (1, 3):
    print(go.solve(path, method="kswap", initial=[0, 2], params={"k_max": k, "rule1": False}).vertices)
"""
    assert printed(program) == "target\n[0 2] [1]\n[0 2]\n[1]"


def test_a_context_or_ctrl_c_ends_a_solve(printed):
    program = """
print(go.solve(hard, time_limit=np.inf, context=go.Context(timeout=0.1)).status)
context = go.Context()
threading.Timer(0.1, context.cancel).start()
print(go.solve(hard, time_limit=np.inf, context=context).status)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
with pytest.raises(KeyboardInterrupt):
    go.solve(hard, time_limit=np.inf)
"""
    assert printed(program) == "stopped\nstopped"


def test_a_lifted_cover_is_as_light_as_the_main_packages(printed):
    program = """
import mincover as mc
rng = np.random.default_rng(2)
edges, weights = rng.permutation(np.transpose(np.triu_indices(60, 1)))[:240], rng.integers(1, 9, 60)
r = go.reduce(go.from_edges(60, edges), weights=weights)
kernel = go.solve(r.graph, weights=r.weights, method="exact")
cover = r.lift(kernel.vertices)
best = mc.solve(edges, weight=dict(enumerate(weights)), method="exact")
print(r.graph.n > 0, np.isin(edges, cover).any(axis=1).all())
print(weights[cover].sum() == r.offset + kernel.weight == best.weight)
"""
    assert printed(program) == "True True\nTrue"


def test_ties(printed):
    program = """
g = go.from_edges(5, [(0, 1), (1, 2), (3, 4)])
print(go.solve(g, prefer=[9, 0, 9, 0, 1]).vertices, go.solve(g, previous={0, 3}).vertices)
print(sorted(r.vertices.tolist() for r in go.optima(g)), len(list(go.optima(g, weights=[1, 2, 1, 1, 1]))))
roles = go.roles(g, problem="independent-set")
print(*roles.role, roles.share[:3])
unproven = go.optima(hard, time_limit=0.1)
for _ in range(2):
    with pytest.raises(RuntimeError, match="no proof"):
        next(unproven)
with pytest.raises(TypeError, match="prefer must be a list of numbers"):
    go.solve(g, prefer={1})
"""
    assert printed(program).splitlines() == [
        "[1 4] [1 3]",
        "[[1, 3], [1, 4]] 4",
        "always never always sometimes sometimes [1. 0. 1.]",
    ]


def test_swaps(printed):
    program = """
n = go.Neighborhood(path, [0, 2])
swap = n.find(3)
print(n.find(1), *swap, len(n.swaps(3, limit=5)))
n.apply(swap)
print(n.cover, n.find(3))
n.undo()
print(n.cover)
n.climb(3)
print(n.cover)
"""
    assert printed(program) == "None [0 2] [1] 1\n[1] None\n[0 2]\n[1]"


def test_bad_input_raises(printed):
    program = """
import copy
start = np.array([0, 1, 2])
for kind, cause, call in [
    (RuntimeError, "unknown option", lambda: go.solve(path, params={"nonsense": 1})),
    (TypeError, "expected a mincover_go.Graph", lambda: go.solve(None)),
    (TypeError, "expected a mincover_go.Context", lambda: go.solve(path, context=5)),
    (ValueError, r"weights.1. is masked", lambda: go.solve(path, weights=np.ma.masked_equal([1, 2, 3], 2))),
    (ValueError, "seed must be", lambda: go.solve(path, seed=-1)),
    (RuntimeError, "weights", lambda: go.solve(path, weights=[])),
    (ValueError, "vertex numbers", lambda: go.solve(path, include=[2**32 + 1])),
    (TypeError, "list of vertex numbers", lambda: go.Neighborhood(path, [True, False, True])),
    (TypeError, "int32 or int64", lambda: go.borrow(start, np.array([1, 0], ">i4"))),
    (ValueError, "contiguous", lambda: go.borrow(start, np.array([0, 1])[::-1])),
    (RuntimeError, "7", lambda: go.borrow(start, np.array([7, 0]))),
    (ValueError, "shape", lambda: go.from_edges(3, [[0, 1, 2], [1, 2, 0]])),
    (TypeError, "cannot be pickled", lambda: copy.deepcopy(path)),
]:
    with pytest.raises(kind, match=cause):
        call()
if os.fork() == 0:
    with pytest.raises(RuntimeError, match="fork"):
        go.solve(path)
    os._exit(0)
print(os.wait()[1], go.solve(path).vertices)
"""
    assert printed(program) == "0 [1]"
