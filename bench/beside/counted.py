"""Solves that end after a given amount of counted work, each in a fresh process.

The solver has no option for that, so a probe is built against each tree with an overlay that wraps three functions
of `work.Meter`. Nothing else that is internal is relied on, and the tree itself is not changed.
"""

import hashlib
import json
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from .cases import Case
from .trees import CACHE, PROBES, Tree, output

METER = r"^type Meter struct \{"
EDITS = {
    METER: r"\g<0> tally tally;",
    r"^func Watch\(": "func plainWatch(",
    r"^(func \(\w+ \*Meter\) )(Fork)\(": r"\1plain\2(",
    r"^(func \(\w+ \*Meter\) )(Stopped)\(": r"\1plain\2(",
}
MISFIT = "bench/beside/counted.py and its probes no longer fit"
# A run is given up after a minute of processor time, and this many seconds for each tick.
PATIENCE = 1e-7


@dataclass(frozen=True)
class Run:
    answer: float
    bound: float
    optimal: bool
    ticks: int
    seconds: float
    memory: int
    # The answer and the bound at marks that end at the run's ticks, each with 2^-½ times the ticks of the next.
    course: list[list[float]] = field(default_factory=list)
    techniques: dict[str, dict[str, int]] = field(default_factory=dict)


class RunError(Exception):
    """A solve crashed, gave a wrong answer, or did not end when it should."""


def meter_of(folder: Path) -> Path:
    files = [*folder.glob("core/**/work/*.go"), *folder.glob("internal/**/work/*.go")]
    meters = [path for path in files if re.search(METER, path.read_text("utf-8"), re.MULTILINE)]
    if len(meters) != 1:
        raise SystemExit(f"{MISFIT}: {folder} has {len(meters)} types work.Meter")
    return meters[0]


def wrapped(source: str) -> str:
    """The source of the Meter, made ready for probes/meter.go.txt."""
    for pattern, replacement in EDITS.items():
        source, count = re.subn(pattern, replacement, source, flags=re.MULTILINE)
        if count != 1:
            raise SystemExit(f"{MISFIT}: the file of the Meter has {count} lines that match {pattern}")
    return source


def build(tree: Tree, switches: bool = False) -> Path:
    """The tree's probe. It is named after its content, so trees with the same solver share their stored runs.

    With `switches` it can leave techniques out, and reports on the others. That relies on the package auto.
    """
    meter = meter_of(tree.folder)
    package = f"mincover/{meter.parent.relative_to(tree.folder)}"
    files = {
        meter: wrapped(meter.read_text()),
        meter.with_name("beside.go"): (PROBES / "meter.go.txt").read_text(),
        tree.folder / "core/beside/main.go": (PROBES / "solve.go.txt")
        .read_text()
        .replace("mincover/the/meter", package),
    }
    if switches:
        files[tree.folder / "core/beside/switches.go"] = (PROBES / "switches.go.txt").read_text()
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        places = {str(path): f"{scratch}/{path.name}" for path in files}
        for path, text in files.items():
            Path(places[str(path)]).write_text(text)
        overlay, program = Path(scratch, "overlay.json"), Path(scratch, "probe")
        overlay.write_text(json.dumps({"Replace": places}))
        flags = f"-overlay={overlay}", "-trimpath", "-buildvcs=false", "-ldflags=-s -buildid="
        try:
            output("go", "build", *flags, "-o", program, "./core/beside", folder=tree.folder)
        except SystemExit as failure:
            raise SystemExit(f"{tree.name} does not compile, or {MISFIT}: {failure}") from None
        home = CACHE / "runs" / hashlib.sha256(program.read_bytes()).hexdigest()[:16]
        home.mkdir(parents=True, exist_ok=True)
        return program.replace(home / "probe")


def solve(probe: Path, case: Case, seed: int, fresh: bool, without: str = "") -> Run:
    """One run. Unless it must be fresh, a stored one will do, since the answer depends on nothing else."""
    arguments = [case.problem, str(seed), str(case.ticks), *without.split()]
    stored = probe.with_name("-".join([case.file.name, *arguments]))
    if fresh or not stored.exists():
        seconds = int(60 + PATIENCE * case.ticks)
        command = ["sh", "-c", f'ulimit -t {seconds} && exec "$@"', "sh", str(probe), str(case.file), *arguments]
        done = subprocess.run(command, env=os.environ | {"GOMAXPROCS": "1"}, capture_output=True, text=True)
        if done.returncode == -9:
            raise RunError(f"seed {seed} was killed: it ran out of memory, or had ticks left after {seconds} s")
        if done.returncode != 0:
            raise RunError(f"seed {seed} ended with status {done.returncode}: {done.stderr.strip()[:300]}")
        stored.write_text(done.stdout)
    run = Run(**json.loads(stored.read_text()))
    if not run.optimal and run.ticks < case.ticks:
        raise RunError(f"seed {seed} ended without a proof after {run.ticks:,} of its {case.ticks:,} ticks")
    return run
