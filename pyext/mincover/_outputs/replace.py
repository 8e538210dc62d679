"""Putting bytes in a file, so that it appears whole or not at all and is no more exposed than the one before."""

import os
import re
import secrets
import sys
from pathlib import Path

_MOST_LINKS = 16


def descriptor_of(path: "str | os.PathLike[str]") -> int | None:
    """The open descriptor that a path such as /dev/stdout names, or None."""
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
            _replace(target.resolve(), data)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _replace(target: Path, data: bytes) -> None:
    old_mode = target.stat().st_mode & 0o777 if target.exists() else None
    scratch = target.with_name(f".{secrets.token_hex(4)}.{target.name}")
    descriptor = os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666 if old_mode is None else 0o600)
    try:
        with open(descriptor, "wb") as file:
            if old_mode is not None:
                os.fchmod(descriptor, old_mode)
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        os.replace(scratch, target)
    finally:
        scratch.unlink(missing_ok=True)
