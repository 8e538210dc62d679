"""The C interface, through ctypes. Every call here is short, and releases the GIL."""

import ctypes
from ctypes import c_char_p, c_double, c_int32, c_int64, c_uint64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._system import library_file

MEMORY = -2  # the code of a shortage

_HANDLE = c_uint64
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "wait": (c_int32, [_HANDLE, c_double]),
    "stop": (None, [_HANDLE]),
    "free": (None, [_HANDLE]),
    "get": (c_int64, [_HANDLE, c_char_p, c_void_p, c_int64]),
    "options": (_HANDLE, []),
    "set": (c_int32, [_HANDLE, c_char_p, c_char_p]),
    "set_array": (c_int32, [_HANDLE, c_char_p, c_void_p, c_int64]),
    "from_csr": (_HANDLE, [c_int64, c_void_p, c_int32, c_int64, c_void_p, c_int32, _HANDLE]),
    "from_edges": (_HANDLE, [c_int64, c_void_p, c_int64, _HANDLE]),
    "write": (_HANDLE, [_HANDLE, c_char_p, _HANDLE]),
    "uncovered": (_HANDLE, [_HANDLE, c_void_p, c_int64, c_int64]),
    "solve": (_HANDLE, [_HANDLE, _HANDLE]),
    "best": (_HANDLE, [_HANDLE]),
    "optima": (_HANDLE, [_HANDLE, _HANDLE]),
    "next": (_HANDLE, [_HANDLE]),
    "roles": (_HANDLE, [_HANDLE, _HANDLE]),
    "dynamic": (_HANDLE, [_HANDLE, _HANDLE]),
    "dynamic_update": (_HANDLE, [_HANDLE, _HANDLE]),
    "dynamic_improve": (_HANDLE, [_HANDLE, _HANDLE]),
    "dynamic_standing": (_HANDLE, [_HANDLE]),
    "dynamic_has": (c_int32, [_HANDLE, c_int32]),
    "dynamic_snapshot": (_HANDLE, [_HANDLE]),
    "dynamic_save": (_HANDLE, [_HANDLE]),
    "dynamic_load": (_HANDLE, [c_void_p, c_int64]),
    "construct": (_HANDLE, [_HANDLE, _HANDLE]),
    "combine": (_HANDLE, [_HANDLE, _HANDLE]),
    "reduce": (_HANDLE, [_HANDLE, _HANDLE]),
    "lift": (_HANDLE, [_HANDLE, c_void_p, c_int64]),
    "swaps": (_HANDLE, [_HANDLE, c_void_p, c_int64, _HANDLE]),
    "take_task": (_HANDLE, [_HANDLE, c_double]),
    "run_task": (_HANDLE, [c_void_p, c_int64, c_void_p, c_int64]),
    "private_read": (_HANDLE, [c_char_p, c_char_p, c_void_p, c_int64]),
    "private_table": (_HANDLE, [c_char_p, _HANDLE, c_void_p, c_int64]),
    "private_certify": (_HANDLE, [_HANDLE, _HANDLE]),
    "private_check_memory": (_HANDLE, [c_char_p, c_int64]),
    "private_write_bytes": (_HANDLE, [c_char_p, c_void_p, c_int64]),
    "private_split": (_HANDLE, [c_void_p, c_int64, c_int64]),
    "private_shard": (_HANDLE, [c_int64, c_int64, c_int64, c_void_p, c_int64]),
    "private_pass": (_HANDLE, [c_void_p, c_int64, c_void_p, c_int64]),
    "private_memory": (_HANDLE, [c_int64, c_int32]),
    "private_search": (_HANDLE, [c_int64, c_int64, c_int64, _HANDLE]),
    "answer": (c_int32, [_HANDLE, c_void_p, c_int64]),
}

Settings = list[tuple[bytes, bytes | NDArray[Any]]]


def _for_c(value: Any) -> Any:
    """An array goes by its address, and a list of arrays by the address and the size of each."""
    if isinstance(value, list):
        return (ctypes.c_size_t * (2 * len(value)))(*(x for array in value for x in (array.ctypes.data, array.nbytes)))
    return value.ctypes.data if isinstance(value, np.ndarray) else value


class Library:
    """The loaded library. Its methods take and return only what can be pickled, so that a helper can stand in."""

    def __init__(self) -> None:
        shared = ctypes.CDLL(str(Path(__file__).parents[1] / library_file()))
        self._functions = {}
        for name, (returns, takes) in _SIGNATURES.items():
            function = self._functions[name] = getattr(shared, f"mincover_{name}")
            function.restype, function.argtypes = returns, takes
        self._lent: dict[int, tuple[Any, ...]] = {}  # the arrays that each handle may be reading

    def call(self, name: str, *args: Any) -> Any:
        return self._functions[name](*map(_for_c, args))

    def start(self, name: str, args: tuple[Any, ...], settings: Settings | None) -> int:
        """Call a function that returns a handle, with options after its arguments unless settings is None."""
        options = self.call("options") if settings else 0
        try:
            for key, value in settings or ():
                if isinstance(value, bytes):
                    self.call("set", options, key, value)
                else:
                    self.call("set_array", options, key, value, value.nbytes)
            handle: int = self.call(name, *args) if settings is None else self.call(name, *args, options)
            if handle:
                self._lent[handle] = args
            return handle
        finally:
            if options:
                self.call("free", options)

    def get(self, handle: int, field: bytes) -> NDArray[np.uint8]:
        buffer = np.empty(1024, np.uint8)
        while (size := self.call("get", handle, field, buffer, len(buffer))) > len(buffer):
            buffer = np.empty(size, np.uint8)
        if size == MEMORY:
            raise MemoryError(f"there is no memory to write the field {field!r}")
        if size < 0:
            raise RuntimeError(f"the library has no field {field!r}")
        return buffer[:size]

    def free(self, handle: int) -> None:
        self.call("free", handle)
        self.take_back(handle)

    def take_back(self, handle: int) -> None:
        """Let go of the arrays that a handle no longer reads."""
        self._lent.pop(handle, None)
