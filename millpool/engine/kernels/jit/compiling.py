"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def cache_folder() -> Path:
    """A writable folder named after the kernels: numba's own key misses edits to callees."""
    kernels = Path(__file__).parents[1]
    setup = (numba.__version__, sys.version, numba.config.BOUNDSCHECK, kernels)
    digest = hashlib.sha256(repr(setup).encode())
    for source in sorted(kernels.rglob("*.py")):
        digest.update(source.read_bytes())
    root = Path(os.environ.get("MILLPOOL_CACHE_DIR") or user_cache_path("millpool"))
    folder = root / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        # Compiled code is executed, so it never goes to a folder that others could fill.
        return Path(tempfile.mkdtemp(prefix="millpool-"))
    return folder


def _for_other_kernels(function: Function, *, is_inlined: bool) -> Function:
    dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=is_inlined, **_OPTIONS)(function)
    template_for = dispatcher.get_call_template

    # numba would compile a kernel again for each constant that it is called with.
    def template_for_plain_types(arguments: Any, keywords: Any) -> Any:
        return template_for(tuple(map(numba.types.unliteral, arguments)), keywords)

    dispatcher.get_call_template = template_for_plain_types
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return _for_other_kernels(function, is_inlined=False)


def inlined(function: Function) -> Function:
    """Compile a small kernel into each of its callers."""
    return _for_other_kernels(function, is_inlined=True)


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls. It releases the GIL and is cached on disk."""
    # numba reads the folder while decorating; a host program's own setting is put back.
    hosts_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
    try:
        options = {"nogil": True, "cache": True, "forceinline": False, **_OPTIONS}
        return cast(Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = hosts_folder
