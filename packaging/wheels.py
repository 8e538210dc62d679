"""Builds the source archive and a wheel for each platform into dist/, and checks that each wheel's tag is true.

It takes the names of targets, and builds all without any.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pefile
from macholib import MachO, mach_o

import notices
from mincover import __version__, _system
from mincover._toolchain import TARGETS, Target

ROOT = Path(__file__).resolve().parents[1]
DIST = ROOT / "dist"


def wheel_of(name: str) -> Path:
    return DIST / f"mincover-{__version__}-py3-none-{TARGETS[name].tag}.whl"


def build(kind: str, source: Path, **variables: str) -> None:
    command = [sys.executable, "-m", "build", f"--{kind}", "--no-isolation", "--outdir", str(DIST), str(source)]
    done = subprocess.run(command, env=os.environ | variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise SystemExit(done.stdout.decode(errors="replace"))


def check_linux(wheel: Path, _: Path, target: Target) -> tuple[bool, str]:
    report = json.loads(subprocess.check_output([sys.executable, "-m", "auditwheel", "show", "--json", wheel]))
    found = report["overall_tag"]
    allowed = re.fullmatch(r"manylinux_2_(\d+)_(\w+)", found)
    promised = re.fullmatch(r"manylinux_2_(\d+)_(\w+)", target.tag)
    is_true = allowed and promised and int(allowed[1]) <= int(promised[1]) and allowed[2] == promised[2]
    return bool(is_true), f"auditwheel allows {found}"


def check_windows(_: Path, library: Path, target: Target) -> tuple[bool, str]:
    image = pefile.PE(data=library.read_bytes())
    needs = sorted(entry.dll.decode().lower() for entry in image.DIRECTORY_ENTRY_IMPORT)
    beyond = [name for name in needs if name != "kernel32.dll" and not name.startswith("api-ms-win-crt-")]
    machine = pefile.MACHINE_TYPE[image.FILE_HEADER.Machine].rpartition("_")[2].lower()
    is_true = machine == target.goarch and not beyond
    return is_true, f"{machine}, needs {', '.join(['kernel32.dll', 'the universal C runtime', *beyond])}"


def check_macos(_: Path, library: Path, target: Target) -> tuple[bool, str]:
    (image,) = MachO.MachO(str(library), allow_unknown_load_commands=True).headers
    commands = {load.cmd: command for load, command, _ in image.commands}
    needs = [name for _, _, name in image.walkRelocatables()]
    machine, oldest = mach_o.CPU_TYPE_NAMES[image.header.cputype].lower(), commands[mach_o.LC_BUILD_VERSION].minos
    major, minor = oldest >> 16, oldest >> 8 & 0xFF
    may_load = machine != "arm64" or mach_o.LC_CODE_SIGNATURE in commands  # Apple's processors run only signed code
    is_true = target.tag == f"macosx_{major}_{minor}_{machine}" and needs == ["/usr/lib/libSystem.B.dylib"] and may_load
    return is_true, f"{machine}, macOS {major}.{minor}, needs {', '.join(needs)}{'' if may_load else ', unsigned'}"


def check(wheel: Path, target: Target, folder: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        library = Path(archive.extract(f"mincover/{_system.library_file(target.platform)}", folder))
        has_notices = b"The Go Authors" in archive.read(f"mincover/{notices.FILE}")
    checks = {"linux": check_linux, "windows": check_windows, "darwin": check_macos}
    is_true, found = checks[target.goos](wheel, library, target)
    print(f"{wheel.name}: {wheel.stat().st_size / 1e6:.1f} MB; {found}", flush=True)
    if not (is_true and has_notices):
        wheel.unlink()
        raise SystemExit("That is not what its tag says." if has_notices else "It lacks Go's licence notice.")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(TARGETS):
        raise SystemExit(f"unknown targets {sorted(unknown)}; there are {', '.join(TARGETS)}")
    build("sdist", ROOT)
    for name in names or TARGETS:
        # Each is built from the archive, which shows that it is complete, and leaves nothing for the next.
        with tempfile.TemporaryDirectory() as folder:
            shutil.unpack_archive(DIST / f"mincover-{__version__}.tar.gz", folder)
            build("wheel", Path(folder, f"mincover-{__version__}"), MINCOVER_TARGET=name)
            check(wheel_of(name), TARGETS[name], Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
