"""Back off from a contact, and know when to give up."""

from __future__ import annotations

import math
from collections import deque

from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_BACK = (2.4, 0.08)  # s at most, and m/s
_CLEAR = 0.06  # m after which it has backed off
_TURN = (1.6, 0.6)  # s and rad/s, of a turn that shows frozen odometry up, even in a corridor
_SAME = (0.15, 0.5)  # m and rad within which a contact during an escape is the same one
_FREE = 0.03  # m that a robot must have driven between two contacts, or it is wedged
_TRIES = (6, 0.4)  # contacts within so many metres, after which there is no way round
_AWAY = (60.0, 0.5)  # s of trying, in which it must get so many metres from a contact


class Escape:
    """A base that does not reverse just turns away, since the place is an obstacle from now on."""

    def __init__(self) -> None:
        self.stuck = False
        self.in_doubt = False  # the only sign of the last contact is odometry that stands still
        self.begun_at = -math.inf
        self._contacts: deque[tuple[complex, float]] = deque(maxlen=64)  # places and directions
        self._speed = self._driven = 0.0
        self._tried_for: float | None = None  # None once it has got away

    @property
    def is_trying(self) -> bool:
        """Whether the robot has yet to get away from the last contact."""
        return self._tried_for is not None

    def is_recent(self, now: float) -> bool:
        """Whether a contact has only just happened."""
        return now - self.begun_at < _BACK[0] + _TURN[0]

    def begin(
        self, now: float, place: complex, direction: float, pose: Pose, p: Parameters
    ) -> bool:
        """Begin to back off from a contact, and return whether it is a new one."""
        if self._contacts:
            last, towards = self._contacts[-1]
            turn = abs(math.remainder(direction - towards, math.tau))
            if now - self.begun_at < _BACK[0] and abs(place - last) < _SAME[0] and turn < _SAME[1]:
                return False
            self.stuck |= turn > math.pi - _SAME[1] and self._driven < _FREE < now - self.begun_at
        self._contacts.append((place, direction))
        self.stuck |= sum(abs(at - place) < _TRIES[1] for at, _ in self._contacts) >= _TRIES[0]
        low, high = p.speed_bounds_at(0.0)
        self._speed = min(max(-math.copysign(_BACK[1], math.cos(direction - pose[2])), low), high)
        self.begun_at, self._driven, self._tried_for, self.in_doubt = now, 0.0, 0.0, False
        return True

    def retract(self) -> None:
        """The last contact was none."""
        self._contacts.pop()
        self.begun_at, self._tried_for, self.in_doubt = -math.inf, None, False

    def note_free(self, distance: float) -> None:
        """The robot has been seen to drive so far."""
        self._driven += distance

    def note_trying(self, dt: float, pose: Pose) -> None:
        """The law has been seeking for `dt` seconds more."""
        if self._tried_for is None:
            return
        self._tried_for += dt
        self.stuck |= self._tried_for > _AWAY[0]
        if abs(complex(*pose[:2]) - self._contacts[-1][0]) > _AWAY[1]:
            self._tried_for = None

    def command(self, now: float, p: Parameters) -> tuple[float, float] | None:
        """The speed and yaw rate, while the escape lasts."""
        elapsed = now - self.begun_at
        if self._speed and elapsed < _BACK[0] and self._driven < _CLEAR:
            return self._speed, 0.0
        if self.in_doubt and self.is_recent(now):
            return 0.0, math.copysign(_TURN[1], p.yaw_rate)
        return None
