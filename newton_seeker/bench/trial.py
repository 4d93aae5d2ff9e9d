"""Run one seeded benchmark trial, and score it."""

from __future__ import annotations

import math
import statistics
from collections.abc import Mapping
from typing import NamedTuple

from newton_seeker.bench.steering import GAINS, Steering
from newton_seeker.bench.worlds import MOVE_TIME, WORLDS, draw
from newton_seeker.control.motion import travel_time
from newton_seeker.world.loop import simulate

WINDOW = 60.0
"""The last seconds of a run, over which its position is averaged."""


class Outcome(NamedTuple):
    """Times count from the start, or from when the lamp was moved. Infinite means never."""

    found: bool  # the mean position over the WINDOW is within the world's radius
    entry: float  # s until the first entry into that radius, found or not
    distance: float  # m, of that mean position
    orbit: float  # m, RMS distance over the WINDOW
    widest: float  # m, the greatest distance over the WINDOW
    farthest: float  # m from the source, at any time
    floor_time: float  # s that the way would take at the most that a constant yaw rate allows
    declared: float  # s until the seeker first said `found`
    declared_distance: float  # m from the source, the most at which it ever began to say so
    d_times_h: float  # d at the end, times the field's H; for a bowl
    collisions: int
    first_declared_distance: float = 0.0  # m from the source when it first said `found`

    @property
    def time(self) -> float:
        """The benchmark's time: the first entry, if the source was found."""
        return self.entry if self.found else math.inf


def run_trial(world: str, seed: int, settings: Mapping[str, object]) -> Outcome:
    """`settings` go on top of the world's. Here `law` may also be "steering"."""
    steering = settings.get("law") == "steering"
    scenario = draw(world, seed, {**settings, "law": "gradient"} if steering else settings)
    p, radius = scenario.parameters, WORLDS[world].radius
    trace = simulate(scenario, Steering(p, GAINS[world]) if steering else None)

    begin = MOVE_TIME if scenario.field.moves else 0.0
    skip, window = trace.ticks(begin) - 1, trace.ticks(WINDOW)
    times, distances, states = trace["t"][skip:], trace.distances()[skip:], trace.states[skip:]
    entry = next((t for t, r in zip(times, distances) if r <= radius), math.inf)
    claims = [i for i in range(1, len(states)) if states[i] == "found" != states[i - 1]]
    distance = trace.mean_distance(window)
    return Outcome(
        found=distance <= radius,
        entry=entry - begin,
        distance=distance,
        orbit=math.sqrt(statistics.fmean(r * r for r in distances[-window:])),
        widest=max(distances[-window:]),
        farthest=max(distances),
        floor_time=travel_time(max(distances[0] - radius, 0.0), p.speed_range(0.0)),
        declared=times[claims[0]] - begin if claims else math.inf,
        declared_distance=max((distances[i] for i in claims), default=0.0),
        d_times_h=trace["inverse_hessian"][-1] * scenario.field.hessian,
        collisions=int(trace["collisions"][-1]),
        first_declared_distance=distances[claims[0]] if claims else 0.0,
    )
