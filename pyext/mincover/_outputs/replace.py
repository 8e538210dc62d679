"""Putting bytes in a file, so that it appears whole or not at all and is no more exposed than the one before."""

import os
import re
import sys
from pathlib import Path

from .._native.handle import Handle, path_bytes

_MOST_LINKS = 16
# These names hold on Windows too, which has no such files.
_STANDARD = {"/dev/stdout": 1, "/dev/stderr": 2}


def descriptor_of(path: "str | os.PathLike[str]") -> int | None:
    """The open descriptor that a path such as /dev/stdout names, or None."""
    if (standard := _STANDARD.get(Path(path).as_posix())) is not None:
        return standard
    place = Path(path).expanduser().absolute()
    for _ in range(_MOST_LINKS):
        place = place.parent.resolve() / place.name
        if found := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d+)", str(place)):
            return int(found[1])
        if not place.is_symlink():
            break
        place = place.parent / place.readlink()
    return None


def write_bytes(path: "str | os.PathLike[str]", data: bytes) -> None:
    """A device, a pipe or an open descriptor is written directly."""
    target = Path(path).expanduser()
    if (descriptor := descriptor_of(target)) is not None:
        sys.stdout.flush()
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    elif target.exists() and not target.is_file():
        target.write_bytes(data)
    else:
        try:
            Handle("private_write_bytes", path_bytes(target.resolve()), data, len(data)).finish()
        except OSError as error:
            error.filename = os.fspath(path)
            raise
