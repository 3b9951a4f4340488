"""How kernels are compiled: on first use, once, without the GIL, and cached on disk."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.compiled.wide import WideCompiler

F = TypeVar("F", bound=Callable[..., Any])

TILE = 256
"""Points in a tile: enough to fill the vector units, few enough to stay in cache."""

ROW = TILE + 8
"""The length of a tile's row in memory. At a power of two, the rows would crowd into the same few
sets of the cache."""

VECTOR = numba.float64[::1]
MATRIX = numba.float64[:, ::1]

# Numba renews a cache only when the kernel's own file changes. Kernels also inline code from
# this folder, so its digest goes into their cache names.
_DIGEST = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()[:8]


def _compiler(*signature: Any, reorder: bool, **options: bool) -> Any:
    """`reorder` lets sums vectorise. No flag here lets the compiler drop a NaN or an infinity."""
    return numba.njit(
        *signature,
        pipeline_class=WideCompiler,
        nogil=True,
        error_model="numpy",
        fastmath={"reassoc"} if reorder else False,
        # Kernels never allocate, so they can do without reference counting, whose atomic
        # operations would cost as much as a row of a tile.
        _nrt=False,
        **options,
    )


def inlined(function: F) -> F:
    """Make `function` a piece of the kernels that call it."""
    return _compiler(
        reorder=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True
    )(function)


class Kernel:
    """A function compiled for one signature, so that one driver can call any of its kind."""

    def __init__(self, function: Callable[..., Any], signature: Any, reorder: bool) -> None:
        self._function, self._signature, self._reorder = function, signature, reorder
        self.__module__, self.__doc__ = function.__module__, function.__doc__
        function.__qualname__ += f"_{_DIGEST}"
        KERNELS.append(self)

    @cached_property
    def compiled(self) -> Any:
        compiler = partial(_compiler, self._signature, reorder=self._reorder)
        try:
            return compiler(cache=True)(self._function)
        except Exception:  # No folder can hold a cache, the disk is full, or a file is damaged.
            with suppress(Exception):  # This empties the cache, so the next run fills it anew.
                _compiler(reorder=self._reorder, cache=True)(self._function).recompile()
            return compiler()(self._function)

    @cached_property
    def address(self) -> int:
        """Where another kernel can call this one, through `intrinsics.caller`."""
        (result,) = self.compiled.overloads.values()
        return result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name)

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled(*arguments)

    def __reduce__(self) -> str:
        return self._function.__name__

    def __repr__(self) -> str:
        return f"<kernel {self._function.__name__}>"


KERNELS: list[Kernel] = []


def kernels_ready() -> int:
    return sum("compiled" in vars(one) for one in KERNELS)


def kernel(signature: Any, reorder: bool = False) -> Callable[[Callable[..., Any]], Kernel]:
    return partial(Kernel, signature=signature, reorder=reorder)


def aligned(rows: int, columns: int = TILE) -> Floats:
    """An uninitialised array that starts on a cache line, so no vector load straddles two."""
    spare = np.empty(rows * columns + 8)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + rows * columns].reshape(rows, columns)
