"""The scenario that repeats a search in the simulator, on its own map and readings."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import yaml

from newton_seeker.presets import layered
from newton_seeker.records.readings import Readings, noise_in_motion
from newton_seeker.result.outcome import Result
from newton_seeker.settings.parameters import SPECS

# What fits the seeker to the real robot's wiring, which the simulator does not have.
_WIRING = ("reading_gain", "reading_offset", "lidar_", "goals_only", "start_", "require_scan")
_DURATION = (120.0, 3600.0)  # s, the least and the most


def scenario(result: Result, survey: str, floor_plan: str) -> str:
    """The text of a scenario file that names these two files. `floor_plan` may be empty."""
    summary = result.summary()
    entries = {
        "format": 1,
        "description": f"A recorded search, which ended as {result.outcome}.",
        "duration": math.ceil(min(max(2.0 * result.time, _DURATION[0]), _DURATION[1])),
        "seeker": _seeker(result),
        "start": summary["start"],
        "field": {"kind": "survey", "file": survey},
        "sensor": _sensor(result),
        **({"room": {"map": floor_plan}} if floor_plan else {}),
    }
    return yaml.safe_dump(entries, sort_keys=False, default_flow_style=None)


def _seeker(result: Result) -> dict[str, Any]:
    """The presets and the settings that differ from them, with the derived ones last.

    A gain that follows from the settings before it is left out.
    """
    p = result.parameters
    given: dict[str, Any] = {"robot": p.robot, "sensor": p.sensor, "law": p.law}
    chosen = [n for n in SPECS if not (SPECS[n].derived or n.startswith(_WIRING))]
    rates = ["control_rate", "sensor_rate", "sensor_delay", "seek_speed", "yaw_rate"]
    for names in (chosen, rates, [n for n in SPECS if SPECS[n].derived]):
        usual = layered(given)
        given |= {n: getattr(p, n) for n in names if getattr(p, n) != getattr(usual, n)}
    return given


def _sensor(result: Result) -> dict[str, Any]:
    """A radio gets its own fading back. Other noise is measured, for light where it was bright."""
    kind, values = result.parameters.sensor, result.readings[:, 2]
    if kind == "rf":
        return {"replay": True}
    series = Readings(np.arange(float(len(values))), values)
    if kind == "light":
        series = series.where(values >= np.median(values))
    noise = noise_in_motion(Readings(series.times, series.signals(kind)))
    name = "relative_noise" if kind == "light" else "noise"
    return {name: float(f"{noise:.2g}") if math.isfinite(noise) else 0.0}
