"""Keeping a worker flat in memory. Left alone, glibc holds on to each model swapped out."""

import ctypes
import gc

_C = ctypes.CDLL(None)
_IS_GLIBC = hasattr(_C, "gnu_get_libc_version")
_M_ARENA_MAX = -8


def prepare_to_fork() -> None:
    if _IS_GLIBC:
        _C.mallopt(_M_ARENA_MAX, 1)  # what one thread frees, any other can use
    gc.collect()
    gc.freeze()  # later collections skip these objects, so workers go on sharing their pages


def release() -> None:
    gc.collect()
    if _IS_GLIBC:
        _C.malloc_trim(0)
