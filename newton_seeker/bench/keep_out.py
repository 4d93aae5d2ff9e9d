"""Does the robot stay out of a zone that lies on its shortest way, while its odometry drifts?"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.bench.building_worlds import DRIFT, draw_building
from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.worlds import draw as draw_open_floor
from newton_seeker.control.motion import placed_at, seen_from
from newton_seeker.settings.parameters import LAWS
from newton_seeker.world.loop import run
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace
from newton_seeker.world.ways import ways_in

DURATION = 240.0
"""Simulated seconds in a run, at most."""

_SIDE = 0.8  # m, of the zone
_PASSAGE = 0.25  # m that the shortest way keeps from walls
_ENDED = 5.0  # s at a stop


class Outcome(NamedTuple):
    """One run."""

    gap: float  # m, the least between the robot's rim and the zone; negative if it entered
    found: bool


def draw(seed: int) -> Scenario:
    """Even seeds are `search` in a building. Odd ones are each law on open floor, with no lidar."""
    if seed % 2:
        law = LAWS[seed // 2 % len(LAWS)]
        settings = {**DRIFT, "odometry.fitted": True, "robot": "burger", "law": law}
        scenario = draw_open_floor("lamp", seed, {**settings, "duration": DURATION})
        x, y = (0.5 * (a + b) for a, b in zip(scenario.start, (scenario.field.x, scenario.field.y)))
    else:
        field = "radio" if seed % 4 else "lamp"
        scenario, _ = draw_building(field, seed, {"law": "search", "duration": DURATION})
        x, y = _half_way(scenario)
    ahead, left = seen_from(scenario.start, x, y)
    corners = [middle + side * _SIDE for side in (-0.5, 0.5) for middle in (ahead, left)]
    return scenario.changed({"keep_out": corners})


def _half_way(scenario: Scenario) -> tuple[float, float]:
    ways = ways_in(Room(scenario.room))
    ends = (scenario.start[:2], (scenario.field.x, scenario.field.y))
    longer = np.maximum(*(ways.lengths(*end, _PASSAGE) for end in ends))
    node = np.where(ways.clearance >= _PASSAGE, longer, math.inf).argmin()
    return float(ways.x.flat[node]), float(ways.y.flat[node])


def gap(trace: Trace) -> float:
    """The least distance from the robot's rim to the scenario's first zone."""
    scenario = trace.scenario
    x1, y1, x2, y2 = scenario.parameters.keep_out[:4]
    middle = complex(*placed_at(scenario.start, 0.5 * (x1 + x2), 0.5 * (y1 + y2)))
    places = np.array(trace["x"]) + 1j * np.array(trace["y"])
    seen = (places - middle) * cmath.rect(1.0, -scenario.start[2])
    ahead = np.maximum(np.abs(seen.real) - 0.5 * abs(x2 - x1), 0.0)
    left = np.maximum(np.abs(seen.imag) - 0.5 * abs(y2 - y1), 0.0)
    return float(np.hypot(ahead, left).min()) - scenario.base.robot_radius


def run_trial(seed: int) -> Outcome:
    """Run one seed, until it has found the source or stopped."""
    trace = Trace(draw(seed))
    stopped = 0
    for _ in run(trace):
        stopped = stopped + 1 if trace.states[-1] == "stopped" else 0
        if trace.states[-1] == "found" or stopped > _ENDED * trace.scenario.parameters.control_rate:
            break
    return Outcome(gap(trace), trace.states[-1] == "found")


def measure(seeds: range) -> dict[str, Any]:
    """The figures over these seeds."""
    outcomes = run_all(run_trial, seeds)
    return {
        "runs": len(outcomes),
        "failed_seeds": [seed for seed, outcome in zip(seeds, outcomes) if outcome.gap < 0],
        "least_gap": min(outcome.gap for outcome in outcomes),
        "found": sum(outcome.found for outcome in outcomes) / len(outcomes),
    }


def describe(figures: Mapping[str, Any]) -> str:
    """The figures of `measure`, for people."""
    failed = figures["failed_seeds"]
    seeds = f" (seeds {', '.join(map(str, failed))})" if failed else ""
    return (
        f"{len(failed)} of {figures['runs']} runs entered the zone{seeds}. The least gap was "
        f"{figures['least_gap']:.3f} m, and {figures['found']:.0%} said found."
    )
