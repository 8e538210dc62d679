"""Runs tests on the oldest Python and dependencies that pyproject.toml declares, in an environment of their own.

Without arguments it runs those that lean most on numpy and pandas. Any arguments go to pytest instead, as in
`python packaging/oldest.py pyext/tests`. The library must have been built, as by `make test`.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib  # which pytest brings

ROOT = Path(__file__).resolve().parents[1]
NO_SUCH_PYTHON = 77  # the exit status, with which test harnesses mean a skip

_QUICK_TESTS = ["files", "inputs", "missing", "pickles", "representatives", "tables", "thresholds"]
_QUICK_NEEDS = ["igraph", "networkx", "openpyxl", "polars", "pyarrow", "pytest", "pytest-timeout", "rustworkx", "scipy"]


def oldest(requirement: str) -> str:
    """The newest patch of the least release that a requirement allows: "numpy==1.24.*" for "numpy>=1.24"."""
    found = re.fullmatch(r"([\w.-]*)>=([\d.]+)", requirement)
    if found is None:
        raise ValueError(f"cannot tell the oldest version that {requirement!r} allows")
    return f"{found[1]}=={found[2]}.*"


def output(*command: str) -> str:
    """What a command prints, or nothing if it is not there or fails."""
    if shutil.which(command[0]) is None:
        return ""
    done = subprocess.run(command, capture_output=True, text=True)
    return done.stdout.strip() if done.returncode == 0 else ""


def find_python(version: str) -> str | None:
    """An interpreter of a version such as "3.10": on the PATH, or where pyenv or uv keeps one."""
    name = f"python{version}"
    places = [name, *output("pyenv", "whence", "--path", name).splitlines(), output("uv", "python", "find", version)]
    ask = "import sys; print('%d.%d' % sys.version_info[:2])"
    return next((place for place in places if output(place, "-c", ask) == version), None)


def environment(version: str, requirements: list[str]) -> Path | None:
    """The Python of an environment with these requirements, which is kept until they or pyproject.toml change."""
    key = hashlib.sha256(repr(requirements).encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()[:12]
    folder = ROOT / ".cache" / f"oldest-{key}"
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if (folder / "complete").exists() and python.exists():
        return python
    if (interpreter := find_python(version)) is None:
        return None
    subprocess.run([interpreter, "-m", "venv", "--clear", "--without-pip", folder], check=True)
    install = [sys.executable, "-m", "pip", "--python", str(python), "install", "--quiet", "--no-compile"]
    subprocess.run([*install, "--prefer-binary", *requirements], check=True)
    (folder / "complete").touch()
    return python


def main(arguments: list[str]) -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    version = project["requires-python"].removeprefix(">=")
    others = ["--editable", f"{ROOT}[test]"] if arguments else _QUICK_NEEDS
    python = environment(version, [*map(oldest, project["dependencies"]), *others])
    if python is None:
        print(f"There is no Python {version} on the PATH, and none of pyenv's or uv's; install one.", file=sys.stderr)
        return NO_SUCH_PYTHON
    tests = arguments or [f"pyext/tests/test_{name}.py" for name in _QUICK_TESTS]
    env = os.environ | {"PYTHONPATH": str(ROOT / "pyext")}
    return subprocess.run([python, "-m", "pytest", "-q", *tests], cwd=ROOT, env=env).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
