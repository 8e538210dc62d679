"""The C interface and the wheel, built as their users would build them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import mincover


def run(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def compile_example(root, folder, library):
    flags = [
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        f"-I{root / 'cbinding'}",
        f"-L{library}",
        f"-Wl,-rpath,{library}",
    ]
    run("cc", root / "cbinding/example/solve.c", *flags, "-lmincover", "-o", folder / "solve")
    return folder / "solve"


@pytest.mark.not_on("windows", "qemu", reason="cc does not build for this platform")
def test_the_c_example(root, tmp_path):
    program = compile_example(root, tmp_path, Path(mincover.__file__).parent)
    (tmp_path / "g.gr").write_text("p td 3 2\n1 2\n2 3\n")
    assert run(program).startswith("size 3, bound 3:")
    assert run(program, tmp_path / "g.gr", "tivc") == "size 1, bound 1: 1\n"
    failed = subprocess.run([program, tmp_path / "absent"], capture_output=True, text=True)
    assert failed.returncode == 2 and failed.stderr.startswith("error -3: open")


@pytest.mark.slow
def test_the_library_keeps_cgos_pointer_rules(root, tmp_path):
    env = os.environ | {"GOEXPERIMENT": "cgocheck2"}
    run("go", "build", "-buildmode=c-shared", "-o", tmp_path / "libmincover.so", "./cbinding", cwd=root, env=env)
    assert run(compile_example(root, tmp_path, tmp_path)).startswith("size 3")


@pytest.mark.slow
def test_the_sdist_builds_a_wheel_that_solves_without_go_or_a_compiler(root, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path, root, cwd=tmp_path)  # the wheel is built from the sdist
    (wheel,) = tmp_path.glob("mincover-*-py3-none-linux_*.whl")
    assert "manylinux" in run(sys.executable, "-m", "auditwheel", "show", wheel)
    run(sys.executable, "-m", "venv", tmp_path / "env")
    bare = os.environ | {"PATH": str(tmp_path / "env/bin")}
    run("pip", "install", "-q", wheel, env=bare, cwd=tmp_path)
    program = "import mincover as mc; print(list(mc.solve([(1, 2), (2, 3)])))"
    assert run("python", "-c", program, env=bare, cwd=tmp_path) == "[2]\n"
    (package,) = tmp_path.glob("env/lib/*/site-packages/mincover")
    assert "github.com/klauspost/compress" in (package / "THIRD-PARTY-NOTICES.txt").read_text()
    assert "Copied" in run("mincover", "notebooks", env=bare, cwd=tmp_path)
    assert len(list(tmp_path.glob("mincover-notebooks/*.ipynb"))) == len(list(root.glob("notebooks/*.ipynb")))
    run("go", "build", "-trimpath", "-o", os.devnull, "./kernel", cwd=package / "_source")  # the copy is complete


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_arrays_and_tables_work_on_the_oldest_versions_that_are_declared(root):
    no_such_python = 77
    done = subprocess.run([sys.executable, root / "packaging/oldest.py"], capture_output=True, text=True)
    if done.returncode == no_such_python and os.environ.get("CI") != "true":
        pytest.skip(done.stderr.strip())
    assert done.returncode == 0, done.stdout + done.stderr
