"""The old tree's own tests of the public interface, run on the new tree's code.

A failure counts only if it comes again, and if the test passes on its own tree.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from .report import Report
from .trees import Tree

# Each test that ran, with the message of its failure or None.
Results = dict[str, str | None]

PRIVATE = re.compile(
    r"has no attribute '_[^_]|cannot import name '_|(cannot import name '\w+' from|module|No module named) "
    r"'mincover\._[\w.]+'|at mincover\._[\w.]+ has no attribute"
)


def pytest(tests: Tree, package: Tree, workers: int, names: list[str]) -> Results:
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results.xml")
        command = [sys.executable, "-m", "pytest", f"--junitxml={results}", "-o", "junit_family=xunit1", "--tb=short"]
        command += ["--continue-on-collection-errors", f"--basetemp={scratch}/files"]
        command += names or ["pyext/tests", f"--numprocesses={workers if workers > 1 else 0}", "--dist=loadfile"]
        environment = os.environ | package.importable | {"MINCOVER_GRAPHS": ""}
        done = subprocess.run(command, cwd=tests.folder, env=environment, capture_output=True, text=True)
        if not results.exists():
            return dict.fromkeys(names or ["pyext/tests"], f"pytest ended with {done.returncode}: {done.stderr[-300:]}")
        return junit(results.read_text("utf-8"))


def junit(text: str) -> Results:
    results: Results = {}
    for case in ElementTree.fromstring(text).iter("testcase"):
        name = case.get("file", "") + (f"::{case.get('name')}" if case.get("classname") else "")
        if faults := [*case.iter("failure"), *case.iter("error")]:
            raised = re.findall(r"^E +(.*)", faults[0].text or "", re.MULTILINE)
            results[name] = "\n".join(raised) or faults[0].get("message") or "failed"
        elif case.find("skipped") is None:
            results[name] = None
    return results


def go_tests(folder: Path) -> list[Path]:
    """The test files of the public packages, but for those that stand outside and import none of ours."""
    files = [path.relative_to(folder) for path in sorted(folder.rglob("*_test.go"))]
    return [
        file
        for file in files
        if "internal" not in file.parts
        and re.search(r'"mincover/[\w/]+"$|^package \w+(?<!_test)$', (folder / file).read_text(), re.MULTILINE)
    ]


def transplant(tests: Path, code: Path, copy: Path) -> dict[str, str]:
    """Copy the code with the other tree's tests. Returns those that are left out since they do not compile."""
    shutil.copytree(code, copy, ignore=shutil.ignore_patterns("*_test.go", "*.so", "__pycache__"))
    homes = {path.parent.name: path.parent.relative_to(copy) for path in copy.glob("**/internal/**/*.go")}

    def moved(found: re.Match[str]) -> str:
        path = Path(found[1])
        return f'"mincover/{path if (copy / path).is_dir() else homes.get(path.name, path)}"'

    for file in go_tests(tests):
        if (copy / file.parent).is_dir():
            (copy / file).write_text(re.sub(r'"mincover/([\w/]+)"', moved, (tests / file).read_text()))
    left_out: dict[str, str] = {}
    while errors := re.findall(r"^(\S+_test\.go):\d+:\d+: (.*)", go_test(copy, "-run=^$").stderr, re.MULTILINE):
        for name, error in dict(reversed(errors)).items():  # the first error of each file
            left_out[name] = error
            (copy / name).unlink()
    return left_out


def go_test(folder: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    packages = sorted({f"./{file.parent}" for file in go_tests(folder)})
    command = ["go", "test", "-trimpath", "-vet=off", "-count=1", *flags, *packages]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def go_results(folder: Path, flags: list[str], names: list[str]) -> Results:
    only = [f"-run=^({'|'.join(name.split()[1] for name in names)})$"] if names and all(" " in n for n in names) else []
    results: Results = {}
    said: dict[str, str] = {}
    for event in map(json.loads, go_test(folder, "-json", *flags, *only).stdout.splitlines()):
        name = f"{event.get('Package')} {event.get('Test', '').partition('/')[0]}".strip()
        if event["Action"] == "output" and not event["Output"].startswith(("===", "---")):
            said[name] = said.get(name, "") + event["Output"].lstrip()
        elif event["Action"] == "pass" and "Test" in event:
            results[name] = None
        elif event["Action"] == "fail" and not any(other.startswith(f"{name} ") for other in failed(results)):
            results[name] = said.get(name, "failed")
    return results


def failed(results: Results) -> dict[str, str]:
    return {name: message for name, message in results.items() if message is not None}


def sort_out(
    language: str, on_new: Callable[[list[str]], Results], on_old: Callable[[list[str]], Results], report: Report
) -> None:
    """Run a suite, and say what each failure means. The two functions take the tests to run, or none for all."""
    results = on_new([])
    failures = failed(results)
    report.say(f"\n{language}: {len(results) - len(failures)} of {len(results)} tests pass.")
    if not results:
        report.worse.append(f"{language}: none of the old tests ran")
    private = {name for name, message in failures.items() if PRIVATE.search(message)}
    suspects = sorted(failures.keys() - private)
    again, at_home = (on_new(suspects), on_old(suspects)) if suspects else ({}, {})
    excused = []
    for name, message in failures.items():
        line = f"{name}: {message.splitlines()[0][:200]}"
        if name in private:
            excused.append(f"It reaches into private names. {line}")
        elif name in failed(at_home):
            excused.append(f"It fails on its own tree too. {line}")
        elif again.get(name, message) is None:
            excused.append(f"It passed the second time. {line}")
        else:
            report.worse.append(f"An old test fails, {line}")
    report.items("These failures do not count:", sorted(excused))


def compare(old: Tree, new: Tree, workers: int, full: bool, report: Report) -> None:
    report.say(f"\n## The tests of {old.name}")
    sort_out("Python", partial(pytest, old, new, workers), partial(pytest, old, old, workers), report)
    flags = [f"-p={workers}", f"-cpu={workers}", *([] if full else ["-short"])]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "tree")
        left_out = transplant(old.folder, new.folder, copy)
        sort_out("Go", partial(go_results, copy, flags), partial(go_results, old.folder, flags), report)
    title = "These files do not compile. If a public name is the cause, the part `interfaces` lists it:"
    report.items(title, [f"{name}: {error}" for name, error in left_out.items()])
