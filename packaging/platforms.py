"""Tests the wheels in dist/. It takes the names of steps, and does all without any:

linux-x86_64, linux-arm64, windows-x86_64   the Python tests against that wheel; PYTEST_ADDOPTS picks some
agreement                                   a seed gives the same answers on all three, and pickles travel
bare                                        an installation with neither Go nor a C compiler, and a Go cell
"""

import shutil
import sys
from pathlib import Path

import bare
from emulators import HOME, ROOT, running
from wheels import wheel_of

RUNNABLE = ["linux-x86_64", "linux-arm64", "windows-x86_64"]


def test(target: str) -> bool:
    with running(target, wheel_of(target)) as python:
        # The tests are copied without the package, so that only the wheel can be imported.
        for folder in ("pyext/tests", "cbinding", "packaging"):
            shutil.rmtree(python.folder / folder, ignore_errors=True)
            shutil.copytree(ROOT / folder, python.folder / folder, ignore=shutil.ignore_patterns("__pycache__"))
        for file in ("conftest.py", "pyproject.toml"):
            shutil.copy(ROOT / file, python.folder)
        return python.run("-m", "pytest", "-q", "--timeout=900", "pyext/tests", "--pyargs", "mincover") == 0


def agree() -> bool:
    script, pickles = ROOT / "packaging/agreement.py", [HOME / f"{target}.pickle" for target in RUNNABLE]
    for target, file in zip(RUNNABLE, pickles, strict=True):
        with running(target, wheel_of(target)) as python:
            if python.run(Path(shutil.copy(script, python.folder)).name, "write", file.name) != 0:
                return False
            shutil.move(python.folder / file.name, file)
    statuses = []
    for target in RUNNABLE:
        print(f"On {target}:", flush=True)
        with running(target, wheel_of(target)) as python:
            copies = [Path(shutil.copy(file, python.folder)).name for file in pickles]
            statuses.append(python.run(script.name, "compare", *copies))
    return not any(statuses)


def main(steps: list[str]) -> None:
    others = {"agreement": agree, "bare": bare.check}
    if unknown := set(steps) - {*RUNNABLE, *others}:
        raise SystemExit(f"unknown steps {sorted(unknown)}\n{__doc__}")
    failed = []
    for step in steps or [*RUNNABLE, *others]:
        print(f"== {step}", flush=True)
        if not (others[step]() if step in others else test(step)):
            failed.append(step)
    if failed:
        raise SystemExit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
