"""Under a cap on memory a call answers or raises MemoryError, and the process lives. `bench caps` tries many more."""

import re

import numpy as np
import pytest

import mincover as mc

pytestmark = pytest.mark.not_on("windows", "macos", "qemu", reason="only a real Linux enforces `ulimit`")

# `leave` caps the process at so many MiB beyond what it has. Once the library is loaded, no helper stands in for it.
START = """
import re, resource, numpy as np, mincover as mc
def leave(mebibytes, kind="DATA"):
    line = {"DATA": "VmData", "AS": "VmSize"}[kind]
    used = 1024 * int(re.search(line + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
    resource.setrlimit(getattr(resource, "RLIMIT_" + kind), (used + mebibytes * 2**20, resource.RLIM_INFINITY))
"""
LOADED = START + "mc.solve([(0, 1)])\n"
AMOUNT = r"needs about \d+ MiB of memory.*, and \d+ MiB are available"


def test_a_solve_does_without_what_does_not_fit(python, tmp_path):
    rows = mc.Graph(np.random.default_rng(1).integers(0, 20_000, (6_000_000, 2)), loops="ignore").to_scipy()
    np.savez(tmp_path / "rows.npz", rows.indptr, rows.indices)
    program = """
import time
g = mc.Graph.from_csr(*np.load("rows.npz").values(), loops="ignore")
leave(95)  # for one copy of 46 MiB, and not for the reductions' second
job = mc.start(g, problem="independent-set", time_limit=600)
while not job.done and "generations" not in job.best.stats:
    time.sleep(0.05)
job.stop()
r = job.result()
print(r.status, r.size > 230, r.stats["memory_shortages"] > 0, "kernel_vertices" in r.stats)
"""
    assert python(LOADED + program, GOMAXPROCS="2") == "stopped True True False"


@pytest.mark.parametrize("kind", ["DATA", "AS"])
def test_a_dynamic_that_outgrows_the_memory_stays_valid_and_its_room_is_used_again(python, kind):
    program = f"""
live, edges = mc.Dynamic([(0, 1)]), np.random.default_rng(1).integers(0, 1000, (2_000_000, 2), np.int32)
leave(200, {kind!r})
try:
    for first in range(2, 10**8, 20_000):
        live.update(add_edges=np.arange(first, first + 20_000).reshape(-1, 2))
except MemoryError as error:
    assert (live.updates, live.size) == (first // 20_000, first // 2) and first > 100_000
    assert (first - 1 in live) != (first - 2 in live) and first not in live
    assert live.update(remove_nodes=[0]).entered == []
del live
from mincover._native.handle import Handle
print(int(Handle("from_edges", 1000, edges, len(edges), options={{}}).finish().fields()["n"]))
"""
    assert python(LOADED + program, GOMAXPROCS="2") == "1000"


def test_a_row_too_long_for_the_memory_is_an_error_that_names_the_file(python, tmp_path):
    (tmp_path / "hub.graph").write_text("2 1\n" + "2 " * 20_000_000 + "\n1\n")
    program = """
leave(150)
try:
    mc.read("hub.graph")
except MemoryError as error:
    print(error)
"""
    assert re.fullmatch(f"reading hub.graph {AMOUNT}", python(LOADED + program))


def test_an_option_that_cannot_be_copied_is_not_left_out(python):
    program = """
g = mc.Graph.from_csr(np.zeros(4_000_001, np.int32), np.zeros(0, np.int32))
from mincover._native.handle import Handle
weights = np.ones(g.n)
leave(20)
try:
    Handle("solve", g._contents.rows.handle, options={"weights": weights}).finish()
except MemoryError as error:
    print(error)
"""
    assert re.fullmatch(f"copying the option weights {AMOUNT}", python(LOADED + program))


def test_under_a_thin_margin_a_helper_stands_in_and_another_if_that_ends(python):
    program = """
leave(400)
from mincover._native import handle
g, live = mc.Graph([(0, 1), (1, 2)]), mc.Dynamic([(0, 1)])
handle._process.engine._process.kill()
for call in (lambda: mc.solve(g), lambda: live.update(add_nodes=[2]), lambda: mc.solve(g).size):
    try:
        print(call())
    except (MemoryError, RuntimeError) as error:
        print(type(error).__name__, error)
"""
    ended, lost, size = python(START + program).splitlines()
    assert re.fullmatch(r"MemoryError .* has ended: it needs more memory than the \d+ MiB of `ulimit -d`", ended)
    assert (lost, size) == ("RuntimeError this Dynamic was made in mincover's helper process, which has ended", "1")


def test_a_reply_that_does_not_fit_leaves_the_helper_at_work(python):
    program = """
leave(600)
live, edges = mc.Dynamic([(0, 1)]), np.random.default_rng(1).integers(0, 100_000, (4_000_000, 2), np.int32)
from mincover._native.handle import Handle
built = Handle("from_edges", 100_000, edges, len(edges), options={}).finish()
leave(10)
try:
    built.array("indices", np.int32)
except MemoryError:
    print(live.update(add_edges=[(2, 3)]) is not None, live.size)
"""
    assert python(START + program) == "True 2"


def test_a_library_that_does_not_fit_is_not_imported(python):
    program = """
r = mc.solve([(0, 1)])
leave(8)
try:
    r.to_frame()
except MemoryError as error:
    print(error)
"""
    assert re.fullmatch(
        r"importing pandas needs about 64 MiB of memory, and `ulimit -d` leaves \d", python(START + program)
    )
