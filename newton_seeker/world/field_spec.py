"""A scenario's `field` section."""

from __future__ import annotations

import cmath
import itertools
import math
from dataclasses import dataclass
from pathlib import Path

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import UNLIMITED, Rows, setting
from newton_seeker.world.field_file import FieldFile, load_field

_ANY = {"low": -UNLIMITED}
_BODY_SIDES = 12
_UNITS = {"lamp": "lx", "light": "lx", "radio": "dBm"}


@dataclass(frozen=True)
class FieldSpec:
    """A scenario's `field` section."""

    kind: str = setting(
        "quadratic",
        "",
        "A formula, or a file.",
        choices=("quadratic", "lamp", "radio", "survey", "grid"),
    )
    x: float = setting(0.0, "m", "Place of the source.", **_ANY)
    y: float = setting(0.0, "m", "Place of the source.", **_ANY)
    peak: float = setting(
        5.0,
        "",
        "quadratic: F*. lamp: lux right below it. radio: dBm at 1 m.",
        low=-1e12,
        high=1e12,
    )
    aspect: float = setting(1.0, "", "Length over width of an oval beam.", low=0.01, high=100.0)
    angle: float = setting(0.0, "rad", "Direction of the oval's length.", **_ANY)
    moves: Rows = setting(
        (),
        "",
        "Times and places between which the source moves in straight lines.",
        columns=("t", "x", "y"),
    )
    others: Rows = setting(
        (),
        "",
        "More sources. Lamps and radios add up; of quadratics the highest counts.",
        columns=("x", "y", "peak"),
    )
    hessian: float = setting(0.01, "1/m²", "quadratic: the curvature.", symbol="H", high=1e9)
    height: float = setting(1.0, "m", "lamp, radio: height above the sensor.", low=0.01)
    falloff: float = setting(
        3.0, "", "lamp, radio: far away, power falls as distance to minus this.", high=20.0
    )
    ambient: float = setting(0.0, "lx", "lamp: room light.")
    drift: float = setting(0.0, "", "lamp: share by which the room light swings.", high=1.0)
    drift_period: float = setting(120.0, "s", "lamp: period of that swing.", low=0.01)
    shadowing: float = setting(2.0, "dB", "radio: deviation of the shadowing.", high=100.0)
    shadow_length: float = setting(1.0, "m", "radio: its correlation length.", low=0.001)
    rician_k: float = setting(4.0, "", "radio: direct over scattered power.")
    wavelength: float = setting(0.125, "m", "radio: sets the multipath's grain.", low=0.001)
    file: str = setting("", "", "survey, grid: the file, relative to the scenario.")
    column: str = setting("", "", "survey: the column of values.")
    smoothing: float = setting(0.0, "m", "survey: deviation of the kernel; 0 is automatic.")
    outside: str = setting(
        "fade",
        "",
        "survey: what is read away from the samples.",
        choices=("fade", "silent"),
    )
    peak_smoothing: float = setting(
        0.0, "m", "survey: the averaging whose peak counts as the source; 0 is twice `smoothing`."
    )
    wall_loss: float = setting(
        0.0, "dB", "radio: what each wall on the straight line to it costs.", high=100.0
    )
    max_walls: int = setting(4, "", "radio: more walls than this cost no more.")
    line_of_sight: bool = setting(False, "", "lamp: it shines only where it can be seen.")
    bounce: float = setting(
        0.0, "", "lamp: bounced light is this share of the peak, times exp(−s/ℓ).", high=1.0
    )
    bounce_length: float = setting(
        2.5, "m", "lamp: that ℓ. s is the way on foot to the lamp.", low=0.01
    )
    dark: Rows = setting((), "s", "lamp: times in which it is off.", columns=("from", "until"))
    body: float = setting(0.0, "m", "Radius of a solid body under each source.", high=2.0)
    other_file: str = setting("", "", "grid: a second source in the same building.")

    def __post_init__(self) -> None:
        times = [0.0, *(row[0] for row in self.moves)]
        if times != sorted(times):
            raise SeekerError("field.moves must be in order of time, from 0 on")
        if self.is_from_file and not self.file:
            what = "CSV" if self.kind == "survey" else ".npz"
            raise SeekerError(f"field.kind = {self.kind} needs field.file, the {what} file")
        if self.body and (self.moves or self.is_from_file):
            raise SeekerError("field.body is for a formula whose source does not move")
        if self.other_file and self.kind != "grid":
            raise SeekerError("field.other_file needs field.kind = grid")
        if (
            len(
                {(f.signal, f.origin, f.cell, f.solid.shape, f.solid.tobytes()) for f in self.grids}
            )
            > 1
        ):
            raise SeekerError(
                f"{self.other_file} must have the signal and the solid cells of {self.file}"
            )
        if self.kind == "radio" and any(abs(row[2]) > 300 for row in self.sources):
            raise SeekerError("field.peak of a radio must be in [-300, 300] dBm")
        if self.kind == "lamp" and any(row[2] < 0 for row in self.sources):
            name = "field.peak" if self.peak < 0 else "each peak in field.others"
            raise SeekerError(f"{name} must be 0 lx or more for a lamp; dBm are for kind = radio")

    @property
    def sources(self) -> Rows:
        """x, y and peak of each source at time 0."""
        return ((self.x, self.y, self.peak), *self.others)

    @property
    def is_from_file(self) -> bool:
        """Whether a file gives the values and the source, in place of a formula."""
        return self.kind in ("survey", "grid")

    @property
    def grids(self) -> list[FieldFile]:
        """The contents of a grid's files."""
        names = (self.file, self.other_file) if self.kind == "grid" else ()
        return [load_field(Path(name).expanduser()) for name in names if name]

    @property
    def unit(self) -> str:
        """lx, dBm, or nothing if it is not known."""
        return _UNITS.get(self.grids[0].signal if self.kind == "grid" else self.kind, "")

    @property
    def body_walls(self) -> Rows:
        """x1, y1, x2, y2 of the sides of the sources' bodies."""
        turns = range(_BODY_SIDES + 1) if self.body else ()
        rim = [cmath.rect(self.body, math.tau * turn / _BODY_SIDES) for turn in turns]
        return tuple(
            (x + a.real, y + a.imag, x + b.real, y + b.imag)
            for x, y, _ in self.sources
            for a, b in itertools.pairwise(rim)
        )
