"""The life of a native estimator."""

from __future__ import annotations

import ctypes
import threading
import weakref

from ._errors import ArgumentError
from ._native import lib


class Handle:
    """Owns an estimator. `with handle as pointer` lends it to one thread at a time, as the library requires."""

    def __init__(self, pointer: ctypes.c_void_p) -> None:
        self._pointer = pointer
        self._lock = threading.RLock()
        self._destroy = weakref.finalize(self, lib.orme_destroy, pointer)
        self._destroy.atexit = False  # a daemon thread or a later exit handler may still use it

    def __enter__(self) -> ctypes.c_void_p:
        self._lock.acquire()
        if self.closed:
            self._lock.release()
            raise ArgumentError("the estimator is closed")
        return self._pointer

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    @property
    def closed(self) -> bool:
        return not self._pointer

    def close(self) -> None:
        with self._lock:
            self._pointer = ctypes.c_void_p()
            self._destroy()
