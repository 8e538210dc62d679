"""Whether this process's resource limits leave room for Go, which ends the process if they do not."""

import os
import sys
from pathlib import Path

_MIB = 2**20
_CORES = os.cpu_count() or 1
# With less than this left beside Go, Python could take the last of it at any moment, and the work would have little.
_MARGIN = 512 * _MIB

# For each limit: the line of /proc/self/status that it bounds; the limit below which Go cannot start beside
# Python; and the room in which it always can. Go reserves up to 1.2 GiB of addresses, and each of its threads
# takes a stack and, from glibc, an arena of 64 MiB.
_LIMITS = {
    "RLIMIT_AS": ("VmSize:", "ulimit -v", 920 * _MIB, (1280 + 80 * (_CORES + 4)) * _MIB),
    "RLIMIT_DATA": ("VmData:", "ulimit -d", 160 * _MIB, (128 + 16 * (_CORES + 4)) * _MIB),
}


def is_tight() -> bool:
    """Whether Go had better run in another process. Raises MemoryError if it could start in none."""
    if sys.platform != "linux":  # Windows has no such limits, and these figures are Linux's
        return False
    import resource

    tight = False
    for kind, (usage, command, least, ample) in _LIMITS.items():
        limit = resource.getrlimit(getattr(resource, kind))[0]
        if limit == resource.RLIM_INFINITY:
            continue
        if limit < least:
            raise MemoryError(
                f"mincover cannot start under a `{command}` of {limit // _MIB} MiB; allow at least {least // _MIB}"
            )
        tight |= limit - _used(usage) < ample + _MARGIN
    return tight


def describe() -> str:
    """The limits that are set, in words."""
    if sys.platform != "linux":
        return "there is"
    import resource

    limits = {command: resource.getrlimit(getattr(resource, kind))[0] for kind, (_, command, *_) in _LIMITS.items()}
    return " and ".join(
        f"the {limit // _MIB} MiB of `{command}`"
        for command, limit in limits.items()
        if limit != resource.RLIM_INFINITY
    )


def _used(key: str) -> int:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) * 1024 for line in lines if line.startswith(key)), 0)
