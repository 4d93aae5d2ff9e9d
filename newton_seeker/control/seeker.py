"""The seeker: readings in, commands out."""

from __future__ import annotations

import math

from newton_seeker.control.arrival import Arrival, Halt
from newton_seeker.control.clock import Clock
from newton_seeker.control.conditioning import NOT_A_READING, SensorHealth, SpikeGate, condition
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.guard import Guard, Scan
from newton_seeker.control.laws import Law
from newton_seeker.control.laws.fitted_newton import FittedNewton
from newton_seeker.control.laws.paper import PaperLaw
from newton_seeker.control.motion import MAX_STAMP_AGE, Reckoner, seen_from
from newton_seeker.control.status import Cause, Status
from newton_seeker.settings.parameters import Parameters

_OUTAGE = 2.0  # times reading_timeout; after such a gap the robot may have been carried away
_GIVE_UP = 6.0  # times frozen_time
_STUCK_CLOCK = 0.5  # s worth of commands at one time
_LATE_TICK = 5.5  # periods; a longer gap between commands is a hitch, not the true rate
_BLOCKED_NOTICE = 1.0  # s for which a block stays in the status


class Seeker:
    """Call `observe` for each reading and `command` at the control rate; see `make_seeker`.

    Times are in seconds on any one clock. Neither method raises, whatever numbers it is given.
    """

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._enabled = parameters.start_enabled
        self._clock = Clock()
        self._reckoner = Reckoner()
        self._guard = Guard()
        self._commanded_at = -math.inf
        self._repeats = 0
        self.reset()

    def reset(self) -> None:
        """Forget the field and the time spent searching, and wait for a reading."""
        p = self.parameters
        self._law: Law = FittedNewton(p) if p.law == "fitted_newton" else PaperLaw(p)
        self._health = SensorHealth()
        self._gate = SpikeGate()
        self._phase = self._searched_for = self._ramp = self._taken_at = 0.0
        self._blocked_at = -math.inf
        self._driving = False
        self._forget()

    def enable(self) -> None:
        """Allow motion. After `disable` or the time limit, this starts a new search."""
        if not self._enabled or self._stop_cause() is Cause.OUT_OF_TIME:
            self._enabled = True
            self.reset()

    def disable(self) -> None:
        """Command zero until `enable`."""
        self._enabled = False

    def observe(self, t: float, reading: float, *, age: float = 0.0) -> None:
        """Take in a reading, in the sensor's own unit, that arrived at time `t`.

        It was measured `sensor_delay` earlier, or `age` earlier if that is known to be more.
        """
        if not math.isfinite(t):
            return
        p, health, reading = self.parameters, self._health, float(reading)
        now = self._advance(t)
        y = condition(p.sensor, reading)
        if y is None:
            health.rejected = reading
            return
        if health.heard_at > -math.inf and now - health.heard_at > _OUTAGE * p.reading_timeout:
            self._gate = SpikeGate()
            self._forget()
        health.hear(now, reading)

        age = age if p.sensor_delay < age <= p.sensor_delay + MAX_STAMP_AGE else p.sensor_delay
        use, void = self._gate.judge(y, p.spike_threshold)
        if not use:
            return
        dt = min(max(now - age - self._taken_at, 0.0), _OUTAGE * p.reading_timeout)
        self._taken_at = now - age
        if self._halt is not None:
            if p.on_found == "halt" and not self._halt.is_over(y, dt):
                return
            void = True
        if void or (health.unchanged_for > p.frozen_time and self._fit.evidence):
            self._forget()
        if not self._driving and health.gap and self._stop_cause() is not None:
            self._forget()  # readings at rest would wear away d and say nothing of the slope
        self._learn(y, dt, age)

    def observe_scan(self, t: float, scan: Scan) -> None:
        """Take in a LaserScan, or anything with its fields. From then on, obstacles cut speed."""
        self._guard.see(self._advance(t), scan, self._reckoner.pose, self.parameters)

    def observe_speeds(self, t: float, linear: float, angular: float) -> None:
        """Take in measured wheel speeds (m/s, rad/s), which count if `use_wheel_speeds` is set."""
        now = self._advance(t)
        if self.parameters.use_wheel_speeds and abs(linear) + abs(angular) < 1e3:
            self._reckoner.measure(now, linear, angular)

    def command(self, t: float) -> tuple[float, float]:
        """The speed (m/s) and yaw rate (rad/s) to hold from time `t`, within the base's limits."""
        p, now = self.parameters, self._advance(t)
        dt, self._commanded_at = now - self._commanded_at, now
        self._repeats = 0 if dt else self._repeats + 1
        self._driving = math.isfinite(t) and self._stop_cause() is None
        if not self._driving:
            self._ramp, self._reckoner.target = 0.0, (0.0, 0.0)
            return 0.0, 0.0

        # A held command is right on average if it is the one for the middle of its period.
        period = dt if 0 < dt * p.control_rate <= _LATE_TICK else 1.0 / p.control_rate
        pose = self._reckoner.pose
        wanted = self._law.speed(self._phase + 0.5 * period * p.dither_frequency, pose, p)
        reach = p.max_acceleration * min(dt, period)
        wanted = min(max(wanted, self._ramp - reach), self._ramp + reach)
        low, high = p.speed_bounds
        if self._guard.scanned_at is not None and (wanted > 0 or low):
            safe = self._guard.top_speed(math.copysign(1.0, wanted), pose, p)
            if safe < 0.25 * min(abs(wanted), high):
                self._blocked_at = now
            low, high = max(low, -safe), min(high, safe)
        self._ramp = min(max(wanted, low), high)
        speed = p.on_step(self._ramp, low, high)
        self._reckoner.target = (speed, p.truncated(p.yaw_rate))
        return speed, p.yaw_rate

    @property
    def enabled(self) -> bool:
        """False after `disable`, or from the start if `start_enabled` is false."""
        return self._enabled

    @property
    def inverse_hessian(self) -> float:
        """d: positive and finite. The gradient law has none, and leaves it at its start."""
        return self._law.riccati.d

    @property
    def at_bound(self) -> bool:
        """Whether d is held at a bound, as it is wherever the field curves the wrong way."""
        return self._law.riccati.at_bound

    @property
    def hessian(self) -> float:
        """Ĥ, the input of the Riccati filter."""
        return self._law.hessian

    @property
    def washout(self) -> float:
        """ν, the slow part of the conditioned reading; NaN before the first."""
        return self._law.level

    @property
    def source(self) -> tuple[float, float] | None:
        """Where the source seems to be, in metres ahead and to the left, if a slope is seen."""
        source = self._arrival.source
        return seen_from(self._reckoner.pose, *source) if source else None

    @property
    def state(self) -> str:
        """One of waiting, seeking, found and stopped."""
        cause = self._stop_cause()
        if cause is not None:
            return cause.value.state
        return "found" if self._arrival.found else "seeking"

    @property
    def status(self) -> Status:
        """The state, with its reason."""
        p, health = self.parameters, self._health
        status: Status = (self._stop_cause() or self._drive_cause()).value
        rejected = f" (got {health.rejected}: {NOT_A_READING[p.sensor]})"
        reason = status.reason.format(
            p=p,
            rate=1.0 / health.gap if health.gap else math.inf,
            value=health.value,
            rejected="" if health.rejected is None else rejected,
            bound="; d is held at its bound" if self.at_bound else "",
        )
        return Status(self.state, reason, status.ok)

    def _forget(self) -> None:
        self._law.forget()
        self._fit = LocalFit()
        self._arrival = Arrival()
        self._halt: Halt | None = None
        self._flat_for = 0.0

    def _learn(self, y: float, dt: float, age: float) -> None:
        p, fit = self.parameters, self._fit
        fit.add(self._taken_at, self._reckoner.place_at(self._taken_at), y, p)
        self._law.learn(y, dt, self._phase - p.dither_frequency * age, fit, p)
        self._arrival.update(dt, fit, self._reckoner.pose, p)
        self._flat_for = 0.0 if self._arrival.source else self._flat_for + dt
        if self._arrival.found:
            self._searched_for = 0.0
            if p.on_found == "halt":
                self._halt = Halt(fit, p)

    def _advance(self, t: float) -> float:
        dt, now, p = self._clock.advance(t), self._clock.now, self.parameters
        if dt:
            self._reckoner.advance(now, dt, p, p.sensor_delay + MAX_STAMP_AGE)
            if self._driving and dt <= _OUTAGE * p.reading_timeout:
                self._phase = (self._phase + p.dither_frequency * dt) % math.tau
                self._health.unchanged_for += dt
                self._searched_for += dt
        return now

    def _stop_cause(self) -> Cause | None:
        p, health, now = self.parameters, self._health, self._clock.now
        if not self._enabled:
            return Cause.DISABLED
        if 0 < p.time_limit <= self._searched_for:
            return Cause.OUT_OF_TIME
        if health.heard_at == -math.inf:
            return Cause.NO_READING
        if self._repeats > _STUCK_CLOCK * p.control_rate:
            return Cause.BAD_CLOCK
        if health.steady_gap > _OUTAGE * p.reading_timeout:
            return Cause.TOO_SLOW
        if now - health.heard_at > p.reading_timeout:
            return Cause.TOO_SLOW if health.steady_gap > p.reading_timeout else Cause.STALE_READING
        if self._guard.scanned_at is None:
            if p.require_scan:
                return Cause.NO_SCAN
        elif now - self._guard.scanned_at > p.scan_timeout:
            return Cause.STALE_SCAN
        if health.unchanged_for > _GIVE_UP * p.frozen_time:
            return Cause.SATURATED if health.at_ceiling else Cause.FROZEN
        if self._halt is not None:
            return Cause.HALTED
        return None

    def _drive_cause(self) -> Cause:
        p, health = self.parameters, self._health
        if self._arrival.found:
            return Cause.TRACKING
        if self._clock.now - self._blocked_at < _BLOCKED_NOTICE:
            return Cause.BLOCKED
        if health.unchanged_for > p.frozen_time:
            return Cause.SATURATED if health.at_ceiling else Cause.FROZEN
        if health.steady_gap > min(p.reading_timeout, 0.5 * math.pi / p.dither_frequency):
            return Cause.TOO_SLOW
        if self._arrival.source:
            return Cause.CLIMBING
        return Cause.NO_SLOPE if self._flat_for > p.found_time else Cause.MEASURING
