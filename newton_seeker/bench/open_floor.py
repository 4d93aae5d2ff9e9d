"""The benchmark's tables, and the statistics of a row."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.trial import Outcome, run_trial
from newton_seeker.bench.worlds import Settings

_PROMPT = 30.0  # s after arriving, within which `found` counts as declared promptly
_FAR = 2.0  # m from the source, beyond which it is plainly declared at a false peak
_WRONG = 2.5  # m from the source, beyond which the first `found` is wrong
_NOISY_RADIO = {"sensor.noise": 3.0, "duration": 400.0}


class Row(NamedTuple):
    """A world, and settings on top of it. The base is a Burger unless they say otherwise."""

    label: str
    world: str
    settings: Settings


def _laws(world: str, *laws: str) -> list[Row]:
    return [Row(f"{world}, {law}", world, {"law": law}) for law in laws]


def _degraded(world: str, noise: str, levels: dict[str, float]) -> list[Row]:
    def timing(name: str, value: float, *, told: bool) -> Settings:
        return {f"sensor.{name}": value, **({f"sensor_{name}": value} if told else {})}

    return [
        *(
            Row(f"{world}, delay {delay:g} s{note}", world, timing("delay", delay, told=not note))
            for delay, note in ((0.5, ""), (1.0, ""), (0.5, ", not told"), (1.0, ", not told"))
        ),
        *(Row(f"{world}, noise {text}", world, {noise: level}) for text, level in levels.items()),
        *(
            Row(f"{world}, {rate:g} Hz{note}", world, timing("rate", rate, told=not note))
            for rate, note in ((3.0, ""), (1.0, ""), (3.0, ", not told"), (1.0, ", not told"))
        ),
    ]


TABLES = {
    "main": [
        *_laws("lamp", "fitted_newton", "newton", "gradient", "steering"),
        *_laws("dim lamp", "fitted_newton", "newton", "gradient", "steering"),
        Row("lamp, turtlebot4", "lamp", {"robot": "turtlebot4"}),
        *(Row(f"bowl, H = {h:g}", "bowl", {"field.hessian": h}) for h in (1e-4, 1e-2, 1, 100)),
        *_laws("radio", "fitted_newton", "newton", "gradient", "steering"),
    ],
    "search": [
        *_laws("lamp", "search"),
        Row("lamp, turtlebot4, search", "lamp", {"robot": "turtlebot4", "law": "search"}),
        *_laws("radio", "search"),
    ],
    "robots": [
        Row(f"{world}, {robot}, {law}", world, {"robot": robot, "law": law})
        for world in ("lamp", "radio")
        for robot in ("waffle_pi", "turtlebot4", "kobuki")
        for law in ("fitted_newton", "newton", "gradient")
    ],
    "awkward": [
        *(Row(world, world, {}) for world in ("odd lamp", "moved lamp", "furnished room")),
        *(Row(world, world, {}) for world in ("flat", "flat, drifting")),
        Row("radio, 2 m above the sensor", "radio", {"field.height": 2.0}),
        Row("radio, wheel speeds", "radio", {"use_wheel_speeds": True}),
        Row("radio, 3 dB, 400 s", "radio", dict(_NOISY_RADIO)),
        Row("radio, 3 dB, 400 s, 4 dB antenna", "radio", {**_NOISY_RADIO, "sensor.pattern": 4.0}),
        Row("radio, 3 dB, 400 s, 8 s repeats", "radio", {**_NOISY_RADIO, "sensor.repeat": 8.0}),
    ],
    "degraded": [
        *_degraded("lamp", "sensor.relative_noise", {"3 %": 0.03, "10 %": 0.1}),
        *_degraded("radio", "sensor.noise", {"4 dB": 4.0, "8 dB": 8.0}),
    ],
}


def wilson(successes: int, runs: int) -> tuple[float, float]:
    """Wilson's 95 % confidence interval for a share."""
    z2 = statistics.NormalDist().inv_cdf(0.975) ** 2
    middle = (successes + z2 / 2) / (runs + z2)
    half = math.sqrt(z2 * (successes * (runs - successes) / runs + z2 / 4)) / (runs + z2)
    return max(middle - half, 0.0), min(middle + half, 1.0)


def median_interval(values: Iterable[float]) -> tuple[float, float]:
    """The two order statistics that hold the median with at least 95 % confidence."""
    from scipy.stats import binom  # slow to import

    ordered = [0.0, *sorted(values), math.inf]
    runs = len(ordered) - 2
    rank = int(binom.ppf(0.025, runs, 0.5))
    return ordered[rank], ordered[runs + 1 - rank]


def percentile(values: Iterable[float], share: float) -> float:
    """The least value that `share` of the values do not exceed. They may be infinite."""
    ordered = sorted(values)
    return ordered[max(math.ceil(share * len(ordered)) - 1, 0)]


def summarise(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The figures of one row. A run that did not find the source counts as infinitely slow."""
    runs, found = len(outcomes), sum(outcome.found for outcome in outcomes)
    moving = [o.time / o.floor_time for o in outcomes if o.floor_time]
    return {
        "runs": runs,
        "found": found / runs,
        "found_interval": wilson(found, runs),
        "median_time": statistics.median(o.time for o in outcomes),
        "p90_time": percentile((o.time for o in outcomes), 0.9),
        "worst_time": max(o.time for o in outcomes),
        "final_distance": statistics.median(o.distance for o in outcomes),
        "orbit": statistics.median(o.orbit for o in outcomes),
        "widest": max((o.widest for o in outcomes if o.found), default=math.inf),
        "speed_limit_ratio": statistics.median(moving) if moving else math.inf,
        "farthest": max(o.farthest for o in outcomes),
        "declared": sum(o.declared < math.inf for o in outcomes) / runs,
        "declared_promptly": sum(o.declared - o.entry <= _PROMPT for o in outcomes) / runs,
        "declared_distance": max(o.declared_distance for o in outcomes),
        "declared_far": sum(o.declared_distance > _FAR for o in outcomes) / runs,
        "declared_wrongly": sum(o.first_declared_distance > _WRONG for o in outcomes) / runs,
        "d_times_h": [extreme(o.d_times_h for o in outcomes) for extreme in (min, max)],
        "collisions": sum(o.collisions for o in outcomes),
    }


def _trial(job: tuple[str, int, Settings]) -> Outcome:
    return run_trial(*job)


def measure(rows: Sequence[Row], seeds: range) -> list[dict[str, Any]]:
    """Run every row on every seed."""
    outcomes = run_all(_trial, [(row.world, seed, row.settings) for row in rows for seed in seeds])
    size = len(seeds)
    return [
        {"row": row.label, "world": row.world, **summarise(outcomes[i * size : (i + 1) * size])}
        for i, row in enumerate(rows)
    ]
