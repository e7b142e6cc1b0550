"""The `@kernel` decorator: Numba compilation, with a disk cache that cannot go stale."""

import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from (binpack[\w.]*) import", re.MULTILINE)


def inner_kernel(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it. Called from Python, it is plain Python.

    It may not create arrays, and so skips counting references to them. Numba otherwise counts
    atomically for each array at each call, which can cost more than the work.
    """
    return register_jitable(_nrt=False, error_model="numpy", no_cfunc_wrapper=True)(function)


def kernel(function: Function) -> Function:
    """Compile a function on first use. It releases the GIL, so threads can run kernels side by side."""
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    if numba.config.DISABLE_JIT:
        return function
    usual_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _cache_folder(function.__module__)
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass  # Nowhere is writable, so each start compiles anew.
    finally:
        numba.config.CACHE_DIR = usual_folder
    return cast(Function, compiled)


@cache
def _cache_folder(module: str) -> str:
    """A folder named after all the source that a module's kernels may contain.

    Numba notices edits to a kernel's own file only, not to the kernels that it calls, and it does
    not notice that bounds checking was switched on.
    """
    digest = hashlib.sha256(str(bool(numba.config.BOUNDSCHECK)).encode())
    modules = [module]
    for name in modules:
        path = _ROOT.joinpath(*name.split(".")).with_suffix(".py")
        source = path.read_text(encoding="utf-8") if path.is_file() else ""
        digest.update(source.encode())
        modules += [found for found in _IMPORT.findall(source) if found not in modules]
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("binpack", appauthor=False)
    return os.path.join(base, digest.hexdigest()[:16])


@inner_kernel
def copy(source: Any, target: Any) -> None:
    """`target[:] = source` for kernels, where that spelling takes seconds to compile."""
    for index in range(len(source)):
        target[index] = source[index]
