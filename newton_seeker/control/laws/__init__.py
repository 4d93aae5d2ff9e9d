"""The control laws, a file for each. `settings/laws.py` lists them."""

from __future__ import annotations

import importlib

from newton_seeker._moved import forwarder
from newton_seeker.control.laws import law
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.settings.parameters import Parameters

__all__ = ["Law", "make_law"]
__getattr__ = forwarder(__name__)


def make_law(p: Parameters) -> law.Law:
    """The law that `p` names. Its file is imported only now."""
    module = importlib.import_module(f"{__name__}.{p.law}")
    made: law.Law = getattr(module, LAW_TABLE[p.law].class_name)(p)
    return made
