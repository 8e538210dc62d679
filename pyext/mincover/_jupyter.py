"""The commands that set up Jupyter: `mincover kernel install` and `mincover notebooks`."""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import __version__, _toolchain


def add_commands(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    kernel = add_parser("kernel", help="set up the Go kernel for Jupyter").add_subparsers(required=True, dest="action")
    installing = kernel.add_parser("install", help="build the Go kernel, and register it under the name mincover")
    installing.add_argument("--prefix", metavar="DIR", help="register it in this environment, and not for your user")
    installing.set_defaults(run=lambda args: install_kernel(args.prefix))

    copying = add_parser("notebooks", help="copy the example notebooks to a folder")
    copying.add_argument("folder", metavar="FOLDER", nargs="?", default="mincover-notebooks")
    copying.set_defaults(run=lambda args: copy_notebooks(Path(args.folder)))


def _source() -> Path:
    """The Go module and the notebooks: a wheel's copy of them, or the clone of an editable installation."""
    package = Path(__file__).parent
    return package / "_source" if (package / "_source").is_dir() else package.parents[1]


def install_kernel(prefix: str | None) -> int:
    go, compiler = _build_tools()
    env = _toolchain.environment(compiler)
    print("Building the Go kernel's installer.", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        installer = Path(folder, "install")
        build = [go, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", str(installer), "./kernel"]
        if subprocess.run(build, cwd=_source(), env=env, check=False).returncode != 0:
            raise OSError("Go could not build the Go kernel, for the reason above; the first time it needs the network")
        flags = ["--go", go, "--source", str(_source()), "--version", __version__, "--prefix", prefix or ""]
        return subprocess.run([installer, "install", *flags], env=env, check=False).returncode


def _build_tools() -> tuple[str, str]:
    if sys.platform == "win32":
        raise OSError("the Go kernel is for Linux and macOS, since Go has no plugins on Windows; it can run in WSL")
    go, compiler = _toolchain.machines_go() or _toolchain.pips_go(), _toolchain.machines_compiler()
    if compiler is None and sys.platform == "darwin":  # zig's linker cannot make plugins there
        raise OSError("the Go kernel needs Apple's linker; run `xcode-select --install`")
    compiler = compiler or _toolchain.pips_compiler(_toolchain.native_target())
    if go is None or compiler is None:
        lacking = "Go {}.{} or later".format(*_toolchain.OLDEST_GO) if go is None else "a C compiler"
        raise OSError(f"the Go kernel needs {lacking}; install mincover with the extra `kernel`, which brings it")
    return go, compiler


def copy_notebooks(folder: Path) -> None:
    """A notebook that is already there may hold the user's work, so it stays."""
    folder = folder.expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    copied = 0
    for notebook in sorted((_source() / "notebooks").glob("*.ipynb")):
        content = notebook.read_bytes()
        try:
            with open(folder / notebook.name, "xb") as copy:
                copy.write(content)
            copied += 1
        except FileExistsError:
            print(f"Kept {folder / notebook.name}, which is already there.")
    print(f"Copied {copied} notebooks to {folder}. They need the extra `notebook`; open them with `jupyter lab`.")
