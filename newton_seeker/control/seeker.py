"""The seeker: reading ─► condition ─► law ─► base limits ─► obstacle guard ─► command."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from newton_seeker.control.arrival.judge import Halt
from newton_seeker.control.clock import Clock
from newton_seeker.control.conditioning import SpikeGate, calibrated, condition
from newton_seeker.control.guard import drift
from newton_seeker.control.guard.agreement import Agreement
from newton_seeker.control.guard.contact import Contact
from newton_seeker.control.guard.no_go import NoGo
from newton_seeker.control.guard.recovery import Recovery
from newton_seeker.control.guard.scan import Scan
from newton_seeker.control.guard.speed_limit import Guard
from newton_seeker.control.laws import make_law
from newton_seeker.control.laws.law import Sample
from newton_seeker.control.motion import (
    MAX_STAMP_AGE,
    ODOMETRY_GAP,
    Pose,
    Reckoner,
    moved,
    seen_from,
)
from newton_seeker.control.status import Cause, Status, place_in_words
from newton_seeker.control.supervisor import Supervisor, outage
from newton_seeker.settings.gains import forward_only
from newton_seeker.settings.parameters import Parameters

if TYPE_CHECKING:
    from newton_seeker.search.view import SearchView

_LONGEST_LAG = 5.0  # s by which a late scan can still be put where it was taken
_ENDED = (
    Cause.DISABLED,
    Cause.OUT_OF_TIME,
    Cause.FROZEN,
    Cause.SATURATED,
    Cause.TOO_DARK,
    Cause.KEEP_OUT_LOST,
)
_LATE_TICK = 5.5  # periods; a longer gap between commands is a hitch, not the true rate


def _mount(p: Parameters) -> tuple[float, ...]:
    return p.lidar_x, p.lidar_y, p.lidar_yaw, p.lidar_upside_down


class Seeker:
    """Call `observe` for each reading and `command` at the control rate; see `make_seeker`.

    Times are in seconds on any one clock. Neither method raises, whatever numbers it is given.
    """

    def __init__(self, parameters: Parameters) -> None:
        self._clock = Clock()
        self._supervisor = Supervisor(self._clock, parameters.start_enabled)
        self._reckoner = Reckoner()
        self._guard, self._no_go = Guard(), NoGo()
        self._parameters = parameters
        self.parameters = parameters
        self.reset()

    @property
    def parameters(self) -> Parameters:
        """The settings, as given. They may be replaced while it runs."""
        return self._parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        if _mount(parameters) != _mount(self._parameters):
            self._guard.forget()
            self._contact.agreement = Agreement()
        self._parameters, self._reverses = parameters, self._guard.sees_behind
        self._p = parameters if self._reverses else forward_only(parameters)  # those in force
        self._reckoner.commanding = not parameters.goals_only

    def reset(self) -> None:
        """Forget the field and the time spent searching, and wait for a reading."""
        self._supervisor.reset()
        self._guard.reset()
        self._no_go.reset()
        self._contact: Contact = Contact(self._reckoner, self._no_go)
        self._recovery = Recovery()
        self._gate = SpikeGate()
        self._law = make_law(self._p)
        self._halt: Halt | None = None
        self._phase = self._speed = self._sampled_at = 0.0

    def enable(self) -> None:
        """Allow motion. After `disable` or a search that has ended, this starts a new one."""
        if self.ended:
            self._supervisor.enabled = True
            self.reset()

    def disable(self) -> None:
        """Command zero until `enable`."""
        self._supervisor.enabled = False

    def hold(self, reason: str) -> None:
        """Command zero, and give this reason in the status, until it is called with none."""
        self._supervisor.held_for = reason

    def observe(self, t: float, reading: float, *, age: float = 0.0) -> None:
        """Take in a reading, in the sensor's own unit, that arrived at time `t`.

        It was measured `sensor_delay` earlier, or `age` earlier if that is known to be more.
        """
        if not math.isfinite(t):
            return
        p, supervisor, value = self._p, self._supervisor, float(reading)
        self._advance(t)

        # Condition: drop what is no reading, lone spikes, and what a rocking sensor gives.
        reading = calibrated(value, p)
        y = condition(p.sensor, reading)
        if y is None:
            supervisor.sensor.rejected = value
            return
        if supervisor.note_reading(reading, p):
            self._gate = SpikeGate()
            if self._law.found:  # it may have been switched off and carried away
                self._law.lose_source(p)
            self._restart()
        use, stepped = self._gate.judge(y, p.spike_threshold)
        if not use or self._contact.is_unsteady(self._clock.now):
            return
        sample = self._sample(y, age)

        # Law: washout ─► demodulate or fit ─► Riccati.
        if self._halt and p.on_found == "halt":
            if not self._halt.is_over(y, sample.dt):
                return
            self._law.lose_source(p)
        if self._halt or self._is_uninformative():
            self._restart()
        elif stepped:
            self._law.observe_step()
        self._law.observe(sample, self._reckoner.pose, p)

        # Arrival.
        if self._law.found:
            supervisor.note_found()
            if p.on_found == "halt":
                self._halt = self._law.halt(p)

    def observe_scan(self, t: float, scan: Scan) -> None:
        """Take in a LaserScan, or anything with its fields. From then on, obstacles cut speed.

        Its stamp, if it has one, may be on any clock. If the lidar does not cover the rear, the
        robot drives forward only.
        """
        p, now = self._p, self._advance(t)
        beams = self._guard.see(now, scan, self._reckoner.pose, p, self._reckoner.pose_at)
        if beams is not None:
            reckoned = self._reckoner.pose
            if self._guard.witness:
                self._contact.check(now, self._guard.witness, p)
            pose, taken_from = self._reckoner.pose, self._guard.taken_from
            if pose != reckoned:
                taken_from = moved(pose, reckoned, taken_from)
            before = self._law.corrected(pose)
            self._law.observe_scan(now, beams, taken_from, p)
            self._no_go.correct(pose, before, self._law.corrected(pose))
        if self._guard.sees_behind != self._reverses:
            self.parameters = self._parameters

    def observe_bump(self, t: float, bearing: float) -> None:
        """A bumper or cliff sensor has fired, `bearing` radians to the left of the nose.

        The robot backs off if its base can. The place is an obstacle for the rest of the search,
        whatever the scans show. The call may be repeated while the sensor stays pressed.
        """
        now, (x, y, heading) = self._advance(t), self._reckoner.pose
        direction = heading + bearing if abs(bearing) < 1e3 else heading
        self._contact.touch(now, complex(x, y), direction, self._p)

    def observe_keep_out(self, t: float, places: ArrayLike, inside: bool = False) -> None:
        """Take in the outline of a keep-out mask, in place of the last one.

        `places` are ahead + i·left of the robot, in metres, and at most 5 cm apart along a line.
        While the robot is `inside` the mask, it does not move.
        """
        self._advance(t)
        self._no_go.set_mask(self._reckoner.pose, np.asarray(places, complex).ravel(), inside)

    def expect_scan(self, expected: bool = True) -> None:
        """Say whether the robot seems to have a lidar. If so, it waits for the first scan."""
        self._supervisor.expects_scan = expected

    def observe_odometry(self, t: float, x: float, y: float, heading: float) -> None:
        """Take in a pose, in any frame. Only the differences between poses count.

        A jump that the base could not make is dropped. Every law notices by the poses that it is
        held. Only `search`, `use_wheel_speeds` and `keep_out` make it reckon from them.
        """
        now = self._advance(t)
        if math.isfinite(t) and abs(x) + abs(y) + abs(heading) < 1e12:
            pose = (float(x), float(y), float(heading))
            self._contact.legs.note_odometry(now, pose)
            if self._reckons_from_odometry:
                self._reckoner.measure_pose(now, pose, self._p)

    def observe_speeds(self, t: float, linear: float, angular: float) -> None:
        """Take in measured speeds (m/s, rad/s). They count while no poses come."""
        now = self._advance(t)
        self._contact.wheels_rest = abs(linear) + abs(angular) < 1e-3
        if self._reckons_from_odometry:
            self._reckoner.measure(now, float(linear), float(angular), self._p)

    def command(self, t: float) -> tuple[float, float]:
        """The speed (m/s) and yaw rate (rad/s) to hold from time `t`, within the base's limits."""
        p, supervisor, now = self._p, self._supervisor, self._advance(t)
        dt = supervisor.note_command()
        self._contact.tick(now, p)
        self._update_no_go(now)
        supervisor.driving = math.isfinite(t) and self._stop_cause() is None
        if not supervisor.driving:
            self._speed, self._reckoner.target = 0.0, (0.0, 0.0)
            return 0.0, 0.0
        self._no_go.has_set_off = True

        # Law: Newton step + dither. A held command is right on average if it is the one for the
        # middle of its period.
        period = dt if 0 < dt * p.control_rate <= _LATE_TICK else 1.0 / p.control_rate
        phase = self._phase + 0.5 * period * p.dither_frequency
        speed, yaw_rate = self._wanted(now, phase, period)

        # Base limits.
        change = p.max_acceleration * min(dt, period)
        speed = min(max(speed, self._speed - change), self._speed + change)
        yaw_rate = p.feasible_yaw_rate(yaw_rate)
        low, high = p.speed_bounds_at(yaw_rate)

        # Obstacle guard.
        low, high, held = self._guarded(speed, low, high)
        self._recovery.note(period, held, self._guard, yaw_rate != p.yaw_rate, p)

        self._speed = min(max(speed, low), high)
        speed = p.on_step(self._speed, low, high)
        if not p.goals_only:
            self._reckoner.target = (speed, p.truncated(yaw_rate))
        return speed, yaw_rate

    @property
    def enabled(self) -> bool:
        """False after `disable`, or from the start if `start_enabled` is false."""
        return self._supervisor.enabled

    @property
    def ended(self) -> bool:
        """Whether the search has stopped for good, so that only `enable` or `reset` goes on."""
        return bool(self._law.gave_up or self._contact.cause) or self._stop_cause() in _ENDED

    @property
    def contacts(self) -> int:
        """How often it believes that it has hit something, in this search."""
        return self._contact.count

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
        source = self._law.source
        return seen_from(self._reckoner.pose, *source) if source else None

    @property
    def source_radius(self) -> float | None:
        """Metres about `source` that hold the source with a chance of 90 %; None without one."""
        return self._law.source_radius if self._law.source else None

    @property
    def peaks(self) -> list[tuple[float, float, float]]:
        """The peaks found so far, strongest first: metres ahead and to the left, and a reading."""
        pose, unit = self._reckoner.pose, math.exp if self._p.sensor == "light" else float
        return [(*seen_from(pose, x, y), unit(level)) for x, y, level in self._law.peaks]

    @property
    def reckoned_pose(self) -> Pose:
        """Where the robot reckons that it is, in a frame of its own, which is that of `view`."""
        return self._law.corrected(self._reckoner.pose)

    @property
    def keep_out_zones(self) -> list[list[tuple[float, float]]]:
        """The four corners of each `keep_out` rectangle, in metres ahead and to the left."""
        return self._no_go.corners(self._reckoner.pose, self._p)

    @property
    def goal(self) -> tuple[float, float] | None:
        """Where `search` is heading, in metres ahead and to the left; None if it must not drive."""
        goal = None if self._stop_cause() else self._law.goal
        return seen_from(self._reckoner.pose, *goal) if goal else None

    @property
    def view(self) -> SearchView | None:
        """The map, belief and route of `search`, made when asked for. Other laws have none."""
        return self._law.view(self._reckoner.pose)

    @property
    def state(self) -> str:
        """One of waiting, seeking, found and stopped."""
        cause = self._stop_cause()
        if cause is not None:
            return cause.value.state
        return "found" if self._law.found else "seeking"

    @property
    def status(self) -> Status:
        """The state, with its reason."""
        p, supervisor, law, contact = self._p, self._supervisor, self._law, self._contact
        causes = [self._stop_cause()]
        if causes[0] is None:
            looking = Cause.LOOKING if self._recovery.turn(p) else None
            hit = Cause.CONTACT if contact.escape.is_recent(self._clock.now) else None
            doing = law.at_source if law.found else hit or looking or supervisor.warning(p)
            odometry = supervisor.odometry_warning(self._reckoner)
            lidar = self._guard.warning or contact.agreement.warning
            causes = [doing or law.progress(p), lidar, odometry]
        elif causes[0] is law.gave_up and contact.count:
            causes.append(Cause.SHUT_IN)
        causes.append(supervisor.darkness(bool(law.gave_up), p))
        source, radius = self.source, self.source_radius
        if p.explores and radius and (law.found or law.gave_up):
            causes.insert(1, Cause.ESTIMATE)
        details = {
            "source": source and place_in_words(*source),
            "radius": radius,
            "bound": "; d is held at its bound" if self.at_bound else "",
            "lidar_yaw": contact.agreement.lidar_yaw,
            "shown": self._reckoner.following.complaint or "no motion",
            **supervisor.details(p),
        }
        said = [cause.value for cause in causes if cause]
        reason = "; and ".join(status.reason.format(**details) for status in said)
        return Status(self.state, reason, all(status.ok for status in said))

    @property
    def _reckons_from_odometry(self) -> bool:
        return self._p.uses_odometry or bool(self._p.keep_out)

    def _advance(self, t: float) -> float:
        """Move the reckoning, the dither and the timers on to the caller's time `t`."""
        dt, now, p = self._clock.advance(t), self._clock.now, self._p
        if dt:
            keep = max(p.sensor_delay + MAX_STAMP_AGE, min(p.scan_timeout, _LONGEST_LAG))
            self._reckoner.advance(now, dt, p, keep)
            if self._supervisor.driving and dt <= outage(p):
                self._phase = (self._phase + p.dither_frequency * dt) % math.tau
                moving = bool(self._speed) or not p.explores or p.goals_only
                self._supervisor.note_driving(dt, moving)
            if self._clock.went_back:
                self._begin_again()
        return now

    def _begin_again(self) -> None:
        """The world has been reset, or so it seems. If not, `keep_out` would now lie elsewhere."""
        lost = self._no_go.has_set_off and bool(self._p.keep_out)
        self._guard.forget()
        self.reset()
        if lost:
            self._no_go.lose_start()

    def _update_no_go(self, now: float) -> None:
        p, reckoner = self._p, self._reckoner
        measured = now - reckoner.measured_at <= ODOMETRY_GAP and not reckoner.stuck
        errors = drift.ODOMETRY if measured else drift.COMMANDS
        if p.explores and self._contact.sees_walls:
            errors = drift.SCAN_MATCHING
        for name, places in self._no_go.update(now, reckoner.pose, errors, p).items():
            self._law.avoid(name, places)

    def _sample(self, y: float, age: float) -> Sample:
        p = self._p
        age = age if p.sensor_delay < age <= p.sensor_delay + MAX_STAMP_AGE else p.sensor_delay
        t = self._clock.now - age
        dt, self._sampled_at = min(max(t - self._sampled_at, 0.0), outage(p)), t
        pose = p.sensor_pose(self._reckoner.pose_at(t))
        return Sample(y, t, dt, pose, self._phase - p.dither_frequency * age)

    def _is_uninformative(self) -> bool:
        """Readings that are frozen, or taken at rest, would wear away d and show no slope."""
        supervisor = self._supervisor
        if supervisor.is_frozen(self._p) and self._law.has_evidence:
            return True
        return not supervisor.driving and bool(supervisor.sensor.gap and self._stop_cause())

    def _restart(self) -> None:
        self._law.restart()
        self._halt = None

    def _wanted(self, now: float, phase: float, period: float) -> tuple[float, float]:
        """The law's command, unless a recovery takes over."""
        p, pose = self._p, self._reckoner.pose
        escape, turn = self._contact.command(now, p), self._recovery.turn(p)
        if escape:
            return escape
        if turn:
            return 0.0, turn
        speed, yaw_rate = self._law.command(now, phase, pose, p)
        if (speed or yaw_rate) and not self._law.found:
            self._contact.escape.note_trying(period, pose)
        if not (p.explores or self._law.found):
            speed = self._recovery.speed(speed, period, pose, p)
        return speed, yaw_rate

    def _guarded(self, speed: float, low: float, high: float) -> tuple[float, float, bool]:
        """Narrow the bounds on `speed`, so that the base can stop short of any obstacle.

        Also return whether that takes most of the speed away.
        """
        guard = self._guard
        if self._p.goals_only or not (speed > 0 or low):
            return low, high, False
        sign = math.copysign(1.0, speed)
        safe = self._no_go.top_speed(sign, self._reckoner.pose, self._p)
        if guard.scanned_at is not None:
            safe = min(safe, guard.top_speed(sign, self._reckoner.pose, self._p))
        held = safe < 0.25 * min(abs(speed), high)
        if held:
            self._supervisor.note_blocked(guard.unseen)
        if self._contact.agreement.on_trial:
            safe = min(safe, guard.trial_speed(self._p))
        return max(low, -safe), min(high, safe), held

    def _stop_cause(self) -> Cause | None:
        scanned_at = self._guard.heard_at(self._clock.now, self._reckoner.pose)
        cause = self._supervisor.stop_cause(scanned_at, self._p)
        if cause is Cause.STALE_SCAN:
            return self._guard.fault or cause
        unplaced = self._clock.now - self._reckoner.measured_at > ODOMETRY_GAP
        if cause is None and self._p.goals_only and unplaced:
            return Cause.NO_ODOMETRY
        cause = cause or self._no_go.cause or self._contact.cause
        return cause or self._law.gave_up or (Cause.HALTED if self._halt else None)
