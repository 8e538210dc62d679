"""The licence notices of the code that is compiled into the library."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

FILE = "THIRD-PARTY-NOTICES.txt"
_NOTICE = re.compile(r"(?i)(licen[cs]e|copying|notice|patents)(\.txt|\.md)?")
_RULE = "=" * 79


def collect(go: str, root: Path, env: dict[str, str], zig: str | None) -> str:
    """The notices for a build with these variables, and with this zig if it was the C compiler."""
    owners: dict[str, list[str]] = {}
    for name, file in sorted({*_of_modules(go, root, env), *(_of_zig(Path(zig).parent, env["GOOS"]) if zig else ())}):
        owners.setdefault(file.read_text("utf-8").strip(), []).append(name)
    sections = ["\n".join([_RULE, *names, _RULE, "", text]) for text, names in owners.items()]
    return "\n\n".join(["mincover's compiled library holds code of these projects.", *sections]) + "\n"


def _of_modules(go: str, root: Path, env: dict[str, str]) -> Iterator[tuple[str, Path]]:
    shape = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
    listing = subprocess.check_output([go, "list", "-deps", "-f", shape, "./cbinding"], cwd=root, env=env).decode()
    for line in filter(None, listing.splitlines()):
        module, version, top, package = line.split("\t")
        folders = [folder for folder in (Path(package), *Path(package).parents) if folder.is_relative_to(top)]
        files = [file for folder in folders for file in folder.iterdir() if _NOTICE.fullmatch(file.name)]
        if not files:
            raise SystemExit(f"{module} {version} has no licence file")
        for file in files:
            yield f"{module} {version}: {file.relative_to(top).as_posix()}", file
            if module == "golang.org/x/sys":  # its terms are Go's own, whose copy some distributions leave out
                yield f"Go's runtime and standard library: {file.name}", file


def _of_zig(folder: Path, goos: str) -> Iterator[tuple[str, Path]]:
    yield "Zig's support routines for compiled C", folder / "LICENSE"
    if goos == "windows":
        yield "The start-up code of mingw-w64", folder / "lib/libc/mingw/COPYING"
