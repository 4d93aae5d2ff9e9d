"""What the Seeker asks of a control law."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.judge import Halt
from newton_seeker.control.filters import Riccati
from newton_seeker.control.guard.scan import Beams
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

if TYPE_CHECKING:
    from newton_seeker.search.view import SearchView


class Sample(NamedTuple):
    """A conditioned reading, and how things stood when it was measured."""

    y: float
    t: float
    dt: float  # since the last sample
    pose: Pose  # of the sensor
    phase: float


class Law(ABC):
    """Turns samples into commands. `phase` is the dither's ωt, and poses are the Reckoner's."""

    gave_up: Cause | None = None  # why a law that can end its search has done so
    goal: tuple[float, float] | None = None  # where a law that plans is heading
    at_source = Cause.TRACKING  # what it is doing once it has found the source

    def __init__(self, p: Parameters) -> None:
        self.riccati = Riccati(p.initial_inverse_hessian)
        self.level = math.nan  # ν
        self.hessian = 0.0  # Ĥ

    @property
    @abstractmethod
    def found(self) -> bool:
        """Whether the robot is at the source."""

    @property
    @abstractmethod
    def source(self) -> tuple[float, float] | None:
        """Where the source seems to be."""

    @property
    @abstractmethod
    def has_evidence(self) -> bool:
        """Whether it holds an estimate of the slope that a frozen reading would wear away."""

    @abstractmethod
    def progress(self, p: Parameters) -> Cause:
        """How the search is going, for the status."""

    @abstractmethod
    def restart(self) -> None:
        """Start afresh, because the next reading will not continue the earlier ones."""

    @abstractmethod
    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        """Take in a sample, with the robot now at `pose`."""

    @abstractmethod
    def command(self, now: float, phase: float, pose: Pose, p: Parameters) -> tuple[float, float]:
        """The speed and yaw rate, before the base's limits and the guard."""

    @abstractmethod
    def halt(self, p: Parameters) -> Halt:
        """What listens to the signal while the robot rests at the source that it has found."""

    def observe_step(self) -> None:
        """The signal has jumped, and the next sample is on its far side."""
        self.restart()

    def observe_scan(self, now: float, beams: Beams, pose: Pose, p: Parameters) -> None:  # noqa: B027
        """For a law that keeps a map."""

    def lose_source(self, p: Parameters) -> None:  # noqa: B027
        """For a law that remembers more than `restart` drops: the source has moved or gone out."""

    def avoid(self, name: str, places: NDArray[np.complex128]) -> None:  # noqa: B027
        """For a law that plans: keep off these places x + iy, whatever the scans show.

        They are at most 5 cm apart along a line. They replace those given under this name before.
        """

    def corrected(self, pose: Pose) -> Pose:
        """The pose in the frame that drifts least: the map's, for a law that keeps one."""
        return pose

    @property
    def source_radius(self) -> float | None:
        """Metres about `source` that hold the source nine times in ten."""
        return None

    @property
    def peaks(self) -> list[tuple[float, float, float]]:
        """x, y and the conditioned level of the peaks found so far, strongest first."""
        return []

    def view(self, pose: Pose) -> SearchView | None:
        """For a law that has a map to show."""
        return None
