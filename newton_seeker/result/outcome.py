"""The result of one search, in a frame that can be changed."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose, moved, placed_at
from newton_seeker.settings.parameters import Parameters

FORMAT = 1
_ORIGIN = (0.0, 0.0, 0.0)


class FloorPlan(NamedTuple):
    """`values[row, column]` as in an OccupancyGrid, with its lower left corner at `origin`."""

    values: NDArray[np.int8]
    cell: float
    origin: Pose


class Result(NamedTuple):
    """Places are in metres, in `frame`. The frame `start` lies where the search began."""

    outcome: str  # found or stopped
    reason: str
    time: float  # s of searching
    distance: float  # m driven
    frame: str
    start: Pose
    pose: Pose  # of the robot at the end
    source: tuple[float, float] | None
    radius: float | None  # about `source`, holding it nine times in ten
    peaks: list[tuple[float, float, float]]  # x, y and reading of the others, strongest first
    readings: NDArray[np.float64]  # rows of x, y and reading, oldest first
    floor_plan: FloorPlan | None
    parameters: Parameters

    def in_frame(self, frame: str, pose: Pose) -> Result:
        """The same result in another frame, in which the robot ended at `pose`."""
        origin = moved(pose, self.pose, _ORIGIN)
        x, y, values = self.readings.T
        places = complex(*origin[:2]) + np.exp(1j * origin[2]) * (x + 1j * y)
        plan = self.floor_plan
        return self._replace(
            frame=frame,
            start=moved(pose, self.pose, self.start),
            pose=pose,
            source=self.source and placed_at(origin, *self.source),
            peaks=[(*placed_at(origin, x, y), level) for x, y, level in self.peaks],
            readings=np.column_stack((places.real, places.imag, values)),
            floor_plan=plan and plan._replace(origin=moved(pose, self.pose, plan.origin)),
        )

    def summary(self) -> dict[str, Any]:
        """All but the readings and the floor plan, in plain types, as result.json has it."""
        p = self.parameters
        source = self.source and _named(x=self.source[0], y=self.source[1], radius=self.radius)
        return {
            "format": FORMAT,
            "outcome": self.outcome,
            "reason": self.reason,
            "frame": self.frame,
            "source": source,
            "peaks": [_named(x=x, y=y) | {"reading": float(level)} for x, y, level in self.peaks],
            **_named(time=self.time, distance=self.distance),
            "start": _named_pose(self.start),
            "end": _named_pose(self.pose),
            "robot": p.robot,
            "sensor": p.sensor,
            "law": p.law,
        }


def _named(**numbers: float | None) -> dict[str, float | None]:
    return {name: n if n is None else round(float(n), 3) + 0.0 for name, n in numbers.items()}


def _named_pose(pose: Pose) -> dict[str, float | None]:
    return _named(x=pose[0], y=pose[1], heading=math.remainder(pose[2], math.tau))
