"""Places that no scan can clear: where the robot has hit something, and keep-out zones."""

from __future__ import annotations

import cmath
import math

import numpy as np

from newton_seeker.control.guard.clearance import Clearance
from newton_seeker.control.guard.drift import Drift, Errors
from newton_seeker.control.guard.scan import Points
from newton_seeker.control.guard.speed_limit import LEAST_GAP, look_ahead, speed_within
from newton_seeker.control.motion import Pose, moved, placed_at, seen_from
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_SPACING = 0.05  # m between places, and the step by which a zone grows
_PERIOD = 0.19  # s between updates
_FARTHEST = 100.0  # m from the start, at which a rectangle is cut off
_NEW_FRAME = 0.5  # m; a law that moves its frame by more has begun a new map
_MOST_MARKED = 4000
_ORIGIN: Pose = (0.0, 0.0, 0.0)
_NOWHERE: Points = np.empty(0, dtype=complex)

Rectangle = tuple[float, float, float, float]


class NoGo:
    """Holds the places in the Reckoner's frame, by the names contacts, mask and keep_out."""

    def __init__(self) -> None:
        self._places: dict[str, Points] = {}
        self._in_mask = False
        self.reset()

    def reset(self) -> None:
        """A new search begins. Only the mask outlasts the old one."""
        self._places = {name: at for name, at in self._places.items() if name == "mask"}
        self._changed = set(self._places)
        self._unmarked = 0  # places of contacts before the last
        self._start: Pose = _ORIGIN
        self._drift = Drift()
        self._outlined: tuple[tuple[float, ...], float] = ((), 0.0)  # keep_out, and its growth
        self._in_rectangle: Cause | None = None
        self.has_set_off = self._lost = False
        self._near: Clearance | None = None
        self._updated_at = -math.inf

    @property
    def cause(self) -> Cause | None:
        """Why the robot may not move at all."""
        if self._lost:
            return Cause.KEEP_OUT_LOST
        return Cause.IN_KEEP_OUT if self._in_mask else self._in_rectangle

    def mark(self, place: complex, direction: float, p: Parameters) -> None:
        """A robot at `place` met something in this direction. It is taken to be as wide."""
        radius = p.robot_radius
        across = np.linspace(-radius, radius, 2 + int(2.0 * radius / _SPACING))
        line = place + cmath.rect(1.0, direction) * (radius + LEAST_GAP + 1j * across)
        earlier = self._places.get("contacts", _NOWHERE)[-_MOST_MARKED:]
        self._unmarked = len(earlier)
        self._set("contacts", np.append(earlier, line))

    def unmark(self) -> None:
        """The last contact was none."""
        self._set("contacts", self._places["contacts"][: self._unmarked])

    def set_mask(self, pose: Pose, outline: Points, inside: bool) -> None:
        """Replace the mask by an outline that is given as seen from `pose`."""
        self._in_mask = inside
        self._set("mask", _placed(pose, outline[np.isfinite(outline)]))

    def correct(self, pose: Pose, before: Pose, after: Pose) -> None:
        """A law has found that the robot, reckoned at `pose`, is at `after` and not at `before`."""
        if not self._places or not math.dist(before[:2], after[:2]) < _NEW_FRAME:
            return
        frame = moved(moved(pose, after, before), pose, _ORIGIN)
        self._places = {name: _placed(frame, at) for name, at in self._places.items()}
        self._start = moved(frame, _ORIGIN, self._start)

    def update(self, now: float, pose: Pose, errors: Errors, p: Parameters) -> dict[str, Points]:
        """Follow the robot, whose reckoning has these `errors`. Return the places that changed."""
        if not self.has_set_off:
            self._start, self._drift = pose, Drift()
        if now - self._updated_at < _PERIOD and self.has_set_off:
            return {}
        self._updated_at = now
        self._drift.add(now, pose, errors)
        if p.keep_out or self._outlined[0]:
            self._outline(pose, p)
        if self._places:
            points, centre = np.concatenate(list(self._places.values())), complex(*pose[:2])
            radius, least = p.robot_radius + p.obstacle_margin, p.robot_radius + LEAST_GAP
            near = points[np.abs(points - centre) < look_ahead(p) + radius]
            exact, sure = np.zeros(len(near)), np.ones(len(near), dtype=bool)
            self._near = Clearance(near, exact, sure, centre, (min(least, radius), radius))
        changed, self._changed = self._changed, set()
        return {name: self._places[name] for name in sorted(changed)}

    def corners(self, pose: Pose, p: Parameters) -> list[list[tuple[float, float]]]:
        """Those of each rectangle, as seen from `pose`."""
        start = self._start if self.has_set_off else pose
        return [
            [seen_from(pose, *placed_at(start, *at)) for at in ((a, b), (c, b), (c, d), (a, d))]
            for a, b, c, d in _rectangles(p.keep_out, 0.0)
        ]

    def lose_start(self) -> None:
        """The robot may have been put elsewhere, so the rectangles cannot be placed."""
        self._lost = True

    def top_speed(self, sign: float, pose: Pose, p: Parameters) -> float:
        """The greatest safe speed forward (`sign` 1) or backward (−1), as a magnitude."""
        return speed_within(self._near.room(pose, sign, 0.0)[0], p) if self._near else math.inf

    def _set(self, name: str, places: Points) -> None:
        self._places[name], self._updated_at = places, -math.inf
        self._changed.add(name)

    def _outline(self, pose: Pose, p: Parameters) -> None:
        """Grow the rectangles by as much as the reckoning may have drifted."""
        growth, needed = self._outlined[1], self._drift.radius
        if not growth - 2.0 * _SPACING < needed < growth:
            growth = _SPACING * (1 + int(needed / _SPACING))
        rectangles = _rectangles(p.keep_out, growth)
        if self._outlined != (p.keep_out, growth) or not self.has_set_off:
            self._outlined = (p.keep_out, growth)
            outline = np.concatenate([_NOWHERE, *map(_sides, rectangles)])
            self._set("keep_out", _placed(self._start, outline))
        x, y = seen_from(self._start, *pose[:2])
        inside = any(x1 <= x <= x2 and y1 <= y <= y2 for x1, y1, x2, y2 in rectangles)
        cause = Cause.KEEP_OUT_LOST if self.has_set_off else Cause.IN_KEEP_OUT
        self._in_rectangle = cause if inside else None


def _placed(pose: Pose, seen: Points) -> Points:
    return complex(*pose[:2]) + cmath.rect(1.0, pose[2]) * seen


def _rectangles(corners: tuple[float, ...], growth: float) -> list[Rectangle]:
    cut = [min(max(value, -_FARTHEST), _FARTHEST) for value in corners]
    return [
        (min(x1, x2) - growth, min(y1, y2) - growth, max(x1, x2) + growth, max(y1, y2) + growth)
        for x1, y1, x2, y2 in zip(*(cut[i::4] for i in range(4)))
    ]


def _sides(rectangle: Rectangle) -> Points:
    x1, y1, x2, y2 = rectangle
    x, y = (np.linspace(a, b, 2 + int((b - a) / _SPACING)) for a, b in ((x1, x2), (y1, y2)))
    sides: Points = np.concatenate((x + 1j * y1, x + 1j * y2, x1 + 1j * y, x2 + 1j * y))
    return sides
