"""What is recorded of the seeker at each tick."""

from __future__ import annotations

from typing import Any

from newton_seeker.control.seeker import Seeker


def tick_record(seeker: Seeker, command: tuple[float, float]) -> tuple[Any, ...]:
    """The seeker's part of a row."""
    return (*command, seeker.inverse_hessian, seeker.washout, seeker.hessian, seeker.state)
