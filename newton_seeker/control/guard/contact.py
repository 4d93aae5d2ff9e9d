"""Notice that the robot is held by something that it has not seen, and get it free."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from newton_seeker.control.guard.agreement import Agreement
from newton_seeker.control.guard.escape import Escape
from newton_seeker.control.guard.legs import SHORTEST, Leg, Legs, in_frame
from newton_seeker.control.guard.no_go import NoGo
from newton_seeker.control.guard.scan import Sweep
from newton_seeker.control.motion import Reckoner
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_HELD = 0.35  # share of a commanded move; a robot that makes less of it is held
_THROWN = -1.5  # the same, down to which it may have backed off by itself
_FOLLOWS = 0.3  # share by which sound odometry may differ from the commands
_SAME_PLACE = 0.3  # m within which a second held leg bears the first out
_TURNED = 0.2  # rad; a lesser turn cannot be told from none
_HELPLESS = 3.0  # s for which it may be shaken, or fail to turn
_NO_SCANS = 1.0  # s
_UNCHANGED = 1e-6  # m and rad


class _Suspicion(NamedTuple):
    direction: complex  # in which the robot was held
    offset: complex  # of the robot, from where that was


class Contact:
    """The scans are the witness of how the robot moved, or the wheels where scans cannot tell.

    Wheels that stall and wheels that spin both show as a move that was commanded and not made.
    One wheel that is caught shows as a turn that was made and not commanded.
    """

    def __init__(self, reckoner: Reckoner, no_go: NoGo) -> None:
        self._reckoner, self._no_go = reckoner, no_go
        self.legs, self.agreement, self.escape = Legs(), Agreement(), Escape()
        self.count = 0  # contacts that it believes in
        self.sees_walls = False  # the scans fix the robot's place
        self.wheels_rest = False  # the last measured speeds were zero
        self._wheels_sound: bool | None = None  # None until they have shown it either way
        self._suspicion: _Suspicion | None = None
        self._was_held = False  # in the last leg, so that this one began in contact
        self._unturned_for = self._shaken_for = 0.0
        self._scanned_at = -math.inf

    @property
    def cause(self) -> Cause | None:
        """Why the robot must stop for good."""
        return self.agreement.fault or (Cause.STUCK if self.escape.stuck else None)

    def is_unsteady(self, now: float) -> bool:
        """Whether it may be rocking on what it has hit, so that its pose is unknown."""
        lost = self.escape.is_trying and self.agreement.warning is Cause.SCAN_OUT_OF_STEP
        return lost or self._shaken_for > 0 or self.escape.is_recent(now)

    def touch(self, now: float, place: complex, direction: float, p: Parameters) -> None:
        """The robot, when at `place`, has met something in this direction."""
        self._suspicion = None
        if self.escape.begin(now, place, direction, self._reckoner.pose, p):
            self.count += 1
            self._no_go.mark(place, direction, p)
            self._reckoner.following.reset()

    def tick(self, now: float, p: Parameters) -> None:
        """Call this with each command. While no scans come, the wheels are judged alone."""
        self.legs.note_commands(now, self._reckoner.told)
        if now - self._scanned_at > _NO_SCANS:
            self.check(now, None, p)

    def check(self, now: float, sweep: Sweep | None, p: Parameters) -> None:
        """Judge the leg that ends now, if one does, and take any slip off the reckoned pose."""
        self._scanned_at = now if sweep else self._scanned_at
        leg = self.legs.end(now, sweep, self._reckoner.pose, p.robot_radius + p.obstacle_margin)
        if leg is None:
            return
        self.sees_walls = bool(leg.seen and len(leg.seen.axes) == 2)
        if self.agreement.judge(leg, p):
            return
        if self.agreement.is_shaken(leg, self._was_held or self.is_unsteady(now)):
            self._judge_shaking(now, leg, p)
            return
        self._shaken_for = max(self._shaken_for - leg.seconds, 0.0)
        self._judge_wheels(leg)
        self._judge_turn(leg)
        by_scans = leg.seen_over(leg.told.shift)
        made = self._made(leg, by_scans, p)
        held = self.agreement.swerved or (made is not None and _THROWN < made < _HELD)
        told = in_frame(leg.told.shift, leg, self._reckoner.pose)
        touching = held or self._was_held
        if touching or (by_scans is not None and self.agreement.warning is Cause.SLIPPING):
            told *= cmath.rect(1.0, self._take_off_slip(leg, touching))
        self._was_held = held
        if made is not None and not held:
            self.escape.note_free(abs(made * told))
        self._follow(now, told, 1.0 if made is None else made, held, p)
        if self.escape.begun_at == now and by_scans is None and _is_unchanged(leg):
            self.escape.in_doubt = True

    def command(self, now: float, p: Parameters) -> tuple[float, float] | None:
        """The speed and yaw rate that replace the law's while the robot frees itself."""
        command = self.escape.command(now, p)
        if command is None and self.escape.in_doubt:  # the wheels showed neither of its moves
            if self.wheels_rest:
                self.escape.stuck = True
            else:
                self._distrust_wheels()
        return command

    def _take_off_slip(self, leg: Leg, touching: bool) -> float:
        """Go by the scans: in place, and in heading too if it is `touching`. Return that turn."""
        if leg.seen is None:
            return 0.0
        error = leg.seen.visible(leg.seen.shift - leg.reckoned.shift)
        turn = leg.seen.turn - leg.reckoned.turn if touching and leg.seen.turn is not None else 0.0
        self._reckoner.shift(in_frame(error, leg, self._reckoner.pose), turn)
        self.legs.begin_at(self._reckoner.pose)
        return turn

    def _made(self, leg: Leg, by_scans: complex | None, p: Parameters) -> float | None:
        """The share of the commanded shift that the robot made, if anything can tell."""
        by_wheels = None
        trusted = p.uses_odometry if self._wheels_sound is None else self._wheels_sound
        if trusted and leg.wheels and abs(leg.told.shift) >= SHORTEST and not self.escape.in_doubt:
            by_wheels = (leg.wheels.shift / leg.told.shift).real
        if by_scans is None:
            return by_wheels if self._wheels_sound or abs(by_wheels or 0.0) < _HELD else None
        # Scans that run backward against the wheels show someone walking away down a corridor.
        return by_wheels if by_wheels is not None and by_scans.real < -_HELD else by_scans.real

    def _follow(self, now: float, told: complex, made: float, held: bool, p: Parameters) -> None:
        """One held leg is a suspicion. Another, before the robot has got past, is a contact."""
        earlier, self._suspicion = self._suspicion, None
        if earlier:
            offset = earlier.offset + made * told
            passed = not held and (offset / earlier.direction).real > 1.5 * SHORTEST
            if abs(offset) < _SAME_PLACE and not passed:
                self._suspicion = earlier = _Suspicion(earlier.direction, offset)
        if not held:
            return
        direction = told / abs(told)
        if earlier and self._suspicion and (direction / earlier.direction).real > 0:
            behind = min((earlier.offset / direction).real, 0.0) * direction
            self.touch(now, complex(*self._reckoner.pose[:2]) - behind, cmath.phase(direction), p)
        else:
            self._suspicion = _Suspicion(direction, min(made, 0.0) * told)

    def _judge_shaking(self, now: float, leg: Leg, p: Parameters) -> None:
        """The robot counts as held, but these scans cannot say where it is."""
        self._shaken_for += leg.seconds
        self.escape.stuck |= self._shaken_for > _HELPLESS
        if abs(leg.told.shift) >= SHORTEST and not self.escape.is_recent(now):
            self._follow(now, in_frame(leg.told.shift, leg, self._reckoner.pose), 0.0, True, p)

    def _judge_wheels(self, leg: Leg) -> None:
        """Odometry that stands still while the scans move has frozen."""
        seen, wheels, told = leg.seen, leg.wheels, leg.told
        if wheels is None:
            return
        if not _is_unchanged(leg):
            self.escape.in_doubt = False
            drove = abs(wheels.shift - told.shift) < _FOLLOWS * abs(told.shift)
            turned = abs(wheels.turn - told.turn) < _FOLLOWS * abs(told.turn)
            if drove or (turned and not self._wheels_sound and abs(wheels.shift) < SHORTEST):
                self._wheels_sound = True
        elif seen and (abs(seen.visible(seen.shift)) > SHORTEST or abs(seen.turn or 0) > _TURNED):
            self._distrust_wheels()
            self._reckoner.note_motion()

    def _distrust_wheels(self) -> None:
        self._wheels_sound = False
        if self.escape.in_doubt:
            self.escape.retract()
            self._no_go.unmark()
            self.count -= 1

    def _judge_turn(self, leg: Leg) -> None:
        """A robot that has tipped over, or is wedged, cannot even turn."""
        turn = leg.seen and leg.seen.turn
        if turn is not None and abs(leg.told.turn) > _TURNED:
            still = abs(turn) < 0.5 * _HELD * abs(leg.told.turn)
            self._unturned_for = self._unturned_for + leg.seconds if still else 0.0
            self.escape.stuck |= self._unturned_for > _HELPLESS


def _is_unchanged(leg: Leg) -> bool:
    return (
        leg.wheels is not None and math.hypot(abs(leg.wheels.shift), leg.wheels.turn) < _UNCHANGED
    )
