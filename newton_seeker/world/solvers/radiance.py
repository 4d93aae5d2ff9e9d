"""Lux on a sensor that faces up, by ray tracing with Radiance."""

from __future__ import annotations

import dataclasses
import math
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.field_file import CELL, FieldFile
from newton_seeker.world.grid import Array, Mask
from newton_seeker.world.layout import clearance_of, rooms_of, walls_of
from newton_seeker.world.solvers.placing import CEILING, KINDS, SENSOR, Site

_EFFICACY = 179.0  # lm/W, Radiance's own
_REFLECTANCES = {"wall": 0.6, "ceiling": 0.8, "floor": 0.25, "wood": 0.3}
_BULB = 800.0 / (4.0 * math.pi)  # cd
_GLOBE = 0.03  # m, a bulb's radius
_SHADE = (0.17, 0.12)  # m, a drum's radius and half its height
_CABINET = 0.55  # m high
_SPOT = (1000.0, math.radians(18.0))  # cd, and the angle from its axis at which that is halved
_DOWNLIGHT = (100.0, 3.5)  # lx below one, and the metres between those of one room
_STRIDE = 6  # cells between the places at which bounced light is traced
_RAYS = 1024  # from each; many fewer leave false peaks
_DIRECT = "-w -ab 0 -dt 0 -dc 1"
_BOUNCED = f"-w -ab 4 -aa 0 -ad {_RAYS} -as 0 -lr -6 -lw {0.9 / _RAYS} -dt 0 -dc 1 -u-"


def solve(site: Site) -> FieldFile:
    """Direct light is traced for every cell. Bounced light is traced for fewer, and smoothed."""
    try:
        import pyradiance
    except ImportError:
        raise SeekerError("light needs Radiance: run `pip install pyradiance`") from None

    field = site.field
    sampled = np.zeros_like(field.solid)
    sampled[::_STRIDE, ::_STRIDE] = ~field.solid[::_STRIDE, ::_STRIDE]
    with tempfile.TemporaryDirectory() as folder:
        octree = Path(folder, "scene.oct")
        scene = "\n".join([*_building(site), *_lamp(site, Path(folder))])
        octree.write_bytes(pyradiance.oconv(stdin=scene.encode(), frozen=True))

        def lux(cells: Mask, options: str) -> Array:
            rays = np.full((int(cells.sum()), 6), (0.0, 0.0, SENSOR, 0.0, 0.0, 1.0))
            rays[:, :2] = site.places(np.argwhere(cells))
            traced = pyradiance.rtrace(
                rays.tobytes(), octree, False, "d", "d", irradiance=True, params=options.split()
            )
            values = np.zeros(cells.shape)
            values[cells] = _EFFICACY * np.frombuffer(traced)[::3]
            return values

        direct = lux(~field.solid, _DIRECT)
        bounced = np.maximum(lux(sampled, _BOUNCED) - direct, 0.0)
    value = direct + site.smoothed(bounced, sampled, 0.25)
    if site.kind == "spot":  # what is sought is the middle of its pool
        x, y = site.places(np.argwhere(direct == direct.max()))[0].tolist()
        field = dataclasses.replace(field, source=(x, y, field.source[2]), foot=(x, y))
    return dataclasses.replace(field, value=value)


def _thing(modifier: str, kind: str, numbers: Iterable[float], name: str = "part") -> str:
    words = [f"{number:.6g}" for number in numbers]
    return f"{modifier} {kind} {name} 0 0 {len(words)} {' '.join(words)}"


def _building(site: Site) -> Iterator[str]:
    for name, share in _REFLECTANCES.items():
        yield _thing("void", "plastic", (share, share, share, 0, 0), name)
    yield _thing("floor", "polygon", np.ravel(site.level(0.0)))
    yield _thing("ceiling", "polygon", np.ravel(site.level(CEILING)))
    for face in site.faces:
        yield _thing("wall", "polygon", np.ravel(face))


def _lamp(site: Site, folder: Path) -> Iterator[str]:
    (x, y, z), kind, body = site.field.source, site.kind, KINDS[site.kind].body
    candela, beam = _BULB, "void"
    if kind == "spot":
        tilt, bearing = math.radians(site.rng.uniform(10, 40)), site.rng.uniform(0.0, math.tau)
        dx, dy = math.sin(tilt) * math.cos(bearing), math.sin(tilt) * math.sin(bearing)
        back = (z - SENSOR) / math.cos(tilt)
        x, y, candela, beam = x - back * dx, y - back * dy, _SPOT[0], "beam"
        angle = f"Acos(Dz*{math.cos(tilt)} - Dx*({dx}) - Dy*({dy}))"
        (folder / "beam.cal").write_text(f"share = 2^(-(({angle}/{_SPOT[1]})^2));")
        yield f'void brightfunc beam 2 share "{folder / "beam.cal"}" 0 0'
    elif kind == "lit":
        candela = site.rng.uniform(2.0, 5.0) * _DOWNLIGHT[0] * (z - SENSOR) ** 2
        yield from _downlights(site)
    yield _thing(beam, "light", [candela / (_EFFICACY * math.pi * _GLOBE**2)] * 3, "bulb")
    yield _thing("bulb", "sphere", (x, y, z, _GLOBE))
    if kind in ("floorlamp", "tablelamp"):
        yield _thing("void", "trans", (0.8, 0.8, 0.8, 0, 0, 0.35, 0), "cloth")
        yield _thing("cloth", "cylinder", (x, y, z - _SHADE[1], x, y, z + _SHADE[1], _SHADE[0]))
    if kind == "tablelamp":
        top = [(x + a * body, y + b * body) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        yield _thing("wood", "polygon", np.ravel([(*corner, _CABINET) for corner in top]))
        for a, b in zip(top, top[1:] + top[:1]):
            yield _thing("wood", "polygon", (*a, 0, *b, 0, *b, _CABINET, *a, _CABINET))
    elif body:
        yield _thing("wood", "cylinder", (x, y, 0, x, y, SENSOR, body))
        yield _thing("wood", "ring", (x, y, SENSOR, 0, 0, 1, 0, body))


def _downlights(site: Site) -> Iterator[str]:
    """One in the middle of each room, and more in a large room."""
    (lux, spacing), radius = _DOWNLIGHT, 0.15
    radiance = lux * (CEILING - SENSOR) ** 2 / (_EFFICACY * math.pi * radius**2)
    yield _thing("void", "light", [radiance] * 3, "panel")
    rooms = rooms_of(walls_of(site.building, CELL), CELL)
    unlit = clearance_of(site.building, CELL) * (rooms > 0)
    i, j = np.indices(rooms.shape)
    while unlit.any():
        u, v = cell = np.argwhere(unlit == unlit.max())[0]
        reach = np.where(rooms == rooms[u, v], spacing, 0.5 * spacing)
        unlit[CELL * np.hypot(i - u, j - v) < reach] = 0.0
        yield _thing("panel", "ring", (*site.places(cell), CEILING - 0.01, 0, 0, -1, 0, radius))
