"""A Python for each platform that a Debian machine with an x86-64 processor can run: under Wine, qemu, or natively."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

from mincover import _toolchain

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".platforms"  # Go's tools walk all folders but hidden ones, and Wine's has a link to the whole disk
PYTHON_VERSION = "3.13"  # with an older one, Dask waits for a clock to be coarse, which Wine's never is
_ARM_LIBRARIES = Path("/usr/aarch64-linux-gnu")
_ARM_GLIBC = 36  # Debian 12's; a wheel's tag may name this one or any older


@dataclass(frozen=True)
class Python:
    command: list[str]
    variables: dict[str, str]
    folder: Path  # to work in

    def run(self, *args: str | Path) -> int:
        """Its output comes through a pipe, since under Wine it cannot start with a file in that place."""
        command, env = [*self.command, *map(str, args)], os.environ | self.variables
        streams: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(command, cwd=self.folder, env=env, bufsize=0, **streams) as process:
            while process.stdout and (output := process.stdout.read(1 << 16)):
                sys.stdout.buffer.write(output)
                sys.stdout.flush()
        return process.returncode

    def install(self, wheel: Path) -> None:
        """By its own pip, which refuses a wheel for another platform."""
        copy = Path(shutil.copy(wheel, self.folder))
        flags = ["-q", "--no-index", "--no-deps", "--force-reinstall"]
        flags += ["--no-warn-script-location", "--root-user-action=ignore"]
        if self.run("-m", "pip", "--isolated", "--disable-pip-version-check", "install", *flags, copy.name) != 0:
            raise SystemExit(f"pip could not install {wheel.name}")


@contextmanager
def running(target: str, wheel: Path) -> Iterator[Python]:
    """The Python for a target, with the wheel and all that the tests need."""
    python = {"linux-x86_64": _native, "linux-arm64": _under_qemu, "windows-x86_64": _under_wine}[target](wheel)
    python.folder.mkdir(exist_ok=True)
    try:
        python.install(wheel)
        yield python
    finally:
        if "WINEPREFIX" in python.variables:
            subprocess.run(["wineserver", "--kill"], env=os.environ | python.variables, check=False)


def _native(wheel: Path) -> Python:
    home = HOME / "native"
    with _setting_up(home) as is_new:
        if is_new:
            _run(sys.executable, "-m", "venv", home)
            _run(home / "bin/python", "-m", "pip", "install", "-q", f"{wheel}[test]")
    return Python([str(home / "bin/python")], {}, home / "work")


def _under_qemu(wheel: Path) -> Python:
    home = HOME / "qemu"
    if not (shutil.which("qemu-aarch64") and (_ARM_LIBRARIES / "lib/libc.so.6").exists()):
        _install_from_debian("qemu-user", "libc6-arm64-cross")
    with _setting_up(home) as is_new:
        if is_new:
            _fetch_python("linux-aarch64", home / "python")
            tags = ["manylinux2014_aarch64", *(f"manylinux_2_{minor}_aarch64" for minor in range(17, _ARM_GLIBC + 1))]
            _fetch_packages(home / f"python/lib/python{PYTHON_VERSION}/site-packages", tags, f"{wheel}[test]")
            # As sys.executable, this script takes the tests' child processes through qemu too.
            real = shlex.quote(str(home / f"python/bin/python{PYTHON_VERSION}"))
            script = home / "python/bin/emulated"
            script.write_text(f'#!/bin/sh\nexec qemu-aarch64 -cpu cortex-a72 -L {_ARM_LIBRARIES} -0 "$0" {real} "$@"\n')
            script.chmod(0o755)
    return Python([str(home / "python/bin/emulated")], {"MINCOVER_EMULATOR": "qemu"}, home / "work")


def _under_wine(wheel: Path) -> Python:
    home = HOME / "wine"
    drive = home / "drive_c"  # from any other, Wine would show the tests this machine's /dev and /proc
    # numpy needs Microsoft's C runtime, which comes with Python. The other two would ask to be downloaded.
    variables = {"WINEPREFIX": str(home), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml="}
    variables |= {"LC_ALL": "C.UTF-8", "MINCOVER_EMULATOR": "wine"}
    if not shutil.which("wine"):
        _install_from_debian("wine", "wine64")
    with _setting_up(home) as is_new:
        if is_new:
            _run("wine", "winecfg", "-v", "win10", **variables)
            _fetch_python("win-64", drive / "python")
            (drive / "python/DLLs/_wmi.pyd").unlink()  # it fails under Wine, and Python can do without
            # pip goes by this machine when it reads conditions, and so misses what only Windows needs.
            packages = [f"{wheel}[test]", "colorama", "tzdata"]
            _fetch_packages(drive / "python/Lib/site-packages", ["win_amd64"], *packages)
            _stand_in_for_random_bytes(drive / "windows/system32/bcryptprimitives.dll")
    return Python(["wine", str(drive / "python/python.exe")], variables, drive / "work")


def _stand_in_for_random_bytes(library: Path) -> None:
    if not library.exists():
        zig = [sys.executable, "-m", "ziglang", "cc", "-target", _toolchain.TARGETS["windows-x86_64"].triple]
        _run(
            *zig,
            "-shared",
            "-nostdlib",
            "-Wl,--entry=start",
            "-O2",
            "-o",
            library,
            ROOT / "packaging/process_prng.c",
            "-ladvapi32",
        )


@contextmanager
def _setting_up(home: Path) -> Iterator[bool]:
    """Tells whether a folder must be set up: it is new, or an earlier try was cut short, or the requirements differ."""
    done = home / "requirements"
    wanted = "\n".join([PYTHON_VERSION, *sorted(metadata.requires("mincover") or ())])
    is_new = not done.exists() or done.read_text() != wanted
    if is_new:
        print(f"Setting up {home.relative_to(ROOT)}.", flush=True)
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir(parents=True)
    yield is_new
    done.write_text(wanted)


def _install_from_debian(*packages: str) -> None:
    if not shutil.which("apt-get"):
        raise SystemExit(f"This needs Debian's packages {' and '.join(packages)}.")
    apt = ["apt-get"] if sys.platform == "linux" and os.geteuid() == 0 else ["sudo", "apt-get"]
    _run(*apt, "update", "-qq")
    _run(*apt, "install", "-y", "-qq", "--no-install-recommends", *packages, DEBIAN_FRONTEND="noninteractive")


def _fetch_python(platform: str, folder: Path) -> None:
    if not shutil.which("micromamba"):
        raise SystemExit("This needs micromamba on the PATH, to fetch conda-forge's Python for other platforms.")
    flags = ["-y", "-q", "--always-copy", "--no-pyc", "--platform", platform, "-c", "conda-forge"]
    _run("micromamba", "create", "-p", folder, *flags, f"python={PYTHON_VERSION}")


def _fetch_packages(folder: Path, tags: list[str], *packages: str) -> None:
    flags = ["--target", str(folder), "--python-version", PYTHON_VERSION, "--only-binary", ":all:", "--no-compile"]
    _run(sys.executable, "-m", "pip", "install", "-q", *flags, *(f"--platform={tag}" for tag in tags), *packages)


def _run(*command: str | Path, **variables: str) -> None:
    subprocess.run(command, env=os.environ | variables, stdin=subprocess.DEVNULL, check=True)
