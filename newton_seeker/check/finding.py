"""One line of the checklist."""

from __future__ import annotations

import math
from typing import NamedTuple

OK, WARNING, FAILURE = "ok", "warning", "failure"


class Finding(NamedTuple):
    """A failure keeps the seeker from working; with a warning it works less well."""

    item: str
    result: str
    text: str
    cure: str = ""


def failure(item: str, problem: str) -> Finding:
    """From a problem in the form "what is wrong; its cure"."""
    text, _, cure = problem.partition("; ")
    return Finding(item, FAILURE, text, cure)


def hertz(rate: float) -> str:
    """A rate, in words."""
    return f"{rate:.3g} Hz" if math.isfinite(rate) else "too few messages for a rate"


def short(type_name: str) -> str:
    """A message type without its package."""
    return type_name.rpartition("/")[2]
