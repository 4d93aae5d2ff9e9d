"""The record of a run, and the figures that sum it up."""

from __future__ import annotations

import csv
import math
import statistics
from array import array
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from newton_seeker._moved import forwarder
from newton_seeker.control.conditioning import calibrated, condition
from newton_seeker.world.scenario import Scenario

NUMBERS = (
    "t",
    "x",
    "y",
    "heading",
    "source_x",
    "source_y",
    "collisions",
    "reading",
    "linear",
    "angular",
    "inverse_hessian",
    "washout",
    "hessian",
)
COLUMNS = (*NUMBERS, "state")


class Trace:
    """One row of COLUMNS for each tick. `reading` is NaN where none arrived."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.states: list[str] = []
        self.reason = ""  # for the last state
        self._numbers = array("d")

    def __len__(self) -> int:
        return len(self.states)

    def __getitem__(self, column: str) -> Sequence[float]:
        return self._numbers[NUMBERS.index(column) :: len(NUMBERS)]

    def append(self, row: Sequence[Any]) -> None:
        """Add a row."""
        self._numbers.extend(row[:-1])
        self.states.append(row[-1])

    def offsets(self) -> tuple[list[float], list[float]]:
        """x and y of the robot, from the nearest source."""
        return (
            [x - source for x, source in zip(self["x"], self["source_x"])],
            [y - source for y, source in zip(self["y"], self["source_y"])],
        )

    def distances(self) -> list[float]:
        """The distance to the nearest source."""
        return list(map(math.hypot, *self.offsets()))

    def ticks(self, seconds: float) -> int:
        """The number of rows in a span of time; at least one."""
        return max(round(seconds * 1e9 / self.scenario.period_ns), 1)

    @property
    def dither_ticks(self) -> int:
        """The number of rows in a dither period. A law that steers has none, and gets one row."""
        p = self.scenario.parameters
        return 1 if p.explores else self.ticks(math.tau / p.dither_frequency)

    def mean_distance(self, ticks: int) -> float:
        """The distance of the position averaged over the last `ticks` rows."""
        return math.hypot(*(statistics.fmean(axis[-ticks:]) for axis in self.offsets()))

    def first_time(self, flags: Iterable[bool]) -> float | None:
        """The time of the first row whose flag is set."""
        return next((t for t, flag in zip(self["t"], flags) if flag), None)

    def summary(self) -> dict[str, Any]:
        """What `--json` prints. Position and d are means over the last dither period."""
        p = self.scenario.parameters
        return {
            "scenario": self.scenario.name,
            "robot": p.robot,
            "sensor": p.sensor,
            "law": p.law,
            "seed": self.scenario.seed,
            "duration": self["t"][-1],
            "final_distance": self.mean_distance(self.dither_ticks),
            "inverse_hessian": statistics.fmean(self["inverse_hessian"][-self.dither_ticks :]),
            "state": self.states[-1],
            "reason": self.reason,
            "found_at": self.first_time(state == "found" for state in self.states),
            "peak_speed": max(map(abs, self["linear"])),
            "collisions": int(self["collisions"][-1]),
            "valid_readings": sum(
                condition(p.sensor, calibrated(value, p)) is not None for value in self["reading"]
            ),
        }

    def write_csv(self, path: Path) -> None:
        """Write a header and all rows. NaN is an empty cell."""
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(COLUMNS)
            for *numbers, state in zip(*(self[name] for name in NUMBERS), self.states):
                writer.writerow(["" if math.isnan(n) else n for n in numbers] + [state])


def summary_line(s: Mapping[str, Any]) -> str:
    """The main figures of a Trace's summary, in words."""
    d = "" if s["law"] in ("gradient", "search") else f", d = {s['inverse_hessian']:.4g}"
    return f"After {s['duration']:g} s: {s['final_distance']:.3f} m from the source{d}."


__getattr__ = forwarder(__name__)
