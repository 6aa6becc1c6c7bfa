"""The life of a native estimator or feed, and the lock that lends it to one thread at a time."""

from __future__ import annotations

import ctypes
import os
import threading
import weakref
from collections.abc import Callable

from ._errors import ArgumentError

# How long a fork waits for a call in another thread, in seconds. That call may be a callback that waits for the fork.
_PATIENCE = 30.0

_handles: set[weakref.ref[Handle]] = set()
_forking = threading.local()


class Handle:
    """Owns a native object. Use `pointer` only inside `with handle.lock`.

    The lock is entered directly because its methods are written in C. An `__enter__` in Python could meet a
    KeyboardInterrupt just after it took the lock, and then nothing would release it.
    """

    def __init__(self, pointer: ctypes.c_void_p, destroy: Callable[[ctypes.c_void_p], None], noun: str) -> None:
        self.lock = threading.RLock()
        self._pointer = pointer
        self._noun = noun
        self._why_closed = "is closed"
        self._destroy = weakref.finalize(self, destroy, pointer)
        self._destroy.atexit = False  # a daemon thread or a later exit handler may still use it
        _handles.add(weakref.ref(self, _handles.discard))

    @property
    def pointer(self) -> ctypes.c_void_p:
        if self.closed:
            raise ArgumentError(f"the {self._noun} {self._why_closed}")
        return self._pointer

    @property
    def closed(self) -> bool:
        return not self._pointer

    def close(self) -> None:
        with self.lock:
            self._pointer = ctypes.c_void_p()
            self._destroy()

    def swap(self, other: Handle) -> None:
        """Exchanges the native objects. Each handle keeps its lock, for which other threads may be waiting."""
        mine, theirs = self.pointer, other.pointer
        mine.value, theirs.value = theirs.value, mine.value  # in place, as the finalisers hold these

    def abandon(self) -> None:
        """In a child of fork, where the thread that was using the object does not exist."""
        self.lock = threading.RLock()
        self._pointer = ctypes.c_void_p()
        self._why_closed = "was in use by another thread when this process forked, so its copy cannot be used"
        self._destroy.detach()


def _living() -> list[Handle]:
    return [handle for reference in _handles.copy() if (handle := reference()) is not None]


def _before_fork() -> None:
    """Waits for the calls in other threads, so that the child gets no half-changed object."""
    _forking.held = []
    for handle in _living():
        if handle.lock.acquire(timeout=_PATIENCE):
            _forking.held.append(handle)


def _after_fork() -> None:
    for handle in vars(_forking).pop("held", ()):
        handle.lock.release()


def _in_child() -> None:
    _after_fork()
    for handle in _living():
        if handle.lock.acquire(blocking=False):
            handle.lock.release()
        else:
            handle.abandon()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_in_child)
