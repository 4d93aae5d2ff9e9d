"""How much time and memory the controller and the offline loop take."""

from __future__ import annotations

import math
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable

from newton_seeker.bench.search_cost import measure_search_cost
from newton_seeker.control.seeker import Seeker
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace


def _best_of_three(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def replay(trace: Trace) -> Callable[[], Seeker]:
    """A function that gives a new seeker the trace's readings and ticks, and nothing else."""
    rows = list(zip(trace["t"], trace["reading"]))

    def run() -> Seeker:
        seeker = Seeker(trace.scenario.parameters)
        for t, reading in rows:
            if not math.isnan(reading):
                seeker.observe(t, reading)
            seeker.command(t)
        return seeker

    return run


def memory_held(trace: Trace) -> int:
    """The bytes that a seeker holds after a replay."""
    run = replay(trace)
    tracemalloc.start()
    try:
        seeker = run()
        held = tracemalloc.get_traced_memory()[0]
        del seeker
        return held - tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()


def measure_speed() -> dict[str, float]:
    """Each time is the best of three."""
    figures = {}
    for name in ("paper", "burger_light", "burger_rf"):
        trace = simulate(load_scenario(name))
        figures[f"{name}: mean tick (µs)"] = 1e6 * _best_of_three(replay(trace)) / len(trace)
    for name, duration in (("burger_rf", 600), ("burger_light", 600), ("burger_light", 6000)):
        scenario = load_scenario(name, {"duration": duration})
        seconds = _best_of_three(lambda: simulate(scenario))  # noqa: B023
        figures[f"{name}, {duration} s: times real time"] = duration / seconds
        figures[f"{name}, {duration} s: controller's memory (bytes)"] = memory_held(
            simulate(scenario)
        )
    command = [sys.executable, "-m", "newton_seeker", "simulate", "paper"]
    figures["simulate paper, with start-up (s)"] = _best_of_three(
        lambda: subprocess.run(command, check=True, capture_output=True)
    )
    return {**figures, **measure_search_cost()}
