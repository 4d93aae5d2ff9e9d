"""Follow a Seeker, and notice that its search has ended."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.conditioning import calibrated, condition
from newton_seeker.control.motion import Pose, moved, placed_at, seen_from
from newton_seeker.control.seeker import Seeker
from newton_seeker.result.outcome import FloorPlan, Result

MAX_READINGS = 20_000

_LASTING_STOP = 5.0  # s; a stop that may pass, such as for a stale reading, is a pause until then
_ELSEWHERE = 1.0  # m from where it said found; nearer than this, seeking again is only a doubt
_JUMP = 0.5  # m beyond what the base could have driven, which is a change of frame


class Recorder:
    """Call `observe` after the seeker's, and `tick` once each command has been sent.

    A search ends when it says `found`, stops for good, or stays stopped. If it goes on after a
    stop, its next result covers the whole of it. If it leaves a source that it had found, a new
    search has begun.
    """

    def __init__(self, seeker: Seeker) -> None:
        self._seeker = seeker
        self._last: tuple[float, Pose, bool] | None = None  # time, pose, and if that is odometry's
        self._pose: Pose = (0.0, 0.0, 0.0)
        self._start: Pose | None = None
        self._begin()

    def _begin(self) -> None:
        self._open = False  # a search is under way, and has no result yet
        self._found_at: tuple[float, float] | None = None
        self._time = self._distance = self._stopped_for = 0.0
        self._readings: list[tuple[float, float, float]] = []
        self._heard, self._stride = 0, 1

    def observe(self, value: float) -> None:
        """Take in a reading as the driver sent it. A long search keeps only a share."""
        p = self._seeker.parameters
        reading = calibrated(float(value), p)
        if not self._open or self._stopped_for or condition(p.sensor, reading) is None:
            return
        if self._heard % self._stride == 0:
            self._readings.append((*p.sensor_pose(self._pose)[:2], reading))
        self._heard += 1
        if len(self._readings) >= MAX_READINGS:
            self._readings, self._stride = self._readings[::2], 2 * self._stride

    def tick(self, t: float, odometry: Pose | None = None) -> Result | None:
        """Return the result if the search has just ended.

        `odometry` is the base's pose, if it has one. It places the readings of a law that reckons
        from its commands alone.
        """
        state = self._seeker.state
        if state == "seeking" and self._found_at is not None:
            if math.dist(self._pose[:2], self._found_at) > _ELSEWHERE:
                self._begin()
        elif state == "found" and self._found_at is not None:
            self._found_at = self._pose[:2]
        dt, step = self._follow(t, odometry)
        if self._found_at is None and state in ("seeking", "found") and not self._open:
            self._open, self._start = True, self._start or self._pose
        if not self._open:
            return None

        self._time, self._distance = self._time + dt, self._distance + step
        self._stopped_for = self._stopped_for + dt if state == "stopped" else 0.0
        if state == "found":
            self._found_at = self._pose[:2]
        elif not self._seeker.ended and self._stopped_for < _LASTING_STOP:
            return None
        return self._end(state, self._seeker.status.reason)

    def finish(self, reason: str) -> Result | None:
        """Call this before the seeker is reset or shut down. It ends a search that is under way."""
        state, own_reason, _ = self._seeker.status
        if state in ("found", "stopped"):
            reason = own_reason
        result = self._end(state, reason) if self._open else None
        self._last = self._start = None
        self._begin()
        return result

    def _follow(self, t: float, odometry: Pose | None) -> tuple[float, float]:
        """Move as the robot has moved since the last tick. Return the seconds and the metres."""
        p = self._seeker.parameters
        pose = self._seeker.reckoned_pose if odometry is None or p.uses_odometry else odometry
        if not math.isfinite(t + sum(pose)):
            return 0.0, 0.0
        measured = pose is odometry
        then, before, was_measured = self._last or (t, pose, measured)
        self._last, dt = (t, pose, measured), max(t - then, 0.0)
        possible = _JUMP + 2.0 * p.speed_range(0.0)[1] * dt
        if measured != was_measured or math.dist(pose[:2], before[:2]) > possible:
            return dt, 0.0
        self._pose = moved(self._pose, before, pose)
        return dt, abs(seen_from(before, *pose[:2])[0])  # sideways, it is only being corrected

    def _end(self, state: str, reason: str) -> Result:
        self._open = False
        seeker, pose = self._seeker, self._pose
        source, radius, view = seeker.source, seeker.source_radius, seeker.view
        peaks = seeker.peaks
        # The nearest peak is the source's own, unless it lies well outside the radius.
        if source and peaks:
            own = min(peaks, key=lambda peak: math.dist(peak[:2], source))
            if math.dist(own[:2], source) <= (radius or 0.0) + _ELSEWHERE:
                peaks.remove(own)
        plan = None
        if view is not None and (view.occupancy.values > 0).any():
            values, corner, cell = view.occupancy
            plan = FloorPlan(values, cell, moved(pose, view.pose, (*corner, 0.0)))
        return Result(
            outcome="found" if state == "found" else "stopped",
            reason=reason,
            time=self._time,
            distance=self._distance,
            frame="",
            start=self._start or pose,
            pose=pose,
            source=source and placed_at(pose, *source),
            radius=radius,
            peaks=[(*placed_at(pose, ahead, left), level) for ahead, left, level in peaks],
            readings=np.reshape(self._readings, (-1, 3)),
            floor_plan=plan,
            parameters=seeker.parameters,
        ).in_frame("start", moved((0.0, 0.0, 0.0), self._start or pose, pose))
