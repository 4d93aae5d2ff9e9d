"""What the search law costs: its slowest call, and whether time and memory stay bounded."""

from __future__ import annotations

import gc
import sys
import time
import types
from collections.abc import Callable
from typing import Any

from newton_seeker.bench.building_worlds import draw_building
from newton_seeker.control.seeker import Seeker
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace

_CALLS = ("observe", "observe_scan", "observe_odometry", "command")
_SPAN = 600.0  # s at the beginning and at the end of a run, which are compared


class _Stopwatch:
    """Times a seeker's calls in CPU time, so that other processes do not count."""

    def __init__(self, seeker: Seeker) -> None:
        self.total = 0.0
        self.slowest = dict.fromkeys(_CALLS, 0.0)
        for name in _CALLS:
            setattr(seeker, name, self._timed(name, getattr(seeker, name)))

    def _timed(self, name: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def call(*args: Any) -> Any:
            start = time.thread_time()
            result = method(*args)
            seconds = time.thread_time() - start
            self.total += seconds
            self.slowest[name] = max(self.slowest[name], seconds)
            return result

        return call


def bytes_held(root: object) -> int:
    """The size of all the data that an object refers to. Tracing it would spoil the timing."""
    seen: dict[int, object] = {}
    waiting = [root]
    while waiting:
        item = waiting.pop()
        if id(item) in seen or isinstance(item, (type, types.ModuleType, types.FunctionType)):
            continue
        seen[id(item)] = item
        waiting += gc.get_referents(item)
        if hasattr(item, "__array_interface__"):
            waiting.append(getattr(item, "base", None))
    return sum(map(sys.getsizeof, seen.values()))


def cost_of(scenario: Scenario) -> dict[str, float]:
    """A seeker that gives up is enabled again, so that all ticks are ticks of work."""
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    watch, span = _Stopwatch(seeker), min(trace.ticks(_SPAN), scenario.steps // 2)
    totals, memory, restarts = [0.0], 0, 0
    for _ in run(trace, seeker):
        totals.append(watch.total)
        stopped = trace.states[-1] == "stopped"
        if len(trace) % max(span // 10, 1) == 0 or (stopped and trace.states[-2:-1] != ["stopped"]):
            memory = max(memory, bytes_held(seeker))
        if len(trace) == span:
            early_memory = memory
        if stopped:
            seeker.enable()
            restarts += seeker.state == "waiting"
    minutes = f"{span * scenario.period_ns / 60e9:.3g} min"
    return {
        **{f"slowest {name} (ms)": 1e3 * seconds for name, seconds in watch.slowest.items()},
        f"mean tick, first {minutes} (µs)": 1e6 * totals[span] / span,
        f"mean tick, last {minutes} (µs)": 1e6 * (totals[-1] - totals[-1 - span]) / span,
        f"most memory, first {minutes} (MB)": early_memory / 1e6,
        "most memory (MB)": memory / 1e6,
        "searches given up and begun again": restarts,
    }


def measure_search_cost(duration: float = 3600.0) -> dict[str, float]:
    """An hour in a flat, and an hour on an office floor, exploring for a lamp that is off."""
    common = {"law": "search", "duration": duration}
    floor = {"room.plan": "office", "room.plan_size": 60.0, "field.dark": [(0.0, duration + 1.0)]}
    runs = {
        "search, radio in a flat": draw_building("radio", 0, common)[0],
        "search, 60 by 60 m with no source": draw_building("lamp", 0, {**common, **floor})[0],
    }
    return {
        f"{label}: {name}": value
        for label, scenario in runs.items()
        for name, value in cost_of(scenario).items()
    }
