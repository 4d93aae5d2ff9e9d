"""Keep the linear algebra on one thread.

For matrices this small, a BLAS thread pool only spins, and on a busy machine it makes ticks late.
"""

from __future__ import annotations

import contextlib

import scipy.linalg  # noqa: F401  its BLAS must be loaded before the controller looks for it

try:
    from threadpoolctl import ThreadpoolController
except ImportError:  # pip installs it, and rosdep does not
    _CONTROLLER = None
else:
    _CONTROLLER = ThreadpoolController()


def one_thread() -> contextlib.AbstractContextManager[object]:
    """A context that leaves the caller's own setting as it was."""
    return _CONTROLLER.limit(limits=1) if _CONTROLLER else contextlib.nullcontext()
