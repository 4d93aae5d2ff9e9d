"""Cut the speed so that the base can stop short of obstacles and unseen floor. It plans nothing."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from newton_seeker.control.guard.clearance import Clearance
from newton_seeker.control.guard.scan import Beams, Floats, Points, Scan, Sweep, stamp_of, widened
from newton_seeker.control.guard.scan_filter import ROUNDING, ScanFilter
from newton_seeker.control.guard.scan_health import Scenery, Stamps, overlooks
from newton_seeker.control.guard.surroundings import HIDDEN, Obstacles, SeenFloor
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

LEAST_GAP = 0.02
"""Metres that are left of obstacle_margin in a narrow passage."""

_BRAKING = 0.5  # m/s², or the base's own limit if that is lower
_LATENCY = 0.25  # s; a lidar's sweep, and the way of its message and of the command
_CREEP = 0.005  # m; less room than this is none
_STANDOFF = 0.05  # m beyond range_min
_MEMORY = 2.5  # m within which returns are remembered
_BLANK_BELIEVED = 1.0  # s of scans with no return, after which the floor is taken to be open
_BLANK_AT_FIRST = 2.0  # the same before any other scan, for a lidar that sees all round
_BLANK_TOLERATED = 3.0  # s of them that are passed over as dropped, if things were in view
_COVERED = 0.9  # share of the beams at range_min that no room could cause
_SLIVER = (6.0, 0.1)  # m beyond which, and share of the beams in which, a wall fades from view
_HALL = 25.0  # m for which it drives on after that
_TRIAL_SPEED = 0.05  # m/s
_TRIAL_WAY = 0.1  # m in which a wrong mount shows
_PROMPT = 0.15  # s; a scan that is later than this says nothing of the present motion
_LONG_REACH = 5.0  # m; few rooms have no wall this near, even in a part of the circle


class Guard:
    """Knows free, occupied and unseen floor round the robot, in the Reckoner's frame."""

    def __init__(self) -> None:
        self.scanned_at: float | None = None  # the last usable scan; None if none came at all
        self.fault: Cause | None = None  # why the last scan was not usable
        self.taken_from: Pose = (0.0, 0.0, 0.0)  # where the last scan was taken
        self.witness: Sweep | None = None  # that scan, if it can show how the robot moves
        self.unsure = False  # the last `top_speed` was set by something that a turn may clear up
        self.unseen = False  # or, more exactly, by unseen floor
        self._filter = ScanFilter()
        self._scenery, self._obstacles = Scenery(), Obstacles()
        self._near: Clearance | None = None
        self._too_near: Points = np.empty(0, dtype=complex)
        self._last: Sweep | None = None  # the last sweep that was believed
        self._partial = False  # the last scan alone does not show the floor all round
        self._waiting = False  # it may only turn, until the scans can be believed
        self._faded = False  # the last scan had only a few far returns
        self._blank_for = 0.0
        self._blank_since: float | None = None
        self._vanished = False  # they went blank with things in plain view
        self._mute_since: float | None = None
        self.reset()

    def reset(self) -> None:
        """The robot may have been carried, or the lidar mended: judge both afresh."""
        self._stamps, self._floor = Stamps(), SeenFloor()
        self._scenery.reset()
        self._entered = False  # whether the last sweep is in the floor
        if self._blank_for > _BLANK_TOLERATED:
            self._obstacles, self._vanished = Obstacles(), False

    def forget(self) -> None:
        """The robot is elsewhere, or its lidar sits otherwise: nothing that was seen holds."""
        self._filter, self._scenery, self._obstacles = ScanFilter(), Scenery(), Obstacles()
        self._near = self._last = None
        self.reset()

    @property
    def sees_behind(self) -> bool:
        """Whether the lidar covers the rear, so that the robot may reverse."""
        return self._filter.sees_behind

    @property
    def passage(self) -> complex:
        """The direction of a passage that is too narrow for obstacle_margin; zero outside one."""
        return self._near.passage if self._near else 0j

    @property
    def warning(self) -> Cause | None:
        """What is suspect about scans that are still used."""
        if self._filter.own.obstructed:
            return Cause.OBSTRUCTED
        sees_much = self._last and (not self._filter.has_gap or self._last.reach > _LONG_REACH)
        if sees_much and self._blank_for > _BLANK_TOLERATED:
            return Cause.EMPTY_SCAN
        return None

    def heard_at(self, now: float, pose: Pose) -> float | None:
        """`scanned_at`, or `now` while silence means that nothing is in reach.

        An LDS-02 sends no scan without a return. Its last ones then show a sliver of far wall.
        """
        if self._faded and self.fault is None and math.dist(pose[:2], self.taken_from[:2]) < _HALL:
            return now
        return self.scanned_at

    def see(
        self,
        now: float,
        scan: Scan,
        pose: Pose,
        p: Parameters,
        pose_at: Callable[[float], Pose] | None = None,
    ) -> Beams | None:
        """Take in a scan, and return its beams; or None if it is of no use, and counts as missing.

        `pose_at` gives the pose at a recent time, for a scan whose stamp shows that it is late.
        """
        if self.scanned_at is None:
            self.scanned_at = -math.inf
        raw = np.asarray(scan.ranges, dtype=float)
        lag = self._stamps.lag(now, stamp_of(scan))
        self.fault = Cause.LATE_SCAN if lag > p.scan_timeout else _fault_in(scan)
        beams = self.witness = None
        if self.fault is None:
            taken_from = pose_at(now - lag) if pose_at and lag > 0.01 else pose
            sweep = self._filter.read(scan, raw, taken_from, p)
            beams = self._take(now, raw, sweep, p)
            fresh = beams is not None and lag < _PROMPT and not self._scenery.repeats
            if fresh and len(sweep.hits):
                self.witness = sweep
            few = self._filter.cuts_fan and 0 < len(sweep.hits) < _SLIVER[1] * len(sweep.ranges)
            self._faded = few and bool(sweep.ranges[sweep.hits].min() > _SLIVER[0])
        if beams is None:
            self._partial = True
        else:
            self.scanned_at = now
        if self._partial and self._last is not None and not self._entered:
            self._floor.enter(self._last, p.robot_radius, None)
            self._entered = True
        self._select(pose, p)
        return beams

    def top_speed(self, sign: float, pose: Pose, p: Parameters) -> float:
        """The greatest safe speed forward (`sign` 1) or backward (−1), as a magnitude."""
        self.unsure = sign < 0 and not self._filter.rear_in_view
        self.unseen = self.unsure or self._waiting
        if self._near is None or self.unseen:
            return 0.0
        room, self.unsure = self._near.room(pose, sign, p.robot_radius)
        if self._partial and room >= _CREEP:
            seen = self._floor.room(pose, sign, p.robot_radius, _stopping_distance(p))
            if seen < room:
                room, self.unsure, self.unseen = seen, True, True
        return speed_within(room, p)

    def trial_speed(self, p: Parameters) -> float:
        """The greatest speed that is safe whichever way the lidar faces, or else a crawl."""
        nearest = self._near.nearest if self._near else math.inf
        room = nearest - p.robot_radius - p.obstacle_margin - _TRIAL_WAY
        return max(speed_within(room, p), _TRIAL_SPEED)

    def _take(self, now: float, raw: Floats, sweep: Sweep, p: Parameters) -> Beams | None:
        before, self.taken_from = self.taken_from, sweep.pose
        motion = math.dist(before[:2], sweep.pose[:2]), abs(sweep.pose[2] - before[2])
        self._floor.drift(*motion)
        self._obstacles.drift(before, sweep.pose)
        lidar = self._filter
        if lidar.own.learnt is not None:
            self._obstacles.forget(widened(lidar.own.learnt, 2))
            self._scenery.forget()
            self._too_near = self._too_near[:0]
        believed = self._judge(now, raw, sweep, p)
        if self.fault:
            return None
        self._partial = lidar.has_gap or (not believed and self._last is not None)
        if not believed:
            return Beams(sweep.fan.bearings, np.full(len(sweep.ranges), math.nan), sweep.reach)

        if self._mute_since is None:
            lidar.trust(sweep)
        if len(sweep.hits) or self._blank_for > _BLANK_TOLERATED:  # in a hall, too, they age
            self._obstacles.update(sweep, lidar.returned, motion, max(_MEMORY, look_ahead(p)))
        self._last, self._entered = sweep, self._partial
        if self._partial:
            # A robot that steers may go on past what blinds its camera, if it knows what that is.
            known = p.explores and (np.abs(self._obstacles.points - sweep.origin) < HIDDEN).any()
            self._floor.enter(sweep, p.robot_radius, None if known else lidar.hidden)
        self._too_near = self._too_near[:0]
        if lidar.too_near is not None:  # it may be anywhere within range_min
            distance = min(sweep.range_min, p.robot_radius)
            directions = sweep.fan.directions[lidar.too_near]
            self._too_near = sweep.origin + sweep.facing * distance * directions

        ranges = sweep.ranges.copy()
        under = np.abs(sweep.points - complex(*sweep.pose[:2])) < p.robot_radius
        ranges[sweep.hits[under]] = math.nan  # most likely a part that is not yet learnt
        return Beams(sweep.fan.bearings, ranges, sweep.reach)

    def _judge(self, now: float, raw: Floats, sweep: Sweep, p: Parameters) -> bool:
        """Whether to believe a sweep. If it cannot even be passed over, `fault` says why."""
        lidar, self._waiting = self._filter, self._filter.undecided
        if np.isnan(sweep.ranges).all():
            # A camera that faces a wall says nothing, and only turning away can end that.
            self._mute_since = now if self._mute_since is None else self._mute_since
            if not lidar.is_camera or (now - self._mute_since) * abs(p.yaw_rate) > math.tau:
                self.fault = Cause.STALE_SCAN
            return True
        self._mute_since = None
        if len(sweep.hits):
            self._blank_since, self._blank_for = None, 0.0
            at_limit = np.count_nonzero(sweep.ranges < sweep.range_min + ROUNDING)
            covered = at_limit > _COVERED * np.count_nonzero(~np.isnan(sweep.ranges))
            if covered and lidar.too_near is None:
                self.fault = Cause.COVERED_LIDAR
            elif self._scenery.is_frozen(raw, sweep, p.robot_radius):
                self.fault = Cause.FROZEN_SCAN
            else:
                self._scenery.note(now, sweep)
            return True
        if self._blank_since is None:
            self._blank_since, self._vanished = now, self._scenery.misses(sweep)
        if lidar.has_gap and not self._vanished and overlooks(sweep, self._obstacles.points):
            self._blank_since, self._vanished = now, True  # it failed while it was facing nothing
        self._blank_for = now - self._blank_since
        # A part of the circle may be blank in truth, until the robot has turned.
        turn = math.tau / abs(p.yaw_rate) if lidar.has_gap else 0.0
        self._waiting = self._vanished and self._blank_for > _BLANK_TOLERATED
        if self._vanished and self._blank_for > _BLANK_TOLERATED + turn:
            self.fault = Cause.BLANK_SCAN
        if self._last is None and not np.isnan(sweep.ranges).any() and not lidar.has_gap:
            self._waiting = self._blank_for <= _BLANK_AT_FIRST
            return not self._waiting
        return not self._vanished and self._blank_for > _BLANK_BELIEVED

    def _select(self, pose: Pose, p: Parameters) -> None:
        """Pick out the points that can matter before the next scan."""
        obstacles, centre = self._obstacles, complex(*pose[:2])
        points, errors, fresh = obstacles.points, obstacles.errors, obstacles.fresh
        if len(self._too_near):
            points = np.append(points, self._too_near)
            errors = np.append(errors, np.zeros(len(self._too_near)))
            fresh = np.append(fresh, np.zeros(len(self._too_near), dtype=bool))
        radius, least = p.robot_radius + p.obstacle_margin, p.robot_radius + LEAST_GAP
        if self._filter.far_sighted and self._last is not None and not p.explores:
            # A robot that never stops turning soon loses track of what it cannot measure.
            radius, least = self._last.range_min + p.lidar_x + _STANDOFF, radius
            radius = max(radius, least)
        near = np.abs(points - centre) - errors < look_ahead(p) + radius
        self._near = Clearance(
            points[near], errors[near], fresh[near], centre, (min(least, radius), radius)
        )


def _fault_in(scan: Scan) -> Cause | None:
    usable = len(scan.ranges) and abs(scan.angle_min) + abs(scan.angle_increment) < 1e3
    return None if usable else Cause.STALE_SCAN


def _braking(p: Parameters) -> float:
    return min(_BRAKING, p.max_acceleration)


def _reaction(p: Parameters) -> float:
    return _LATENCY + p.base_lag + 1.0 / p.control_rate


def _top(p: Parameters) -> float:
    return p.speed_bounds_at(0.0)[1]


def _stopping_distance(p: Parameters) -> float:
    top = _top(p)
    return top * _reaction(p) + top * top / (2.0 * _braking(p))


def speed_within(room: float, p: Parameters) -> float:
    """The speed v from which the base can stop in time: v·reaction + v²/(2·braking) = room."""
    if room < _CREEP:
        return 0.0
    lost = _braking(p) * _reaction(p)
    return math.sqrt(lost * lost + 2.0 * _braking(p) * room) - lost


def look_ahead(p: Parameters) -> float:
    """Metres within which an obstacle can matter before the next scan."""
    return _stopping_distance(p) + _top(p) * p.scan_timeout
