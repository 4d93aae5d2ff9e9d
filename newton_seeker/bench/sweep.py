"""Run a scenario for every combination of some settings' values."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from newton_seeker.analysis.predict import SETTLED, settling_time
from newton_seeker.bench.parallel import run_all
from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace

MAX_RUNS = 10_000


def running_mean(values: Sequence[float], count: int) -> Any:
    """The mean of the last `count` values at each index, or of as many as there are."""
    sums = np.concatenate([[0.0], np.cumsum(values)])
    ends = np.arange(1, len(sums))
    return (sums[ends] - sums[np.maximum(ends - count, 0)]) / np.minimum(ends, count)


def mean_distances(trace: Trace) -> Any:
    """The distance of the position averaged over the dither period that ends at each tick."""
    return np.hypot(*(running_mean(axis, trace.dither_ticks) for axis in trace.offsets()))


def measured_settling_time(trace: Trace) -> float | None:
    """When the run had settled, or None if it had not by its end."""
    distances = mean_distances(trace)
    far = np.flatnonzero(distances > SETTLED * distances[0])
    last = int(far[-1]) if len(far) else -1
    return trace["t"][last + 1] if last + 1 < len(trace) else None


def _run(scenario: Scenario) -> dict[str, Any]:
    trace = simulate(scenario)
    return {
        **trace.summary(),
        "settling_time": measured_settling_time(trace),
        "predicted_settling_time": settling_time(scenario),
    }


def sweep(scenario: Scenario, axes: Mapping[str, Sequence[object]]) -> list[dict[str, Any]]:
    """One summary for each combination, with its values under `settings`."""
    count = math.prod(len(values) for values in axes.values())
    if count > MAX_RUNS:
        raise SeekerError(f"the sweep has {count:,} runs: the limit is {MAX_RUNS:,}")
    combinations = itertools.product(*axes.values())
    scenarios = [scenario.changed(dict(zip(axes, values))) for values in combinations]
    return [
        {"settings": {name: each.settings[name] for name in axes}, **result}
        for each, result in zip(scenarios, run_all(_run, scenarios))
    ]
