"""Signal fields: what a perfect sensor would read at a place and a time."""

from __future__ import annotations

import bisect
import dataclasses
import math
import random
from typing import Protocol

import numpy as np

from newton_seeker.world.field_spec import FieldSpec
from newton_seeker.world.room import Room

_WAVES = 48  # plane waves in each of the radio's random patterns


class Field(Protocol):
    """A scalar over the plane."""

    def value(self, x: float, y: float, t: float) -> float:
        """The true value; NaN where there is none."""

    def peaks(self, t: float) -> list[tuple[float, float]]:
        """The places of the sources, the main one first."""


class _Sources:
    """What the formulas share: moving, oval and several sources."""

    def __init__(self, spec: FieldSpec, room: Room | None = None) -> None:
        self.spec = spec
        self._room = room if room and room.spec.has_walls else None
        self._track = [(0.0, spec.x, spec.y), *spec.moves]
        self._times = [row[0] for row in self._track]
        self._axis = (math.cos(spec.angle), math.sin(spec.angle))
        self._strengths = [row[2] for row in spec.sources]

    def peaks(self, t: float) -> list[tuple[float, float]]:
        index = bisect.bisect_right(self._times, max(t, 0.0))
        t0, x, y = self._track[index - 1]
        if index < len(self._track):
            t1, x1, y1 = self._track[index]
            share = (t - t0) / (t1 - t0)
            x, y = x + share * (x1 - x), y + share * (y1 - y)
        return [(x, y), *((row[0], row[1]) for row in self.spec.others)]

    def _each(self, x: float, y: float, t: float) -> list[tuple[float, float]]:
        """Each source's peak and squared distance."""
        cos, sin = self._axis
        result = []
        for peak, (sx, sy) in zip(self._strengths, self.peaks(t)):
            along = (cos * (x - sx) + sin * (y - sy)) / self.spec.aspect
            across = cos * (y - sy) - sin * (x - sx)
            result.append((peak, along * along + across * across))
        return result

    def _walls(self, x: float, y: float, t: float, count: bool) -> list[int]:
        """The walls on the straight line to each source, if they `count`."""
        if not count or self._room is None:
            return [0] * len(self._strengths)
        return [self._room.walls_between((x, y), peak) for peak in self.peaks(t)]


class Quadratic(_Sources):
    """The paper's field, F* − ½H·r²."""

    def value(self, x: float, y: float, t: float) -> float:
        return max(peak - 0.5 * self.spec.hessian * r2 for peak, r2 in self._each(x, y, t))


class Lamp(_Sources):
    """Lux on the floor: P·(z²/(r² + z²))^(falloff/2), plus bounced light and room light."""

    is_light = True

    def __init__(self, spec: FieldSpec, room: Room | None = None) -> None:
        super().__init__(spec, room)
        self._bounce = None
        if spec.bounce and self._room is not None:
            from newton_seeker.world.bounce import Bounce  # SciPy is slow to import

            self._bounce = Bounce(self._room, spec.bounce_length, len(spec.sources))

    def value(self, x: float, y: float, t: float) -> float:
        spec = self.spec
        z2, power = spec.height**2, 0.5 * spec.falloff
        room = spec.ambient * (1.0 + spec.drift * math.sin(math.tau * t / spec.drift_period))
        if spec.dark and any(a <= t < b for a, b in spec.dark):
            return room
        if spec.bounce:
            for peak, lamp in zip(self._strengths, self.peaks(t)):
                room += spec.bounce * peak * self._bounced(lamp, x, y)
        lamps = zip(self._each(x, y, t), self._walls(x, y, t, spec.line_of_sight))
        return room + sum(
            peak * math.pow(z2 / (r2 + z2), power) for (peak, r2), walls in lamps if not walls
        )

    def _bounced(self, lamp: tuple[float, float], x: float, y: float) -> float:
        if self._bounce is None:
            return math.exp(-math.dist(lamp, (x, y)) / self.spec.bounce_length)
        return self._bounce.share(lamp, x, y)


class _Multipath:
    """Rician fading that is fixed in space: waves of one length, which come from all sides."""

    def __init__(self, spec: FieldSpec, rng: random.Random) -> None:
        k, self._rician_k = math.tau / spec.wavelength, spec.rician_k
        bearings = [rng.uniform(0, math.tau) for _ in range(_WAVES)]
        self._echoes = [
            (k * math.cos(b), k * math.sin(b), rng.uniform(0, math.tau)) for b in bearings
        ]

    def faded(self, power: float, x: float, y: float) -> float:
        """In decibels, what is left of a power at a place."""
        cos, sin = math.cos, math.sin
        real = imaginary = 0.0
        for kx, ky, phase in self._echoes:
            angle = kx * x + ky * y + phase
            real += cos(angle)
            imaginary += sin(angle)
        real += math.sqrt(self._rician_k * _WAVES)
        fading = (real * real + imaginary * imaginary) / (_WAVES * (self._rician_k + 1.0))
        return 10.0 * math.log10(max(power * fading, 1e-300))


class Radio(_Sources):
    """dBm: P − 5n·log10(r² + z²), with shadowing and Rician multipath that are fixed in space.

    Shadowing is a sum of plane waves, whose normally distributed wave vectors give it the
    correlation exp(−Δ²/2ℓ²).
    """

    def __init__(self, spec: FieldSpec, rng: random.Random, room: Room | None = None) -> None:
        super().__init__(spec, room)
        spread = 1.0 / spec.shadow_length
        self._shadows = [
            (rng.gauss(0, spread), rng.gauss(0, spread), rng.uniform(0, math.tau))
            for _ in range(_WAVES)
        ]
        self._multipath = _Multipath(spec, rng)

    def value(self, x: float, y: float, t: float) -> float:
        spec, cos = self.spec, math.cos
        radios = zip(self._each(x, y, t), self._walls(x, y, t, spec.wall_loss > 0))
        power = sum(
            math.pow(10.0, 0.1 * (peak - spec.wall_loss * min(walls, spec.max_walls)))
            * math.pow(r2 + spec.height**2, -0.5 * spec.falloff)
            for (peak, r2), walls in radios
        )
        shadow = 0.0
        for kx, ky, phase in self._shadows:
            shadow += cos(kx * x + ky * y + phase)
        decibels = self._multipath.faded(power, x, y)
        return decibels + spec.shadowing * math.sqrt(2.0 / _WAVES) * shadow


class Tabulated:
    """A grid's values, interpolated between four cells. Radio gets multipath on top."""

    def __init__(self, spec: FieldSpec, rng: random.Random) -> None:
        files = spec.grids
        self._file, self._peaks = files[0], [file.source[:2] for file in files]
        self.is_light = files[0].signal == "light"
        self._multipath = _Multipath(spec, rng)
        powers = [file.value if self.is_light else 10.0 ** (0.1 * file.value) for file in files]
        self._power = np.sum(powers, axis=0)

    def value(self, x: float, y: float, t: float) -> float:
        """NaN off the grid, and inside anything solid."""
        file, (columns, rows) = self._file, self._power.shape
        u, v = (x - file.origin[0]) / file.cell, (y - file.origin[1]) / file.cell
        if not (0 <= u < columns - 1 and 0 <= v < rows - 1) or file.solid[round(u), round(v)]:
            return math.nan
        i, j = int(u), int(v)
        (a, b), (c, d) = self._power[i : i + 2, j : j + 2].tolist()
        near, far = a + (v - j) * (b - a), c + (v - j) * (d - c)
        power: float = near + (u - i) * (far - near)
        return power if self.is_light else self._multipath.faded(power, x, y)

    def peaks(self, t: float) -> list[tuple[float, float]]:
        """The true sources, which need not be where the level is highest."""
        return self._peaks


def make_field(spec: FieldSpec, seed: int, room: Room | None = None) -> Field:
    """The field that `spec` describes, among the walls of `room`."""
    if spec.kind == "survey":
        from newton_seeker.world.survey import load_survey  # SciPy is slow to import

        return load_survey(spec)
    rng = random.Random(f"field {seed}")
    if spec.kind == "grid":
        return Tabulated(spec, rng)
    if spec.body and room:  # a source shines from above its body
        walls = tuple(set(room.spec.walls) - set(spec.body_walls))
        room = Room(dataclasses.replace(room.spec, walls=walls))
    if spec.kind == "radio":
        return Radio(spec, rng, room)
    return Lamp(spec, room) if spec.kind == "lamp" else Quadratic(spec)
