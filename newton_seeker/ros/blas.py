"""Hold this process's linear algebra to one thread.

For matrices as small as a node's, a pool of BLAS threads only spins, and on a busy machine it makes
ticks late. threadpoolctl does this job, but a robot need not have it.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import re
from pathlib import Path

_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS")
_LIBRARIES = re.compile(r"/.*/lib[^/\n]*(?:openblas|mkl_rt|blis)[^/\n]*$", re.M)
_SETTERS = (
    *(f"{a}openblas_set_num_threads{b}" for a in ("", "scipy_") for b in ("", "64_")),
    "MKL_Set_Num_Threads",
    "bli_thread_set_num_threads",
)


def use_one_thread() -> None:
    """A library that is loaded already is told so, and a later one reads the environment."""
    os.environ.update(dict.fromkeys(_VARIABLES, "1"))
    with contextlib.suppress(OSError):  # only Linux has this list
        for path in set(_LIBRARIES.findall(Path("/proc/self/maps").read_text(errors="replace"))):
            library = ctypes.CDLL(path)
            for name in _SETTERS:
                if hasattr(library, name):
                    getattr(library, name)(1)
