"""`search`: this package's own law for buildings. The paper's theorem does not cover it."""

from __future__ import annotations

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.judge import Halt
from newton_seeker.control.guard.scan import Beams
from newton_seeker.control.laws.fitted_newton import FittedNewton
from newton_seeker.control.laws.law import Law, Sample
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.search import lamps
from newton_seeker.search.mapping.occupancy import HALF_WIDTH
from newton_seeker.search.mission import FOUND, Mission, Phase
from newton_seeker.search.picture import view_of
from newton_seeker.search.view import SearchView
from newton_seeker.settings.parameters import Parameters

_EDGE = HALF_WIDTH - 8.5  # m from its middle, at which the map is begun again around the robot
_CAUSES = {
    Phase.EXPLORING: Cause.EXPLORING,
    Phase.APPROACHING: Cause.APPROACHING,
    Phase.CONFIRMING: Cause.CONFIRMING,
    Phase.ARRIVING: Cause.APPROACHING,
    Phase.FOUND: Cause.TRACKING,
    Phase.RETURNING: Cause.RETURNING,
    Phase.HOME: Cause.HOME,
    Phase.WAITING: Cause.WAITING_FOR_WAY,
    Phase.RETREATING: Cause.TO_BEST_PLACE,
    Phase.UNREACHABLE: Cause.UNREACHABLE,
    Phase.LOOKED_EVERYWHERE: Cause.LOOKED_EVERYWHERE,
}


class Search(Law):
    """Ties a Mission, which has a frame of its own, to the Seeker.

    Once a lamp over free floor is found, the Newton law tracks it.
    """

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self._newton = FittedNewton(p)
        self.riccati = self._newton.riccati
        self._mission = Mission()
        self._origin = 0j  # of the mission's frame, in the Reckoner's
        self._turn = 0.0  # from the Reckoner's frame to the mission's; scans correct both
        self._in_lux = p.sensor == "light"  # the mission takes those as they are, zero included
        self._tracking = False
        self._commanded_at = 0.0

    @property
    def found(self) -> bool:
        return self._mission.phase in FOUND

    @property
    def source(self) -> tuple[float, float] | None:
        if self._tracking and self._newton.found and self._newton.source:
            return self._newton.source
        estimate = self._mission.estimate
        return self._outward(estimate[0]) if estimate else None

    @property
    def source_radius(self) -> float | None:
        estimate = self._mission.estimate
        return estimate[1] if estimate else None

    @property
    def peaks(self) -> list[tuple[float, float, float]]:
        level = math.log if self._in_lux else float
        peaks = (peak for peak in self._mission.peaks if peak.is_source)
        return [(*self._outward(peak.source), level(peak.level)) for peak in peaks]

    @property
    def has_evidence(self) -> bool:
        return self._newton.has_evidence

    def halt(self, p: Parameters) -> Halt:
        return self._newton.halt(p)

    def progress(self, p: Parameters) -> Cause:
        phase = self._mission.phase
        if phase is Phase.CONFIRMING and self._newton.progress(p) is Cause.FOLLOWS_HEADING:
            return Cause.FOLLOWS_HEADING
        return Cause.COVERING if phase is Phase.EXPLORING and self.peaks else _CAUSES[phase]

    def restart(self) -> None:
        self._newton.restart()

    def observe_step(self) -> None:
        self._newton.observe_step()

    def lose_source(self, p: Parameters) -> None:
        self._mission.forget_signal()
        self._tracking = False

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        if p.sensor == "rf":
            self.level, samples = sample.y, [sample]
        else:
            self._newton.observe(sample, pose, p)
            self.level, self.hessian = self._newton.level, self._newton.hessian
            samples = self._newton.unshaded
        for each in samples:
            place, heading = self._inward(each.pose)
            signal = math.exp(each.y) if self._in_lux else each.y
            self._mission.track.add(each.t, place, heading, signal)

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
        command = mission.command(dt, robot, heading, p)
        self.at_source = cause = _CAUSES[mission.phase]
        self.gave_up = cause if cause.value.state == "stopped" else None
        self.goal = None if mission.goal is None else self._outward(mission.goal)
        self._tracking = False
        if mission.phase is Phase.FOUND and mission.tactics is lamps and not p.goals_only:
            self._tracking = mission.is_below_source
            if not self._tracking:
                self.at_source = Cause.BESIDE
        return self._newton.command(now, phase, pose, p) if self._tracking else command

    def avoid(self, name: str, places: NDArray[np.complex128]) -> None:
        self._mission.map.avoid(name, (places - self._origin) * cmath.rect(1.0, self._turn))

    def corrected(self, pose: Pose) -> Pose:
        place = (complex(pose[0], pose[1]) - self._origin) * cmath.rect(1.0, self._turn)
        return place.real, place.imag, pose[2] + self._turn

    def view(self, pose: Pose) -> SearchView | None:
        source = self.source and self.corrected((*self.source, 0.0))[:2]
        return view_of(self._mission, self.corrected(pose), source)

    def _inward(self, pose: Pose) -> tuple[complex, float]:
        """A pose in the mission's frame. One that is off the map begins a new mission."""
        if not abs(complex(pose[0], pose[1]) - self._origin) < _EDGE:
            self._origin, self._mission = complex(pose[0], pose[1]), Mission()
        x, y, heading = self.corrected(pose)
        return complex(x, y), heading

    def _outward(self, place: complex) -> tuple[float, float]:
        place = place * cmath.rect(1.0, -self._turn) + self._origin
        return place.real, place.imag
