"""A recorded run, and what it shows."""

from __future__ import annotations

import functools
import math
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.control.conditioning import NOT_A_READING
from newton_seeker.records import heading, readings
from newton_seeker.records.readings import DECIBELS, Readings
from newton_seeker.records.survey_export import spans_floor, write_survey
from newton_seeker.records.trajectory import Array, Track
from newton_seeker.search.belief.locate import Located, estimate_source
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.parameters import SPECS
from newton_seeker.world.survey import Survey

_ROOM = 4.0  # m
_SHARP = 1.2  # m of radius, below which the fit to a radio is taken as it is
_COVERED = 1.0  # m from the path
_SLOW_SENSOR = 4.0  # Hz; below this, the seeker should be told the rate


class Run(NamedTuple):
    """Times are in seconds from the first reading or pose."""

    topics: dict[str, str]  # the name of each topic that was used, by its role
    readings: Readings  # valid or not
    says_light: bool  # whether the topic's type or name does
    track: Track
    commands: Array  # time, speed and yaw rate
    statuses: list[tuple[float, str]]
    notes: list[str]


class Analysis:
    """`poses`, `values` and `signals` are those of the valid readings whose place is known."""

    def __init__(self, run: Run, sensor: str = "", gain: float = 1.0, offset: float = 0.0) -> None:
        run = run._replace(
            readings=run.readings._replace(values=gain * run.readings.values + offset)
        )
        self.run = run
        self.sensor = sensor or readings.likely_sensor(run.readings.values, run.says_light)
        signals = run.readings.signals(self.sensor)
        valid = np.isfinite(signals)
        if not valid.any():
            raise SeekerError(
                f"none of the {len(valid)} messages on {run.topics['reading']} is a reading: "
                f"{NOT_A_READING[self.sensor]}; check --sensor and --reading-field"
            )
        self.readings = run.readings.where(valid)
        poses = run.track.poses_at(self.readings.times)
        placed = np.isfinite(poses[:, 0])
        if not placed.any():
            raise SeekerError(
                f"{run.topics['reading']} and {run.topics['odometry']} were not recorded at the "
                "same time, so no reading has a place"
            )
        self.poses, self.values = poses[placed], self.readings.values[placed]
        self.signals = signals[valid][placed]
        self.moved = spans_floor(self.poses[:, :2])
        self.strongest = self._strongest()

    @functools.cached_property
    def source(self) -> Located | None:
        """None if the robot did not move."""
        if not self.moved:
            return None
        period = 1.0 / readings.median_rate(self.readings.times)
        period = period if period > 0 else 0.15
        fit = estimate_source(self.poses, self.signals, self.sensor, period)
        from_path = np.hypot(*(self.poses[:, :2] - fit.estimate).T).min()
        if self.sensor != "rf" or fit.radius < _SHARP or from_path > _COVERED:
            return fit
        # With no map, the shadows of walls pull a broad fit aside. On floor that the drive has
        # covered, the strongest place is then the better guess.
        return fit._replace(estimate=self.strongest[:2])

    @property
    def conclusive(self) -> bool:
        """Whether the readings tell where the source is, to within a room."""
        return bool(self.source and self.source.points and self.source.radius <= _ROOM)

    def summary(self) -> dict[str, Any]:
        """The figures, for JSON. One that cannot be told is NaN or None."""
        run, fresh = self.run, self.readings.fresh()
        scale = DECIBELS.get(self.sensor, 1.0)
        pattern = heading.on_a_drive(self.poses, scale * self.signals, self.strongest[:2])
        return {
            "topics": run.topics,
            "sensor": self.sensor,
            "duration": float(max(run.readings.times[-1], run.track.times[-1])),
            "distance": run.track.length,
            "readings": len(self.readings.times),
            "invalid_readings": len(run.readings.times) - len(self.readings.times),
            "placed_readings": len(self.values),
            "sensor_rate": readings.median_rate(self.readings.times),
            "change_rate": readings.median_rate(fresh.times),
            "noise": readings.noise_in_motion(fresh),
            "step": readings.step(self.readings.values),
            "saturated_share": readings.saturated_share(fresh.values),
            "heading_amplitude": pattern.amplitude if pattern else math.nan,
            "heading_amplitude_2": pattern.second if pattern else math.nan,
            "heading_error": pattern.error if pattern else math.nan,
            "strongest": dict(zip(("x", "y", "reading"), self.strongest)),
            "source": self._source_summary(),
            "states": self.states(),
            "notes": run.notes,
        }

    def states(self) -> list[dict[str, Any]]:
        """Each change of the seeker's state or reason, and how long it lasted."""
        statuses = self.run.statuses
        changes = [s for i, s in enumerate(statuses) if not i or s[1] != statuses[i - 1][1]]
        ends = [*(t for t, _ in changes[1:]), float(self.run.track.times[-1])]
        return [
            {"time": t, "duration": max(end - t, 0.0), "state": state, "reason": reason.strip()}
            for (t, text), end in zip(changes, ends)
            for state, _, reason in [text.partition(":")]
        ]

    def write_survey(self, path: Path) -> None:
        """Write x, y and reading, as a scenario's `field.file`."""
        if not self.moved:
            raise SeekerError(f"cannot write {path}: the robot stayed in one place")
        write_survey(path, np.column_stack([self.poses[:, :2], self.values]))

    def replay_command(self, survey: Path, program: Sequence[str] = ("newton-seeker",)) -> str:
        """The command that runs a search on the written survey, from where this drive began."""
        x, y, heading = self.poses[0].tolist()
        settings = {
            "field.kind": "survey",
            "field.file": str(survey),
            "start.x": f"{x:.2f}",
            "start.y": f"{y:.2f}",
            "start.heading": f"{math.remainder(heading, math.tau):.2f}",
        }
        if self.sensor == "raw":  # its unit is unknown, so a light sensor's step and ceiling go
            settings |= {"sensor": "raw", "sensor.step": "0", "sensor.saturation": "1e30"}
            settings |= {"sensor.relative_noise": "0", "sensor.replay": "true"}
        rate = readings.median_rate(self.readings.fresh().times)
        if rate < _SLOW_SENSOR:
            settings["sensor_rate"] = f"{max(rate, SPECS['sensor_rate'].low):.2g}"
        words = ["simulate", "burger_rf" if self.sensor == "rf" else "burger_light"]
        words += [word for item in settings.items() for word in ("--set", "=".join(item))]
        return shlex.join([*program, *words, "--law", "search", "--duration", "400"])

    def _source_summary(self) -> dict[str, Any] | None:
        if self.source is None:
            return None
        return {
            **dict(zip("xy", self.source.estimate)),
            "deviation": math.sqrt(np.trace(self.source.covariance)),
            "radius": self.source.radius,
            "conclusive": self.conclusive,
        }

    def _strongest(self) -> tuple[float, float, float]:
        """The peak that a scenario would take from the survey, and the reading about there."""
        places = self.poses[:, :2]
        if not self.moved:
            x, y = np.median(places, axis=0).tolist()
            return x, y, float(self.values.mean())
        survey = Survey(np.column_stack([places, self.values]), 0.0, "fade")
        x, y = survey.peaks(0.0)[0]
        return x, y, survey.value(x, y, 0.0)
