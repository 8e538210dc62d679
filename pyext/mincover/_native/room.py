"""Whether this process's resource limits leave room for Go and for other libraries, which end it if they do not."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_MIB = 2**20
_CORES = os.cpu_count() or 1
# With less than this left beside Go, Python could take the last of it at any moment, and the work would have little.
_MARGIN = 512 * _MIB
_TOO_FEW_FOR_THE_INDEX = 1150 * _MIB  # see fewer_addresses

# For each limit: the line of /proc/self/status that it bounds; the limit below which Go cannot start beside
# Python; and the room in which it always can. Go reserves up to 1.2 GiB of addresses, and each of its threads
# takes a stack and, from glibc, an arena of 64 MiB.
_LIMITS = {
    "RLIMIT_AS": ("VmSize:", "ulimit -v", 920 * _MIB, (1280 + 80 * (_CORES + 4)) * _MIB),
    "RLIMIT_DATA": ("VmData:", "ulimit -d", 160 * _MIB, (128 + 16 * (_CORES + 4)) * _MIB),
}


# The MiB that importing takes under each of those limits, for the libraries that take the most and for any other.
# scipy.spatial starts a thread for each core.
_IMPORTS = {"pandas": (240, 64), "pyarrow": (240, 40), "scipy.spatial": (64 + 48 * _CORES, 24 + 40 * _CORES)}
_OTHER_IMPORT = (64, 40)


def _limits() -> dict[str, int]:
    """The limits that are set, in bytes."""
    if sys.platform != "linux":  # Windows has no such limits, and these figures are Linux's
        return {}
    import resource

    limits = {kind: resource.getrlimit(getattr(resource, kind))[0] for kind in _LIMITS}
    return {kind: limit for kind, limit in limits.items() if limit != resource.RLIM_INFINITY}


def is_tight() -> bool:
    """Whether Go had better run in another process. Raises MemoryError if it could start in none."""
    tight = False
    for kind, limit in _limits().items():
        usage, command, least, ample = _LIMITS[kind]
        if limit < least:
            raise MemoryError(
                f"mincover cannot start under a `{command}` of {limit // _MIB} MiB; allow at least {least // _MIB}"
            )
        tight |= limit - _used(usage) < ample + _MARGIN
    return tight


@contextmanager
def fewer_addresses() -> Iterator[None]:
    """Around the start of Go in a helper, so that a `ulimit -v` never leaves less room than a lower one would.

    Go reserves 512 MiB for one index if it can, and may then lack the room to start. If it cannot, it keeps that index
    at low addresses instead. So the limit is lowered meanwhile, provided that Python has nothing down there.
    """
    limit = _limits().get("RLIMIT_AS", 0)
    if sys.platform != "linux" or limit <= _TOO_FEW_FOR_THE_INDEX or _lowest_address() < 2**32:
        yield
        return
    import resource

    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (_TOO_FEW_FOR_THE_INDEX, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (limit, hard))


def _lowest_address() -> int:
    maps = Path("/proc/self/maps")
    return int(maps.read_text().partition("-")[0], 16) if maps.exists() else 0


def check_import(module: str) -> None:
    """Raise MemoryError if importing a module might not fit. Its compiled parts would fail obscurely, or crash."""
    new = [name for name in (module, module.split(".")[0]) if name in _IMPORTS and name not in sys.modules]
    needs = dict(zip(_LIMITS, _IMPORTS[new[0]] if new else _OTHER_IMPORT, strict=True))
    for kind, limit in _limits().items():
        usage, command, *_ = _LIMITS[kind]
        if (left := max(limit - _used(usage), 0) // _MIB) < needs[kind]:
            raise MemoryError(
                f"importing {module} needs about {needs[kind]} MiB of memory, and `{command}` leaves {left}"
            )


def describe() -> str:
    """The limits that are set, in words."""
    return " and ".join(f"the {limit // _MIB} MiB of `{_LIMITS[kind][1]}`" for kind, limit in _limits().items())


def _used(key: str) -> int:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) * 1024 for line in lines if line.startswith(key)), 0)
