"""The exported names of Go, the C interface, Python's signatures and the command line's flags."""

import json
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from .report import Report
from .trees import PROBES, Tree, output

APIDIFF = "go", "run", "golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f"


def go_breaks(old: Tree, new: Tree) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(scratch, "old"), Path(scratch, "new")
        for tree, file in zip((old, new), files, strict=True):
            output(*APIDIFF, "-m", "-w", file, "mincover", folder=tree.folder, GOFLAGS="-trimpath -buildvcs=false")
        found = output(*APIDIFF, "-m", "-incompatible", *files, folder=Path(scratch)).decode()
    return [line.removeprefix("- ") for line in found.splitlines() if line.startswith("- ")]


def declarations(header: str) -> set[str]:
    """The constants, types and functions of a C header, without comments, layout or the names of parameters."""
    code = re.sub(r"/\*.*?\*/|//[^\n]*", " ", header, flags=re.DOTALL)
    constants = re.findall(r"\b([A-Z_0-9]+) *= *(-?\w+)", code) + re.findall(r"#define +(\w+) +(\S.*)", code)
    found = {f"{name} = {value.strip()}" for name, value in constants}
    for statement in re.findall(r"([^;{}]+);", re.sub(r"#.*", "", code)):
        unnamed = re.sub(r"(?<=[\w*] )\w+ (?=[,)])", "", " ".join(re.findall(r"\w+|\S", statement)))
        found.add(re.sub(r" (?=[(,)])|(?<=\() ", "", unnamed))
    return found - {""}


def c_offers(tree: Tree) -> set[str]:
    symbols = re.findall(r"\bmincover_(?!private_)\w+$", output("nm", "-D", tree.library).decode(), re.MULTILINE)
    return declarations((tree.folder / "cbinding/mincover.h").read_text()) | {f"the symbol {name}" for name in symbols}


def signatures(tree: Tree) -> Any:
    return json.loads(output(sys.executable, PROBES / "signatures.py", folder=tree.folder, **tree.importable))


def python_breaks(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Compare what probes/signatures.py printed. Of a name that is gone, the details are left out."""
    gone = sorted(set(old["offers"]) - set(new["offers"]))
    breaks = [f"no longer: {offer}" for offer in gone if not any(offer.startswith((f"{a} ", f"{a}.")) for a in gone)]
    for name, needs in new["demands"].items():
        if name in old["offers"]:
            breaks += [f"{name} now needs {need}" for need in needs if need not in old["demands"].get(name, [])]
    return breaks


def compare(old: Tree, new: Tree, report: Report) -> None:
    breaks = {
        "Go": go_breaks(old, new),
        "C": [f"no longer: {offer}" for offer in sorted(c_offers(old) - c_offers(new))],
        "Python": python_breaks(*map(signatures, (old, new))),
    }
    report.say("\n## Interfaces\n")
    for language, lines in breaks.items():
        report.say(f"- Incompatible changes in {language}: {len(lines)}")
        report.worse += [f"{language}, {line}" for line in lines]
