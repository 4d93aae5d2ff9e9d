"""Work out what each beam of a scan says: a return, nothing within reach, or nothing at all."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.guard.own_parts import OwnParts
from newton_seeker.control.guard.scan import (
    SECTORS,
    Fan,
    Flags,
    Floats,
    Scan,
    Sweep,
    angles_of,
    sectors_of,
    widened,
)
from newton_seeker.control.guard.speckle import Speckle
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

NARROW = math.radians(15.0)
"""A gap in the view that is no wider than this, such as a post leaves, is not a blind sector."""

ROUNDING = 1e-4
"""Metres by which a range in 32 bits may differ from the limit that it stands for."""

_LONGEST = 30.0  # m; the reach of a lidar that claims more, or none
_SHORTEST = 3.5  # m; a lidar is believed to reach this far, or as far as it has returned from
_FADING = 6.0  # m; a wall that ends beyond this has run out of reach
_CLOSE = 0.5  # m; a lone return within this is waited for, at the start
_MOST_BEAMS = 4000
_NEAREST = 0.005  # m
_TAIL = math.radians(20.0)  # on each side of straight back; reversing needs it in view
_NOSE = math.cos(math.radians(10.0))
_AMONG = 8  # beams on each side
_EMPTY_ENOUGH = 0.7  # empty beams among those, for each silent one
_SWITCH = 5  # scans in a row that change the verdict on the rear
_DEAD = (1.5 * math.pi, 0.3)  # rad turned with no new sector returning, and the share that has
_EDGE = (1.15, 60)  # times range_min, and the sectors beside such a return that may be too near


class ScanFilter:
    """As in REP 117, −inf is too near, and +inf is nothing in reach.

    Many lidars send 0 or NaN both for nothing in reach and for a lost beam, which lies between
    returns. NaN is also how masks are written, so it says nothing until its sector has had a
    return. A range above range_max is a mask, unless it comes straight ahead, where nobody masks.
    """

    def __init__(self) -> None:
        self.own = OwnParts()
        self.returned: Flags = np.zeros(SECTORS, dtype=bool)  # sectors that are known to work
        self.sees_behind = True
        self.far_sighted = False  # it cannot measure as near as the guard lets things come
        self.has_gap = False  # these four describe the last scan
        self.rear_in_view = True
        self.too_near: Flags | None = None
        self.hidden: Flags | None = None  # beams that work, but may be up against something
        self.cuts_fan = False  # its fan changes from scan to scan, and falls short of a turn
        self.undecided = False  # a thin thing may stand near, but has yet to repeat
        self._fan = Fan(0.0, 1.0, 0)
        self._speckle = Speckle()
        self._last_count = 0
        self._fades = False  # a wall has been seen to run out of reach, into NaN
        self._farthest = _SHORTEST
        self._spoke: Flags = np.zeros(SECTORS, dtype=bool)
        self._beyond_is_empty = False
        self._rear_votes = _SWITCH - 1  # so that the first scan decides
        self._returns_grew_at = 0.0  # heading
        self._dead: Flags | None = None
        self._was_near_limit = False

    @property
    def is_camera(self) -> bool:
        """Whether one wall close by can blind it altogether, as it does a depth camera."""
        share = np.count_nonzero(self._spoke[self._fan.sectors]) * self._fan.step / math.tau
        return self.far_sighted or bool(0 < share < 1.0 / 3.0)

    def read(self, scan: Scan, raw: Floats, pose: Pose, p: Parameters) -> Sweep:
        """`raw` is the scan's ranges as an array."""
        first, step = angles_of(scan, p)
        step = step if abs(step) > 1e-9 else 1e-9
        raw = self._uncut(raw, abs(step))
        shape = (first, step, len(raw))
        if shape != self._fan.shape:
            self._fan = Fan(*shape)
        fan = self._fan
        least = scan.range_min if _NEAREST < scan.range_min < _LONGEST else _NEAREST
        reach = scan.range_max if least < scan.range_max < _LONGEST else _LONGEST
        self.far_sighted = least > p.robot_radius + p.obstacle_margin

        ranges, silent = self._decode(raw, least, reach, scan.range_max)
        silent |= self._remove_own_parts(ranges, pose[2], p)
        if self._dead is not None:
            dead = self._dead[fan.sectors] & ~np.isfinite(ranges)
            ranges[dead] = math.nan
            silent |= dead
        self._find_gaps(silent)
        self.hidden = silent & self._spoke[fan.sectors] if self.has_gap and self.is_camera else None
        limits = (least, min(reach, self._farthest))
        sweep = Sweep(fan, ranges, limits, pose, complex(p.lidar_x, p.lidar_y))
        sweep.too_near = self.too_near
        false = self._speckle.find(sweep)
        self.undecided = not self._speckle.is_ready and bool((ranges[false] < _CLOSE).any())
        if len(false):
            sweep.drop(false)
        return sweep

    def trust(self, sweep: Sweep) -> None:
        """Learn what the lidar covers from the last scan, which was not a dropped one."""
        sectors, heading = sweep.fan.sectors, sweep.pose[2]
        self._spoke[sectors[~np.isnan(sweep.ranges)]] = True
        self._vote_on_rear()
        # A mask may also be written as 0 or +inf. It shows in a room, as the robot turns.
        hit = sectors[sweep.hits]
        if not len(hit) or not self.returned[hit].all():
            self.returned[hit] = True
            self._fill_between_beams(sweep)
            self._returns_grew_at = heading
            if self._dead is not None:
                self._dead &= ~self.returned
        elif abs(heading - self._returns_grew_at) > _DEAD[0]:
            working, self._returns_grew_at = self.returned[sectors], heading
            self._dead = ~self.returned if _DEAD[1] < working.mean() < 1.0 else None

    def _fill_between_beams(self, sweep: Sweep) -> None:
        """Two beams side by side that both return vouch for a sector that lies between them."""
        pairs = sweep.hits[:-1][np.diff(sweep.hits) == 1]
        self.returned[sectors_of(sweep.fan.bearings[pairs] + 0.5 * sweep.fan.shape[1])] = True

    def _uncut(self, raw: Floats, step: float) -> Floats:
        """A driver that cuts its fan to the first and last return has left out NaN."""
        missing = round(math.tau / step) - len(raw)
        short = 0 < missing < _MOST_BEAMS
        self.cuts_fan |= short and 0 < self._last_count != len(raw)
        self._last_count = len(raw)
        return np.append(raw, np.full(missing, math.nan)) if self.cuts_fan and short else raw

    def _empty_nans(self, raw: Floats, valid: Flags, reach: float) -> Flags:
        """Which NaN stand for nothing in reach. Nobody masks the front half."""
        fan, nans = self._fan, np.isnan(raw)
        if not self._fades and nans.any():
            far = valid & (raw > min(0.9 * reach, _FADING))
            self._fades = bool(far.any() and (widened(far, 3) & ~widened(~nans, 2)).any())
        working = self.returned[fan.sectors]
        if self._fades:
            working |= fan.directions.real > 0
        return nans & working

    def _decode(
        self, raw: Floats, least: float, reach: float, range_max: float
    ) -> tuple[Floats, Flags]:
        """The ranges, and which beams are silent by more than chance."""
        fan = self._fan
        beyond = raw > (range_max + ROUNDING if range_max > least else _LONGEST)
        far = raw > reach - ROUNDING
        valid = (raw > least - ROUNDING) & ~far
        empty = (raw == 0) | (raw == math.inf) | (far & ~beyond)
        too_near = raw == -math.inf
        if self.far_sighted:
            too_near |= (raw > 0) & (raw < least + ROUNDING)
        else:
            empty |= self._empty_nans(raw, valid, reach)
        self._farthest = raw.max(initial=self._farthest, where=valid)
        silent = ~(valid | empty | too_near)
        if silent.any():
            nose = fan.directions.real > _NOSE
            self._beyond_is_empty |= bool(
                2 * np.count_nonzero(beyond & silent & nose) >= np.count_nonzero(nose) > 0
            )
            if silent.all():  # some other code for nothing in reach
                empty = ~np.isnan(raw)
            elif self._beyond_is_empty:
                empty |= beyond
            silent &= ~empty
            # Lost beams also fall among silent ones, and must not open a way through them.
            lost = empty & (_among(empty) < _EMPTY_ENOUGH * _among(silent))
            empty &= ~lost
            silent |= lost
        if self.far_sighted:
            doubtful = empty & self._beside_the_limit(raw, valid, least)
            empty &= ~doubtful
            silent |= doubtful

        ranges = np.where(valid, raw, math.nan)
        if empty.any():
            ranges[empty & ~widened(valid | too_near, 2)] = math.inf
        self.too_near = too_near if too_near.any() else None
        ranges[too_near] = least
        return ranges, silent

    def _beside_the_limit(self, raw: Floats, valid: Flags, least: float) -> Flags:
        """Where a wall that runs in under range_min goes on, though the beams come back empty."""
        if not valid.any():
            return np.full(len(raw), self._was_near_limit)
        marks = np.zeros(SECTORS, dtype=bool)
        marks[self._fan.sectors[valid & (raw < _EDGE[0] * least)]] = True
        self._was_near_limit = bool(marks.any())
        beside: Flags = widened(marks, _EDGE[1] * self._was_near_limit)[self._fan.sectors]
        return beside

    def _remove_own_parts(self, ranges: Floats, heading: float, p: Parameters) -> Flags | bool:
        fan, limit = self._fan, p.robot_radius + p.obstacle_margin
        mount = complex(p.lidar_x, p.lidar_y)
        near = ranges < limit + abs(mount)
        if near.any():
            near[near] = np.abs(mount + ranges[near] * fan.directions[near]) < limit
        if self.too_near is not None:
            near |= self.too_near
        own = self.own.find(fan, ranges, near, heading)
        if own is None:
            return False
        ranges[own] = math.nan
        if self.too_near is not None:
            self.too_near &= ~own
            self.too_near = self.too_near if self.too_near.any() else None
        return own

    def _find_gaps(self, silent: Flags) -> None:
        fan = self._fan
        self.has_gap, self.rear_in_view = False, True
        if math.tau - (len(silent) - np.count_nonzero(silent)) * fan.step <= NARROW:
            return
        from_tail = np.sort((fan.bearings[~silent] - math.pi) % math.tau)
        if not len(from_tail):
            self.has_gap, self.rear_in_view = True, False
            return
        starts = np.append(from_tail[-1] - math.tau, from_tail)
        ends = np.append(from_tail, from_tail[0] + math.tau)
        wide = ends - starts > NARROW + fan.step
        self.has_gap = bool(wide.any())
        self.rear_in_view = not (wide & ((starts < _TAIL) | (ends > math.tau - _TAIL))).any()

    def _vote_on_rear(self) -> None:
        self._rear_votes = 0 if self.rear_in_view == self.sees_behind else self._rear_votes + 1
        if self._rear_votes >= _SWITCH:
            self.sees_behind, self._rear_votes = self.rear_in_view, 0


def _among(flags: Flags) -> Floats:
    """How many of the beams round each one are flagged."""
    counts: Floats = np.convolve(flags, np.ones(2 * _AMONG + 1))[_AMONG:-_AMONG]
    return counts
