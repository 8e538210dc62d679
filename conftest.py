"""Fixtures that the package's, the kernel's and the notebooks' tests share."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent
os.environ.setdefault("MPLBACKEND", "Agg")
# A shell starts background jobs with SIGINT ignored, which the tests' programs would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)
# The system, and the emulator that `make platforms` may run it in.
PLACES = {{"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform), os.environ.get("MINCOVER_EMULATOR")}


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the groups
def pytest_collection_modifyitems(items):
    for item in items:
        # A group stays on one worker: a file's tests share fixtures, and the Go kernel is to be built only once.
        group = "jupyter" if "jupyter" in getattr(item, "fixturenames", ()) else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))
        for mark in item.iter_markers("not_on"):
            if PLACES.intersection(mark.args):
                item.add_marker(pytest.mark.skip(reason=mark.kwargs["reason"]))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def real_graphs():
    if not os.environ.get("MINCOVER_GRAPHS"):
        pytest.skip("MINCOVER_GRAPHS names no folder of real graphs")
    return Path(os.environ["MINCOVER_GRAPHS"])


@pytest.fixture(scope="session")
def hard():
    """A graph that no method proves optimal."""
    import numpy as np

    import mincover as mc

    return mc.Graph(np.random.default_rng(1).integers(0, 2000, (12_000, 2)), loops="ignore")


@pytest.fixture
def python(tmp_path):
    """Runs a program in a fresh interpreter and returns what it prints."""

    def run(program, **env):
        (tmp_path / "program.py").write_text(program, "utf-8")
        done = subprocess.run(
            [sys.executable, "program.py"],
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"} | env,
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


@pytest.fixture(scope="session")
def jupyter(tmp_path_factory):
    """Registers the Go kernel in a Jupyter data folder of its own, and returns that folder."""
    folder = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_DATA_DIR", str(folder))
        patch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        subprocess.run([sys.executable, "-m", "mincover", "kernel", "install"], check=True)
        yield folder
