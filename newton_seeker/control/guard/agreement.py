"""Do the scans agree with the motion? If not, the mount is wrong, or the robot slips or pivots."""

from __future__ import annotations

import cmath
import math

from newton_seeker.control.guard.legs import SHORTEST, Leg
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_WRONG, _RIGHT = 2, -3  # legs against a mount, less those for it, that settle the matter
_ALIKE = 0.3  # share by which two accounts of one move may differ
_TURNED = 0.15  # rad; a lesser turn has no clear sense
_LEAP = 0.1  # m beyond the commands; a lidar that tilts sees the floor, and seems to leap
_TRIAL = 0.12  # m for which it drives as if the lidar might face any way, and more in doubt
_GRIP = 0.8  # share of the wheels' way; a robot that makes less is slipping
_OUT_OF_STEP = (0.35, 0.1)  # shares of legs that disagree, at which that begins and ends
_BLEND = 0.2  # weight of the latest leg in those shares


class Agreement:
    """A mount that has proved right is not doubted again, so no push or slide is blamed on it."""

    def __init__(self) -> None:
        self.fault: Cause | None = None  # why the robot must not drive by this lidar
        self.lidar_yaw = 0.0  # what the last leg against the mount makes it
        self.swerved = False  # in the last leg, the robot turned as no command told it to
        self._against_yaw = self._against_sense = 0
        self._driven = 0.0
        self._grip, self._misfit, self._out_of_step = 1.0, 0.0, False

    @property
    def on_trial(self) -> bool:
        """Whether the robot has only just set off, or the mount is in doubt."""
        return self._driven < _TRIAL * (1 + 2 * max(self._against_yaw, 0))

    @property
    def warning(self) -> Cause | None:
        """What is wrong, though the robot may drive on."""
        if self._grip < _GRIP:
            return Cause.SLIPPING
        return Cause.SCAN_OUT_OF_STEP if self._out_of_step else None

    def judge(self, leg: Leg, p: Parameters) -> bool:
        """Take in a leg. Return whether it speaks against the mount, and so says nothing else."""
        self._driven += abs(leg.told.shift)
        if leg.seen is None:
            self.swerved = False
            return False
        ratio = leg.seen_over(leg.told.shift)
        farther = abs(leg.seen.visible(leg.seen.shift)) > (1.0 + _ALIKE) * leg.most + SHORTEST
        astray = farther or (ratio is not None and ratio.real < -_ALIKE)
        self.swerved = not (astray or self._out_of_step) and self._is_swerve(leg)
        if self.swerved:
            return False
        by_wheels = leg.seen_over(leg.wheels.shift) if leg.wheels else None
        explained = by_wheels is not None and abs(by_wheels - 1.0) < _ALIKE
        astray &= not explained
        if leg.steady and leg.seen.turn is not None:
            astray |= abs(leg.seen.turn - leg.told.turn) > _TURNED + _ALIKE * abs(leg.told.turn)
        if leg.steady or astray:  # a turn that speeds up or slows down warps a scan
            self._misfit += _BLEND * ((astray or not leg.seen.fits) - self._misfit)
            self._out_of_step = self._misfit > _OUT_OF_STEP[self._out_of_step]
        if self._is_mirrored(leg) or self._is_turned(leg, by_wheels if explained else ratio, p):
            return True
        made = by_wheels if leg.wheels else ratio
        if made is not None and made.real > _ALIKE and leg.steady:
            self._grip += _BLEND * (min(made.real, 1.1) - self._grip)
        return False

    def is_shaken(self, leg: Leg, touching: bool) -> bool:
        """Whether scans that used to agree show no possible move, as when the robot rides up.

        Scans that match nothing are common in clutter, so they count only if it was `touching`.
        """
        if self._against_yaw > _RIGHT or leg.seen is None:
            return False
        most = max(leg.most, abs(leg.wheels.shift) if leg.wheels else 0.0)
        leaps = abs(leg.seen.visible(leg.seen.shift)) > (1.0 + _ALIKE) * most + _LEAP
        return (leaps or not leg.seen.fits) if touching else (leaps and len(leg.seen.axes) == 2)

    def _is_swerve(self, leg: Leg) -> bool:
        """No mount makes a turn look larger, though a mirrored lidar shows it the other way."""
        turn = leg.seen and leg.seen.turn
        if not turn or abs(leg.told.shift) < SHORTEST:
            return False
        may_be_mirrored = self._against_sense >= 0 and not self.swerved
        asked = max(abs(each) * (each * turn > 0 or may_be_mirrored) for each in leg.turns)
        return abs(turn) > (1.0 + _ALIKE) * asked + _TURNED

    def _is_mirrored(self, leg: Leg) -> bool:
        turn = leg.seen and leg.seen.turn
        if self._against_sense <= _RIGHT or not turn or abs(leg.told.turn) < _TURNED:
            return False
        sense = turn / leg.told.turn
        wrong = sense < _ALIKE - 1.0
        self._against_sense += wrong - (sense > 1.0 - _ALIKE)
        if self._against_sense >= _WRONG:
            self.fault = Cause.MIRRORED_LIDAR
        return wrong

    def _is_turned(self, leg: Leg, ratio: complex | None, p: Parameters) -> bool:
        """A lidar that sits elsewhere than was said adds a sideways shift to each turn."""
        if self._against_yaw <= _RIGHT or ratio is None or leg.seen is None:
            return False
        all_round, straight = len(leg.seen.axes) == 2, abs(leg.told.turn) < abs(leg.told.shift)
        wrong = ratio.real < 0.5 or (straight and abs(cmath.phase(ratio)) > _ALIKE)
        wrong &= abs(ratio) > 1.0 - _ALIKE
        right = all_round and ratio.real > 0.5 and abs(cmath.phase(ratio)) < _ALIKE
        right &= self._misfit < _OUT_OF_STEP[1]  # old scans agree now and then, by chance
        self._against_yaw += wrong - right
        if wrong:
            self.lidar_yaw = math.remainder(p.lidar_yaw - cmath.phase(ratio), math.tau)
        if self._against_yaw >= _WRONG:
            self.fault = Cause.TURNED_LIDAR
        return wrong
