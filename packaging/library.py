"""Builds the Go library: for this machine, or with zig for the target that MINCOVER_TARGET names."""

import os
import subprocess
import sys
from pathlib import Path

import notices
from mincover import _system, _toolchain

ROOT = Path(__file__).resolve().parents[1]


def chosen_target() -> _toolchain.Target | None:
    name = os.environ.get("MINCOVER_TARGET")
    if name and name not in _toolchain.TARGETS:
        raise SystemExit(f"MINCOVER_TARGET must be one of {', '.join(_toolchain.TARGETS)}, not {name!r}")
    return _toolchain.TARGETS[name] if name else None


def file_name() -> str:
    target = chosen_target()
    return _system.library_file(target.platform if target else sys.platform)


def wheel_tag() -> str | None:
    """The platform's tag, where that of the running Python would be untrue. On macOS it may claim both processors."""
    target = chosen_target() or (_toolchain.native_target() if sys.platform == "darwin" else None)
    return target.tag if target else None


def _own_compiler() -> str | None:
    return None if chosen_target() else _toolchain.machines_compiler()


def requirements() -> list[str]:
    lacking = {_toolchain.GO_REQUIREMENT: not _toolchain.machines_go(), _toolchain.ZIG_REQUIREMENT: not _own_compiler()}
    return [requirement for requirement, is_lacking in lacking.items() if is_lacking]


def build(file: Path) -> str:
    """Build the library as `file`, and return the licence notices of what went into it."""
    target = chosen_target() or _toolchain.native_target()
    go, own_compiler = _toolchain.machines_go() or _toolchain.pips_go(), _own_compiler()
    compiler = own_compiler or _toolchain.pips_compiler(target)
    if go is None or compiler is None:
        raise SystemExit(f"building mincover needs Go and a C compiler; pip has them as {' and '.join(requirements())}")
    env, linker_flags = _toolchain.environment(compiler), "-s -w"
    if target is not None:
        env |= {"GOOS": target.goos, "GOARCH": target.goarch}
    if target is not None and target.goos == "darwin":
        env["MACOSX_DEPLOYMENT_TARGET"] = target.triple.partition(".")[2]
        apple = [f"-Wl,-install_name,@rpath/{file.name}"]
        if own_compiler is None:
            # Go names two libraries of Apple's SDK that this one never calls. They get empty stand-ins.
            stand_ins = ROOT / "packaging" / "macos"
            apple += [f'"-L{stand_ins}"', f'"-F{stand_ins}"', "-Wl,-dead_strip_dylibs"]
        linker_flags += f" -extldflags '{' '.join(apple)}'"
    flags = ["-buildmode=c-shared", "-buildvcs=false", "-trimpath", f"-ldflags={linker_flags}"]
    subprocess.run([go, "build", *flags, "-o", str(file), "./cbinding"], cwd=ROOT, env=env, check=True)
    file.with_suffix(".h").unlink(missing_ok=True)
    zig = None if own_compiler else _toolchain.pips_zig()
    return notices.collect(go, ROOT, env, zig)
