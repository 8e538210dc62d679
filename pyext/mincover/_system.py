"""What differs between Linux, macOS and Windows. The library's share is in files named after each system."""

import errno
import io
import os
import sys
from collections.abc import Callable
from typing import Any


def library_file(platform: str = sys.platform) -> str:
    return "libmincover" + {"win32": ".dll", "darwin": ".dylib"}.get(platform, ".so")


def after_fork(action: Callable[[], None]) -> None:
    """Run `action` in each forked child. Windows only spawns, and a spawned child starts afresh."""
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=action)


def file_error(fields: dict[str, Any]) -> OSError:
    """The exception for the library's report that the system refused a file."""
    if sys.platform == "win32" and "winerror" in fields:
        import ctypes

        code = int(fields["winerror"])
        return OSError(None, ctypes.FormatError(code).strip().rstrip("."), fields.get("path"), code)
    return OSError(int(fields["errno"]), os.strerror(int(fields["errno"])), fields.get("path"))


def is_broken_pipe(error: OSError) -> bool:
    """Whether the reader of our output has gone, which Windows reports as an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def print_in_utf8() -> None:
    """Redirected output on Windows is in a code page, which cannot hold every label or path."""
    if sys.platform == "win32":
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
