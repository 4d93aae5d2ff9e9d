"""Cut the way into short legs, and say how each went by the commands, the wheels and the scans."""

from __future__ import annotations

import cmath
import math
from collections import deque
from typing import NamedTuple

from newton_seeker.control.guard.scan import Sweep
from newton_seeker.control.guard.scan_matching import Match, match
from newton_seeker.control.motion import Pose, along_arc, moved

SHORTEST = 0.02
"""Metres. A shorter move cannot be told from none."""

_LATENCY = 0.3  # s by which the base and its sensors may be behind the commands
_SECONDS = (0.39, 2.0)  # that a leg takes, at least and at most
_TURN = 0.8  # rad, after which it ends however short it is
_STEADY = 0.08  # rad
_FRESH = 0.3  # s for which odometry's last pose is the present one
_LEVER = 0.1  # m by which the lidar's place may be wrong, so that a turn looks like a shift
_HERE: Pose = (0.0, 0.0, 0.0)


class Move(NamedTuple):
    """As seen from where it began."""

    shift: complex  # ahead + i·left
    turn: float


class Leg(NamedTuple):
    """One move, by each account of it."""

    seconds: float
    told: Move  # the least that the commands must have caused, whatever the latency
    most: float  # m, the longest way that they may have caused
    turns: tuple[float, float]  # rad that they may have caused, with no latency and with the most
    wheels: Move | None
    seen: Match | None
    reckoned: Move

    @property
    def steady(self) -> bool:
        """Whether the latency makes little difference to the turn."""
        return abs(self.turns[0] - self.turns[1]) < _STEADY

    def seen_over(self, shift: complex) -> complex | None:
        """What the scans show, divided by as much of `shift` as they could show, if any."""
        if self.seen is None:
            return None
        visible = self.seen.visible(shift)
        doubt = _LEVER * abs(self.told.turn) if len(self.seen.axes) < 2 else 0.0
        if abs(visible) < SHORTEST + doubt:
            return None
        return self.seen.visible(self.seen.shift) / visible


class _End(NamedTuple):
    t: float
    told: complex  # metres driven + i·radians turned, by all commands so far
    lagged: complex  # the same, _LATENCY earlier
    odometry: Pose | None
    sweep: Sweep | None
    pose: Pose


class Legs:
    """Legs end at scans, or at any time while there are none."""

    def __init__(self) -> None:
        self._told: deque[tuple[float, complex]] = deque(maxlen=4096)
        self._odometry = (-math.inf, _HERE)
        self._start: _End | None = None

    def note_commands(self, now: float, told: complex) -> None:
        """Take in the sum of all commands, as metres + i·radians."""
        self._told.append((now, told))
        while len(self._told) > 1 and self._told[1][0] <= now - _LATENCY:
            self._told.popleft()

    def note_odometry(self, now: float, pose: Pose) -> None:
        """Take in a pose in odometry's own frame."""
        self._odometry = (now, pose)

    def begin_at(self, pose: Pose) -> None:
        """The reckoning has been corrected, just as a leg began."""
        self._start = self._start and self._start._replace(pose=pose)

    def end(self, now: float, sweep: Sweep | None, pose: Pose, body: float) -> Leg | None:
        """The leg that ends now, if it is long enough to be judged."""
        start = self._start
        if not self._told or (start is not None and now - start.t < _SECONDS[0]):
            return None
        heard_at, odometry = self._odometry
        fresh = odometry if now - heard_at <= _FRESH else None
        end = _End(now, self._told[-1][1], self._told[0][1], fresh, sweep, pose)
        if start is None or now - start.t > 2.0 * _SECONDS[1]:
            self._start = end
            return None
        prompt, lagged = end.told - start.told, end.lagged - start.lagged
        way, turn = _lesser(prompt.real, lagged.real), _lesser(prompt.imag, lagged.imag)
        if abs(way) < 1.25 * SHORTEST and abs(turn) < _TURN and now - start.t < _SECONDS[1]:
            return None
        self._start = end
        if not (way or turn):
            return None
        wheels = _move(start.odometry, fresh) if start.odometry and fresh else None
        seen = None
        if start.sweep and sweep:
            seen = match(start.sweep, sweep, _chord(prompt.real, prompt.imag), prompt.imag, body)
        told, turns = Move(_chord(way, prompt.imag), turn), (prompt.imag, lagged.imag)
        most = max(abs(prompt.real), abs(lagged.real))
        return Leg(now - start.t, told, most, turns, wheels, seen, _move(start.pose, pose))


def _lesser(a: float, b: float) -> float:
    return min(a, b, key=abs) if a * b > 0 else 0.0


def _chord(way: float, turn: float) -> complex:
    return complex(*along_arc(_HERE, way, turn, 1.0)[:2])


def _move(start: Pose, end: Pose) -> Move:
    ahead, left, turn = moved(_HERE, start, end)
    return Move(complex(ahead, left), turn)


def in_frame(shift: complex, leg: Leg, pose: Pose) -> complex:
    """A shift as seen from the start of a leg that ended at `pose`, in the frame of that pose."""
    return shift * cmath.rect(1.0, pose[2] - leg.reckoned.turn)
