"""What each system does in its own way: paths, error codes, replacing a file, memory, output and Ctrl-C."""

import errno
import io
import os
import subprocess
import sys
import tempfile

import psutil
import pytest

import mincover as mc
from mincover._native.handle import Handle

EDGES = [("Zoë", "名前"), ("名前", "🙂")]
COMMAND = [sys.executable, "-m", "mincover"]
# The library writes the first kind itself, and is handed the bytes of the second.
either_writer = pytest.mark.parametrize("name", ["g.csv", "g.graphml"])
only_on_windows = pytest.mark.not_on("linux", "macos", reason="only Windows behaves so")


@either_writer
def test_a_path_may_hold_any_characters(name, tmp_path):
    (folder := tmp_path / "données 图 🙂").mkdir()
    for _ in range(2):
        mc.Graph(EDGES).write(folder / f"Ω {name}")
    assert [path.name for path in folder.iterdir()] == [f"Ω {name}"]
    assert list(mc.solve(folder / f"Ω {name}")) == ["名前"]


@either_writer
def test_an_error_has_the_systems_code_and_the_path(name, tmp_path):
    path = tmp_path / "absent 图" / name
    for use in (mc.read, mc.Graph(EDGES).write):
        with pytest.raises(FileNotFoundError) as caught:
            use(path)
        assert (caught.value.errno, caught.value.filename) == (errno.ENOENT, str(path))
        assert getattr(caught.value, "winerror", None) == (3 if sys.platform == "win32" else None)


def test_a_folder_is_neither_read_nor_replaced(tmp_path):
    (folder := tmp_path / "g.csv").mkdir()
    for use in (mc.read, mc.Graph(EDGES).write):
        with pytest.raises(IsADirectoryError):
            use(folder)
    assert list(tmp_path.iterdir()) == [folder]


@either_writer
@pytest.mark.not_on("windows", reason="Windows does not replace a file that is open")
def test_a_reader_of_the_old_file_sees_it_whole(name, tmp_path):
    (path := tmp_path / name).write_bytes(b"old")
    with path.open("rb") as old:
        mc.Graph(EDGES).write(path)
        assert (old.read(), mc.read(path).m) == (b"old", 2)


@either_writer
@only_on_windows
def test_a_file_that_is_open_stays_and_the_error_says_why(name, tmp_path):
    (path := tmp_path / name).write_bytes(b"old")
    with path.open("rb"), pytest.raises(PermissionError) as caught:
        mc.Graph(EDGES).write(path)
    sharing_violation = 32
    assert (caught.value.winerror, caught.value.filename) == (sharing_violation, str(path))
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@either_writer
@only_on_windows
@pytest.mark.not_on("wine", reason="Wine keeps no access lists")
def test_a_replaced_file_keeps_its_access_list(name, tmp_path):
    (path := tmp_path / name).touch()
    subprocess.run(["icacls", path, "/inheritance:r", "/grant:r", f"{os.environ['USERNAME']}:F"], check=True)
    before = subprocess.check_output(["icacls", path])
    mc.Graph(EDGES).write(path)
    assert subprocess.check_output(["icacls", path]) == before


def test_the_memory_figure_is_the_machines():
    assert 2**27 < Handle("private_memory", 0, 0).fields()["available"] <= psutil.virtual_memory().total


def test_more_than_the_machines_memory_is_refused():
    with pytest.raises(MemoryError, match="this needs about"):
        Handle("private_check_memory", b"this", 2 * psutil.virtual_memory().total).finish()


def test_a_pipe_gets_utf8_and_plain_line_ends(tmp_path):
    mc.Graph(EDGES).write(tmp_path / "g.csv")
    done = subprocess.run([*COMMAND, "solve", "g.csv", "--output", "-"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout) == (0, "名前\n".encode())
    done = subprocess.run([*COMMAND, "solve", "图.csv"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 2 and done.stderr.startswith("mincover: 图.csv: ".encode())


@pytest.mark.parametrize("flags", [[], ["--output", "-"]])
def test_a_reader_that_has_gone_is_no_error(flags):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "solve", "-", *flags], **pipes) as process:
        process.stdout.close()
        process.stdin.write(b"1 2\n")
        process.stdin.close()
        complaints = process.stderr.read()
    assert process.returncode == 0, complaints
    assert b"Error" not in complaints


def test_ctrl_c_while_a_stream_is_read_leaves_no_copy_of_it(tmp_path, monkeypatch):
    def interrupt(handle):
        handle.stop()
        raise KeyboardInterrupt

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(Handle, "finish", interrupt)
    with pytest.raises(KeyboardInterrupt):
        mc.read(io.BytesIO(b"ann bo\n" * 10**6))
    assert not list(tmp_path.iterdir())


@only_on_windows
def test_the_consoles_ctrl_c_reaches_python_past_gos_handler(tmp_path):
    program = """
import ctypes, math, os, pathlib, signal, threading, numpy as np, mincover as mc
ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)  # a parent may have switched Ctrl-C off
job = mc.start(np.random.default_rng(1).integers(0, 2000, (12000, 2)), time_limit=math.inf, progress=False)
threading.Timer(1, os.kill, (0, signal.CTRL_C_EVENT)).start()
try:
    job.result()
except mc.Interrupted as stop:
    pathlib.Path("status").write_text(stop.result.status)
"""
    # In a console of its own, the event reaches no other process.
    own_console = subprocess.CREATE_NO_WINDOW
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, creationflags=own_console, timeout=120, check=True)
    assert (tmp_path / "status").read_text() == "stopped"
