"""Copies of commits outside the checkout, and what is built from them."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mincover-beside"
PROBES = Path(__file__).with_name("probes")
KEPT_TREES = 12


def output(*command: str | Path, folder: Path = ROOT, **environment: str) -> bytes:
    """What a command prints. If it fails, the comparison ends with its message."""
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True)
    if done.returncode != 0:
        words = " ".join(map(str, command))
        raise SystemExit(f"`{words}` failed in {folder}:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def git(*arguments: str, **environment: str) -> str:
    return output("git", *arguments, folder=ROOT, **environment).decode().strip()


@dataclass(frozen=True)
class Tree:
    name: str
    folder: Path

    @cached_property
    def library(self) -> Path:
        """The shared library, built where the tree's Python package looks for it."""
        path = self.folder / "pyext" / "mincover" / f"libmincover.{'dylib' if sys.platform == 'darwin' else 'so'}"
        if not path.exists():
            flags = "-buildmode=c-shared", "-buildvcs=false", "-trimpath"
            output("go", "build", *flags, "-o", path, "./cbinding", folder=self.folder)
        return path

    @property
    def importable(self) -> dict[str, str]:
        """The environment in which Python imports this tree's package."""
        return {"PYTHONPATH": str(self.library.parents[1]), "PYTHONHASHSEED": "0"}


def last_release() -> str:
    """The main branch as it was last published, or HEAD in a clone that has no such branch."""
    return "origin/main" if git("branch", "--remotes", "--list", "origin/main") else "HEAD"


def export(commit: str | None) -> Tree:
    """A copy of a commit, or with None of the working tree as `git add --all` would take it."""
    if commit is None:
        with tempfile.TemporaryDirectory() as scratch:
            index = str(Path(scratch, "index"))  # the checkout's own index stays as it is
            git("read-tree", "HEAD", GIT_INDEX_FILE=index)
            git("add", "--all", GIT_INDEX_FILE=index)
            name, content = "the working tree", git("write-tree", GIT_INDEX_FILE=index)
    else:
        name = git("rev-parse", "--short", "--verify", f"{commit}^{{commit}}")
        content = git("rev-parse", f"{name}^{{tree}}")
    folder = CACHE / "trees" / content
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(dir=folder.parent))
        with tarfile.open(fileobj=io.BytesIO(output("git", "archive", content))) as archive:
            archive.extractall(partial, filter="data")
        partial.rename(folder)
    folder.touch()
    for stale in sorted(folder.parent.iterdir(), key=os.path.getmtime)[:-KEPT_TREES]:
        shutil.rmtree(stale)
    return Tree(name, folder)
