import os
import shutil
import subprocess

from jupyter_client.kernelspec import get_kernel_spec


def test_the_kernel_outlives_its_clone(start_kernel, root, tmp_path, monkeypatch):
    clone = tmp_path / "a clone"
    for part in ("core", "internal", "kernel"):
        shutil.copytree(root / part, clone / part)
    for part in ("go.mod", "go.sum"):
        shutil.copy(root / part, clone)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "the data"))
    subprocess.run(["go", "run", "-trimpath", "./kernel", "install"], cwd=clone, check=True)
    shutil.rmtree(clone)
    assert get_kernel_spec("mincover").argv[0].startswith(str(tmp_path))
    (tmp_path / "scratch").mkdir()
    # The user's later settings must not reach the compiler.
    settings = {"GOFLAGS": "-race", "CGO_ENABLED": "0", "GOOS": "windows", "TMPDIR": str(tmp_path / "scratch")}
    with start_kernel(env=os.environ | settings) as kernel:
        assert kernel.run('import "mincover/core"; core.Cover') == "cover"
        assert not list((tmp_path / "scratch").iterdir())


def test_a_missing_c_compiler_is_named(start_kernel, tmp_path):
    with start_kernel(env=os.environ | {"PATH": str(tmp_path)}) as kernel:
        assert "cells need a C compiler" in kernel.run("1")
        assert kernel.run("%help").startswith("Cells are Go")
