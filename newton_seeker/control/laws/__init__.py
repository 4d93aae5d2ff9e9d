"""The control laws, a file for each. `settings/laws.py` lists them."""

from __future__ import annotations

import importlib

from newton_seeker._moved import forwarder
from newton_seeker.control.laws.base import Law
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.settings.parameters import Parameters

__all__ = ["Law", "make_law"]
__getattr__ = forwarder(__name__)


def make_law(p: Parameters) -> Law:
    """The law that `p` names. Its file is imported only now."""
    module = importlib.import_module(f"{__name__}.{p.law}")
    law: Law = getattr(module, LAW_TABLE[p.law].class_name)(p)
    return law
