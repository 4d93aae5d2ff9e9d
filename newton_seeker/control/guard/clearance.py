"""How far a round robot can drive before it comes too near to any of some points."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.guard.scan import Flags, Floats, Points
from newton_seeker.control.motion import Pose

_OPPOSITE = -0.5  # cosine of the angle between the two sides of a passage, as seen from its mouth
_ROUGH = 0.02  # m; what range noise takes off a gap
_HELD_BACK = 0.02  # m of room in a passage, so that the robot drives along it and not across


class Clearance:
    """The robot keeps `radii[1]` from every point, or `radii[0]` and its error if that is more.

    Where it is nearer already, it may drive away at any angle, but come no nearer. In a passage
    that is too narrow for that distance, it keeps only `radii[0]`.
    """

    def __init__(
        self,
        points: Points,
        errors: Floats,
        fresh: Flags,
        centre: complex,
        radii: tuple[float, float],
    ) -> None:
        self._points, self._errors, self._fresh = points, errors, fresh
        self._least, self._radius = radii
        self.nearest = math.inf
        self._toward = 0j  # the side on which the margin is broken
        self.passage = 0j  # the direction of the narrow passage that the robot is in, if any
        if not len(points):
            return
        offsets = points - centre
        distances = np.abs(offsets) + 1e-9
        index = distances.argmin()
        self.nearest = float(distances[index])
        if self.nearest < self._radius + 0.5 * _ROUGH:
            directions = offsets / distances
            self._toward = complex(directions[distances < self._radius].sum())
            across = distances[(directions / directions[index]).real < _OPPOSITE]
            width = self.nearest + across.min(initial=math.inf)
            if width < 2.0 * self._radius + _ROUGH:
                side = (directions / directions[index]).real > 0.5
                self.passage = 1j * complex(directions[side & (distances <= width)].sum())

    def room(self, pose: Pose, sign: float, body: float) -> tuple[float, bool]:
        """The way forward (`sign` 1) or backward (−1), and whether what ends it is in doubt.

        It is, if it is only remembered, or lies within the robot's `body`.
        """
        if not len(self._points):
            return math.inf, False
        way = sign * complex(math.cos(pose[2]), math.sin(pose[2]))
        radius, held_back = self._radius, 0.0
        if self.passage:
            radius, held_back = self._least, _HELD_BACK
        elif self.nearest < radius and (self._toward / way).real <= 0:
            radius = max(self.nearest, self._least)
        seen = (self._points - complex(pose[0], pose[1])) * way.conjugate()
        ahead, aside, radii = seen.real, seen.imag, np.maximum(radius, self._least + self._errors)
        chords = radii * radii - aside * aside
        hit = ((chords > 0) & (ahead > 0)).nonzero()[0]
        if not len(hit):
            return math.inf, False
        rooms = ahead[hit] - np.sqrt(chords[hit])
        first = rooms.argmin()
        index = hit[first]
        doubtful = not self._fresh[index] or abs(seen[index]) < body
        return float(rooms[first]) - held_back, bool(doubtful)
