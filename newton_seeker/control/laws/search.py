"""`search`: this package's own law for buildings. The paper's theorem does not cover it."""

from __future__ import annotations

import cmath
import dataclasses
import functools
import math

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.judge import Halt
from newton_seeker.control.guard.scan import Beams
from newton_seeker.control.laws.fitted_newton import FittedNewton
from newton_seeker.control.laws.law import Law, Sample
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.search.mapping.occupancy import CELL, HALF_WIDTH, place_of
from newton_seeker.search.mapping.roadmap import SPACING, cells_of
from newton_seeker.search.mission import Mission, Phase
from newton_seeker.search.view import Raster, SearchView
from newton_seeker.settings.parameters import Parameters

_EDGE = HALF_WIDTH - 8.5  # m from its middle, at which the map is begun again around the robot
_LAST_METRE = 1.0  # m; if the Newton law goes farther before it finds a peak, the search resumes
_PATIENCE = 6.0  # times found_time, for which the Newton law may try
_FIRST_LOOK = 1.0  # the same, if it sees no peak that near
_BRIGHT = math.log(10.0)  # of a peak over the dimmest light on the way; a lesser one is dim
_ENDS = {Phase.UNREACHABLE: Cause.UNREACHABLE, Phase.LOOKED_EVERYWHERE: Cause.LOOKED_EVERYWHERE}


@functools.lru_cache(maxsize=4)
def _confirming(p: Parameters, dim: bool) -> Parameters:
    """The Newton law is a second witness to the belief, so it need not watch for as long.

    Among walls a `dim` peak may be a beam through a gap, along which it takes time to creep.
    """
    return dataclasses.replace(p, found_time=(2.0 if dim else 0.5) * p.found_time)


class Search(Law):
    """belief about the source ─► goal ─► route ─► steer, then the Newton law for the last metre.

    The Newton law takes over on a clean signal, such as light. On radio the belief, which holds
    all readings, stays the better guide.
    """

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self._newton = FittedNewton(p)
        self.riccati = self._newton.riccati
        self._mission = Mission()
        self._origin = 0j  # of the mission's frame, in the Reckoner's
        self._turn = 0.0  # from the Reckoner's frame to the mission's; scans correct both
        self._handover: tuple[complex, float] | None = None  # where, and the seconds since
        self._tracked = self._dim = False
        self._commanded_at = 0.0

    @property
    def found(self) -> bool:
        return self._newton.found if self._handover else self._mission.phase is Phase.FOUND

    @property
    def source(self) -> tuple[float, float] | None:
        if self._handover and self._newton.found:
            return self._newton.source
        inference = self._mission.inference
        if inference is None or not (inference.sloped or self.found):
            return None
        return self._outward(inference.belief.estimate)

    @property
    def has_evidence(self) -> bool:
        return self._newton.has_evidence

    def halt(self, p: Parameters) -> Halt:
        return self._newton.halt(p)

    def progress(self, p: Parameters) -> Cause:
        if self._handover:
            cause = self._newton.progress(p)
            return cause if cause is Cause.FOLLOWS_HEADING else Cause.CONFIRMING
        return Cause.EXPLORING if self._mission.phase is Phase.EXPLORING else Cause.APPROACHING

    def restart(self) -> None:
        self._newton.restart()
        self._mission.track.split()

    def lose_source(self, p: Parameters) -> None:
        self._mission.forget_signal()
        self._handover, self._tracked = None, False

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        newton, (place, heading) = self._newton, self._inward(sample.pose)
        self._mission.track.add(sample.t, place, heading, sample.y)
        if p.sensor == "rf":
            self.level = sample.y
            return
        newton.observe(sample, pose, _confirming(p, self._dim and not newton.found))
        self.level, self.hessian = newton.level, newton.hessian
        if self._handover is None:
            return
        where, waited = self._handover
        self._handover = (where, waited + sample.dt)
        if newton.found:
            self._tracked = True
        elif self._tracked:
            self.lose_source(p)
        elif abs(place - where) > _LAST_METRE or self._sees_no_peak(waited, pose, p):
            self._handover = None
            self._mission.reject_peak()

    def observe_scan(self, now: float, beams: Beams, pose: Pose, p: Parameters) -> None:
        robot, heading = self._inward(pose)
        mount = complex(p.lidar_x, p.lidar_y)
        lidar = robot + mount * cmath.rect(1.0, heading)
        shift, turn = self._mission.map.add_scan(now, lidar, heading, beams)
        robot = lidar + shift - mount * cmath.rect(1.0, heading + turn)
        self._turn += turn
        self._origin = complex(pose[0], pose[1]) - robot * cmath.rect(1.0, -self._turn)

    def command(self, now: float, phase: float, pose: Pose, p: Parameters) -> tuple[float, float]:
        dt, self._commanded_at = min(now - self._commanded_at, 0.25), now
        (robot, heading), mission = self._inward(pose), self._mission
        if self._handover:
            return self._newton.command(now, phase, pose, p)
        command = mission.command(dt, robot, heading, p)
        if mission.phase is Phase.ARRIVED:
            self._handover = (robot, 0.0)
            contrast = float(np.ptp(mission.track.stretches["level"]))
            self._dim = p.sensor == "light" and mission.map.scanned and contrast < _BRIGHT
        self.gave_up = _ENDS.get(mission.phase)
        self.goal = None if mission.goal is None else self._outward(mission.goal)
        return command

    def avoid(self, name: str, places: NDArray[np.complex128]) -> None:
        self._mission.map.avoid(name, (places - self._origin) * cmath.rect(1.0, self._turn))

    def corrected(self, pose: Pose) -> Pose:
        place, heading = self._transformed(pose)
        return place.real, place.imag, heading

    def view(self, pose: Pose) -> SearchView | None:
        (robot, heading), mission = self._transformed(pose), self._mission
        if mission.inference is None or mission.box is None:
            return None
        rows, columns = cells = cells_of(mission.box)
        corner = complex(place_of(rows.start - 0.5, columns.start - 0.5))
        counts, belief = mission.map.grid.counts[cells], mission.inference.belief
        occupancy = np.array((0, -1, 100), np.int8)[np.sign(counts) + 1]
        source = self._transformed((*self.source, 0.0))[0] if self.source else None
        route = np.append(robot, mission.follower.route)[
            : 0 if self._handover or self.found else None
        ]
        return SearchView(
            pose=(robot.real, robot.imag, heading),
            occupancy=Raster(occupancy, (corner.real, corner.imag), CELL),
            belief=Raster(belief.chances, (corner.real, corner.imag), SPACING),
            route=np.column_stack((route.real, route.imag)),
            estimate=None if source is None else (source.real, source.imag),
            covariance=belief.covariance,
        )

    def _sees_no_peak(self, waited: float, pose: Pose, p: Parameters) -> bool:
        source = self._newton.source
        far = source is None or math.dist(source, pose[:2]) > _LAST_METRE
        # A base that cannot reverse may spend half a turn on the spot, so it gets a whole one more.
        turning = 0.0 if p.speed_bounds[0] < 0 else math.tau / abs(p.yaw_rate)
        return waited > turning + (_FIRST_LOOK if far else _PATIENCE) * p.found_time

    def _inward(self, pose: Pose) -> tuple[complex, float]:
        """A pose in the mission's frame. One that is off the map begins a new mission."""
        place = complex(pose[0], pose[1])
        if not abs(place - self._origin) < _EDGE:
            self._origin, self._mission = place, Mission()
            self._handover, self._tracked = None, False
        return self._transformed(pose)

    def _transformed(self, pose: Pose) -> tuple[complex, float]:
        place = complex(pose[0], pose[1]) - self._origin
        return place * cmath.rect(1.0, self._turn), pose[2] + self._turn

    def _outward(self, place: complex) -> tuple[float, float]:
        place = place * cmath.rect(1.0, -self._turn) + self._origin
        return place.real, place.imag
