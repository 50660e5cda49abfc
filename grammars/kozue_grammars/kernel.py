"""Decorators for compiled kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from kozue_grammars.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, **options: Any) -> Function:
    """Compile on first use, release the GIL, and keep the machine code for later runs."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **options)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def in_place_kernel(function: Function) -> Function:
    """A kernel that makes no array, and so is spared counting references to those it is given."""
    return kernel(function, _nrt=False)
