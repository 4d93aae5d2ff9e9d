"""Decide whether the robot may drive, and say why not."""

from __future__ import annotations

import math

from newton_seeker.control.clock import Clock
from newton_seeker.control.conditioning import SensorHealth, why_rejected
from newton_seeker.control.motion import ODOMETRY_GAP, Reckoner
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_OUTAGE = 2.0  # times reading_timeout; after such a gap the robot may have been carried away
_GIVE_UP = 6.0  # times frozen_time
_DARK = 20.0  # lx or counts; below this, a coarse sensor reads the same for metres on end
_STUCK_CLOCK = 0.5  # s worth of commands at one time
_BLOCKED_NOTICE = 1.0  # s for which a block stays in the status


def outage(p: Parameters) -> float:
    """The gap, in seconds, across which nothing that was measured still holds."""
    return _OUTAGE * p.reading_timeout


class Supervisor:
    """Keeps the time-outs, and watches for a stuck clock and a frozen reading."""

    def __init__(self, clock: Clock, enabled: bool) -> None:
        self.enabled = enabled
        self.expects_scan = False
        self.held_for = ""  # a reason that the caller has given
        self._clock = clock
        self._heard_at = -math.inf  # the last valid reading, in this search or an earlier one
        self._commanded_at = -math.inf
        self._repeats = 0  # commands since the clock last moved
        self.reset()

    def reset(self) -> None:
        """Begin a new search."""
        self.sensor = SensorHealth()
        self.driving = False
        self._searched_for = 0.0
        self._blocked_at = self._looking_at = -math.inf

    def note_driving(self, dt: float, moving: bool = True) -> None:
        """It has driven for `dt` seconds more. Unless it is `moving`, no reading need change."""
        self.sensor.unchanged_for += dt * moving
        self._searched_for += dt

    def note_reading(self, reading: float, p: Parameters) -> bool:
        """A valid reading has come. Return whether it ends an outage."""
        gap = self._clock.now - self.sensor.heard_at
        self.sensor.hear(self._clock.now, reading)
        self._heard_at = self._clock.now
        return outage(p) < gap < math.inf

    def note_command(self) -> float:
        """A command is asked for. Return the seconds since the last."""
        dt, self._commanded_at = self._clock.now - self._commanded_at, self._clock.now
        self._repeats = 0 if dt else self._repeats + 1
        return dt

    def note_blocked(self, unseen: bool = False) -> None:
        """The guard has cut most of the speed, for an obstacle or for floor that is `unseen`."""
        if unseen:
            self._looking_at = self._clock.now
        else:
            self._blocked_at = self._clock.now

    def note_found(self) -> None:
        """The time limit counts from here."""
        self._searched_for = 0.0

    def is_frozen(self, p: Parameters) -> bool:
        """Whether the reading has not changed for `frozen_time` of driving."""
        return self.sensor.unchanged_for > p.frozen_time

    def stop_cause(self, scanned_at: float | None, p: Parameters) -> Cause | None:
        """Why the robot must stand still, if it must."""
        sensor, now = self.sensor, self._clock.now
        if not self.enabled:
            return Cause.DISABLED
        if self.held_for:
            return Cause.HELD
        if 0 < p.time_limit <= self._searched_for:
            return Cause.OUT_OF_TIME
        if sensor.heard_at == -math.inf:
            return Cause.NO_READING if now - self._heard_at > p.reading_timeout else Cause.STARTING
        if self._repeats > _STUCK_CLOCK * p.control_rate:
            return Cause.BAD_CLOCK
        if sensor.steady_gap > outage(p):
            return Cause.TOO_SLOW
        if now - sensor.heard_at > p.reading_timeout:
            return Cause.TOO_SLOW if sensor.steady_gap > p.reading_timeout else Cause.STALE_READING
        if scanned_at is None:
            if self.expects_scan:
                return Cause.SILENT_SCAN
            if p.require_scan:
                return Cause.NO_SCAN
        elif now - scanned_at > p.scan_timeout:
            return Cause.STALE_SCAN
        if sensor.unchanged_for > _GIVE_UP * p.frozen_time:
            return self._frozen_cause(p)
        return None

    def warning(self, p: Parameters) -> Cause | None:
        """What hinders a robot that is driving, if anything."""
        if self._clock.now - self._blocked_at < _BLOCKED_NOTICE:
            return Cause.BLOCKED
        if self.is_frozen(p) and (frozen := self._frozen_cause(p)):
            return frozen
        if self.sensor.steady_gap > min(p.reading_timeout, 0.5 * math.pi / p.dither_frequency):
            return Cause.TOO_SLOW
        return Cause.LOOKING if self._clock.now - self._looking_at < _BLOCKED_NOTICE else None

    def darkness(self, gave_up: bool, p: Parameters) -> Cause | None:
        """What a law that explores has to say of a dark room, which is no fault in itself."""
        if not (p.explores and self._is_dark(p)):
            return None
        if gave_up:
            return None if self.sensor.has_changed else Cause.NEVER_READ
        return Cause.DIM if self.is_frozen(p) and self.sensor.value else None

    def odometry_warning(self, reckoner: Reckoner) -> Cause | None:
        """What is wrong with odometry that has come."""
        if ODOMETRY_GAP < self._clock.now - reckoner.measured_at < math.inf:
            return Cause.SILENT_ODOMETRY
        return Cause.NOT_FOLLOWING if reckoner.stuck or reckoner.following.complaint else None

    def details(self, p: Parameters) -> dict[str, object]:
        """What the causes' reasons quote."""
        sensor = self.sensor
        return {
            "p": p,
            "held_for": self.held_for,
            "rate": 1.0 / sensor.gap if sensor.gap else math.inf,
            "value": sensor.value,
            "rejected": "" if sensor.rejected is None else f" ({why_rejected(sensor.rejected, p)})",
        }

    def _is_dark(self, p: Parameters) -> bool:
        return p.sensor == "light" and self.sensor.value < _DARK

    def _frozen_cause(self, p: Parameters) -> Cause | None:
        if self._is_dark(p):
            return None if p.explores else Cause.TOO_DARK
        return Cause.SATURATED if self.sensor.at_ceiling else Cause.FROZEN
