"""What each file reads as: the graph by its labels, their types and order, the weights, warnings and errors."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from .inputs import Input, generated, in_folder
from .report import Report
from .trees import PROBES, ROOT, Tree

Outcome = dict[str, Any]  # a line of probes/read.py
CRASH = "a crash"
SHOWN_FILES = 8


class Change(NamedTuple):
    worse: bool
    kind: str
    detail: str = ""


def outcomes(tree: Tree, inputs: list[Input]) -> list[Outcome]:
    """Read them all in one process, and in another from there on if an input ends it."""
    found: list[Outcome] = []
    with tempfile.NamedTemporaryFile("w") as jobs:
        print(json.dumps([(str(each.path), each.options) for each in inputs]), file=jobs, flush=True)
        while len(found) < len(inputs):
            command = [sys.executable, str(PROBES / "read.py"), jobs.name, str(len(found))]
            done = subprocess.run(command, env=os.environ | tree.importable, capture_output=True, text=True)
            if done.returncode == 1:  # an exception outside the call of `read`
                raise SystemExit(f"bench/beside/probes/read.py does not fit {tree.name}:\n{done.stderr}")
            found += map(json.loads, done.stdout.splitlines())
            if done.returncode != 0:
                found.append({"error": CRASH, "shown": done.stderr.partition("\n")[0]})
    return found


def gist(message: str) -> str:
    """The first words of a message, without what differs from file to file."""
    message = re.sub(r"^\S*/\S+( line \d+:)? ", "", message)
    return " ".join(re.sub(r"""(?<!\w)(".*?"|'.*?')(?!\w)|\S*[\d/]\S*""", "…", message).split()[:7])


def difference(old: Outcome, new: Outcome) -> str | None:
    if old["degrees"] != new["degrees"]:
        return "another graph"
    if old["types"] != new["types"]:
        return f"labels of {old['types']} became {new['types']}"
    return next(
        (f"other {field}" for field in ("labels", "edges", "weights", "order") if old[field] != new[field]), None
    )


def change(old: Outcome, new: Outcome, degrees: list[int] | None) -> Change | None:
    """What became of one input. With the degrees of the graph that was written, a mended reading is told apart."""
    was_wrong = degrees is not None and old.get("degrees") != degrees
    if new.get("error") == CRASH != old.get("error"):
        return Change(True, "Now ends the process")
    if "error" in old and "error" in new:
        return None if old["error"] == new["error"] else Change(False, "Refused with another type of error")
    if "error" in old:
        if degrees not in (None, new["degrees"]) and not new["warnings"]:
            return Change(True, "Was refused, now misread in silence")
        return Change(False, "Now read")
    if "error" in new:
        return (
            Change(False, "Was misread, now refused") if was_wrong else Change(True, "Now refused", gist(new["shown"]))
        )
    if was_wrong and new["degrees"] == degrees:
        return Change(False, "Was misread, now right")
    if was_wrong and old["warnings"] and not new["warnings"]:
        return Change(True, "Misread, and no longer with a warning", gist(old["warnings"][0]))
    if what := difference(old, new):
        return Change(False, "Misread in another way") if was_wrong else Change(True, "Changed", what)
    if len(new["warnings"]) > len(old["warnings"]):
        added = next((text for text in new["warnings"] if text not in old["warnings"]), new["warnings"][-1])
        return Change(False, "Misread, now with a warning") if was_wrong else Change(True, "New warning", gist(added))
    return Change(False, "Fewer warnings") if len(new["warnings"]) < len(old["warnings"]) else None


def in_common(group: list[Input], inputs: list[Input]) -> str:
    """The traits that set a group apart from the other generated inputs, and the names of a user's files."""
    parts = []
    for trait in dict.fromkeys(trait for each in group for trait in each.traits):
        values = dict.fromkeys(each.traits[trait] for each in group if trait in each.traits)
        if len(values) < len({each.traits[trait] for each in inputs if trait in each.traits}):
            parts.append(f"{trait}: {few(list(values))}")
    if names := list(dict.fromkeys(each.path.name for each in group if not each.traits)):
        parts.append(f"files: {few(names)}")
    return "; ".join(parts)


def few(names: list[str]) -> str:
    return ", ".join(names[:SHOWN_FILES]) + (
        f" and {len(names) - SHOWN_FILES} more" if len(names) > SHOWN_FILES else ""
    )


def example(each: Input, old: Outcome, new: Outcome) -> str:
    options = "".join(f", {name}={value!r}" for name, value in each.options.items())
    before, after = (
        "; ".join([side["shown"], *side.get("warnings", [])]).replace(f"{each.path.parent}/", "") for side in (old, new)
    )
    return f"`mc.read({str(each.path)!r}{options})`\n    - was: {before[:200]}\n    - now: {after[:200]}"


def compare(old: Tree, new: Tree, folders: list[Path], report: Report) -> None:
    inputs = [*generated(ROOT / "build/beside-inputs"), *(each for folder in folders for each in in_folder(folder))]
    groups: dict[Change, list[tuple[Input, Outcome, Outcome]]] = defaultdict(list)
    for each, before, after in zip(inputs, outcomes(old, inputs), outcomes(new, inputs), strict=True):
        if found := change(before, after, each.degrees):
            groups[found].append((each, before, after))
    differing = sum(map(len, groups.values()))
    report.say(f"\n## Reading\n\nOf {len(inputs):,} readings, {differing:,} differ.\n")
    for found, group in sorted(groups.items(), key=lambda item: (not item[0].worse, item[0].kind, -len(item[1]))):
        title = f"{found.kind}{found.detail and f', {found.detail}'} ({len(group):,})"
        report.say(f"- {f'**{title}**' if found.worse else title}: {in_common([each for each, *_ in group], inputs)}")
        if found.worse:
            report.say(f"  - {example(*group[0])}")
            report.worse.append(f"Reading: {title}")
