"""The benchmark's worlds that follow no formula: fields from physics solvers, and a survey."""

from __future__ import annotations

import functools
import math
import random
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from newton_seeker.bench.building_worlds import FIELDS, antenna, robot_and_odometry, surveyed
from newton_seeker.bench.scoring import Place, Target
from newton_seeker.bench.worlds import Settings
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import config_dir
from newton_seeker.world.field_file import FieldFile, load_field
from newton_seeker.world.field_spec import FieldSpec
from newton_seeker.world.fields import make_field
from newton_seeker.world.grid import Array
from newton_seeker.world.layout import rooms_of, walls_of
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.survey_file import read_samples
from newton_seeker.world.ways import ways_in

FLAT = "BLE flat, radios"
ANCHORS = "anchors.csv"
"""In a survey's folder: x, y and the `id` of each radio, which ends the name of its column."""

_ROOMY, _PASSAGE = 0.5, 0.25  # m from anything solid, at the start and on the way
_FAR, _CLOSE = (5.0, 10.0), (1.5, 3.0)  # m from the source to the start
_FAR_IN_FLAT = (3.0, 10.0)
_APART = 3.0  # m from a second source to the first, and to the start
_BODY = 0.33  # m round a lamp within which nothing solid is a wall
_BESIDE = 0.35  # m beyond a lamp's foot that are still near it


class Source(NamedTuple):
    """A row's kind of source."""

    kind: str  # its files are KIND_N.npz
    signal: str
    near: float  # m within which `found` is right
    settings: Mapping[str, object] = {}


SOURCES = {
    **{k: Source(k, "light", 0.75) for k in ("bulb", "floorlamp", "tablelamp", "onfloor", "spot")},
    "shaded": Source("bulb", "light", 0.75),
    "lit": Source("lit", "light", 0.75, {"target": "strongest", "duration": 900.0}),
    **{k: Source(k, "radio", 1.5) for k in ("tag", "router_iso", "router_dipole")},
    **{k: Source(k, "radio", 2.0) for k in ("ceiling_iso", "ceiling_dipole")},
    "two radios": Source("router_iso", "radio", 1.5),
    FLAT: Source("", "radio", 2.5),
}


class _Site(NamedTuple):
    targets: list[Target]
    far: Array  # rows of x, y and the way on foot, for each possible start
    close: Array


def files_for(row: str, folder: str | None) -> list[tuple[Path, ...]]:
    """The row's fields, in a folder or among those that ship. Two radios take two files each."""
    where = Path(folder).expanduser() if folder else config_dir() / "fields"
    if not where.is_dir():
        raise SeekerError(f"{where} is not a folder")
    names = re.compile(rf"{SOURCES[row].kind}_\d+\.npz")
    paths = [path for path in where.iterdir() if names.fullmatch(path.name)]
    paths.sort(key=lambda path: (len(path.name), path.name))
    if row != "two radios":
        return [(path,) for path in paths]
    files = {path: load_field(path) for path in paths}
    return [
        (path, other)
        for path, a in files.items()
        for other, b in files.items()
        if math.dist(a.source[:2], b.source[:2]) >= _APART and np.array_equal(a.solid, b.solid)
    ]


def draw_source(
    row: str, seed: int, settings: Mapping[str, object], folder: str | None, local: bool
) -> tuple[Scenario, float, list[Target]]:
    """A run, its way on foot in metres, and its sources. A `local` law starts close by."""
    rng = random.Random(f"source {seed}")
    drawn = {**robot_and_odometry(rng, seed), **SOURCES[row].settings}
    world, site = _flat(rng, seed, folder) if row == FLAT else _solved(rng, seed, row, folder)
    starts = site.close if local or not len(site.far) else site.far
    if not len(starts):
        raise SeekerError(
            f"{world['field.file']} has no place to start from that is {_ROOMY:g} m from anything "
            f"solid, and {_CLOSE[0]:g} to {_CLOSE[1]:g} m from the source"
        )
    x, y, way = starts[rng.randrange(len(starts))].tolist()
    drawn.update({**world, "start.x": x, "start.y": y, **({"duration": 300.0} if local else {})})
    return Scenario(row, {**drawn, **settings}), way, site.targets


def _solved(rng: random.Random, seed: int, row: str, folder: str | None) -> tuple[Settings, _Site]:
    source, choices = SOURCES[row], files_for(row, folder)
    if not choices:
        raise SeekerError(
            f"the row {row} has no fields {source.kind}_N.npz in {folder or 'the package'}: "
            "compute them with `newton-seeker field`, and name their folder with --fields"
        )
    paths = choices[seed % len(choices)]
    world: Settings = dict(zip(("field.file", "field.other_file"), map(str, paths)))
    files = tuple(map(load_field, paths))
    if files[0].signal != source.signal:
        raise SeekerError(f"{paths[0]} holds {files[0].signal}, and not {source.signal}")
    if source.signal == "radio":
        world.update({"sensor": "rf", "sensor.step": 1.0, **antenna(rng)})
    else:
        world.update({"sensor": "light", "sensor.relative_noise": 0.01, "sensor.step": 0.83})
    if row == "shaded":
        world["sensor.shadows"] = _passers_by(rng)
    return {**world, "field.kind": "grid"}, _solved_site(paths[0], files, source.near)


def _passers_by(rng: random.Random) -> list[tuple[float, float, float]]:
    shadows, t = [], 0.0
    while (t := t + rng.uniform(10.0, 30.0)) < 900.0:
        shadows.append((t, t + rng.uniform(1.0, 2.0), rng.uniform(0.3, 0.7)))
    return shadows


@functools.lru_cache(maxsize=16)
def _solved_site(path: Path, files: tuple[FieldFile, ...], near: float) -> _Site:
    first = files[0]
    i, j = np.indices(first.solid.shape)
    x, y = first.origin[0] + first.cell * i, first.origin[1] + first.cell * j
    away = np.hypot(x - first.source[0], y - first.source[1])
    solid = first.solid
    if first.signal == "light":
        solid = solid & (away > _BODY)
        near = max(near, math.dist(first.foot, first.source[:2]) + _BESIDE)
    walls = walls_of(solid, first.cell)
    targets = [Target(file.source[:2], file.foot, near, first.grid_of(walls)) for file in files]
    far, close = _starts(Room(RoomSpec(map=str(path))), targets, _FAR)

    rooms = rooms_of(walls, first.cell)
    own = rooms.flat[np.argmin(np.where(rooms > 0, away, np.inf))]
    inside = rooms[tuple(np.rint((close[:, :2] - first.origin) / first.cell).astype(int).T)] == own
    return _Site(targets, far, close[inside] if inside.any() else close)


def _flat(rng: random.Random, seed: int, folder: str | None) -> tuple[Settings, _Site]:
    world = {**FIELDS["BLE flat"].draw(rng), **surveyed(folder, seed)}
    anchors, column = Path(str(folder)).expanduser() / ANCHORS, str(world["field.column"])
    number = re.split(r"\D", column)[-1]
    places = [(x, y) for x, y, name in read_samples(anchors, "id") if f"{name:g}" == number]
    if len(places) != 1:
        raise SeekerError(f"{anchors} needs one row whose id is the number at the end of {column}")
    spec = Scenario("", {**world, "robot": "burger"})
    return world, _flat_site(spec.field, spec.room, places[0])


@functools.lru_cache(maxsize=16)
def _flat_site(field: FieldSpec, spec: RoomSpec, source: Place) -> _Site:
    room = Room(spec)
    ways = ways_in(room)
    indoors = np.isfinite(ways.lengths(*make_field(field, 0).peaks(0.0)[0], _PASSAGE))
    away = np.hypot(ways.x - source[0], ways.y - source[1])
    node = np.argmin(np.where(indoors & (ways.clearance >= _PASSAGE), away, np.inf))
    foot = float(ways.x.flat[node]), float(ways.y.flat[node])
    targets = [Target(source, foot, SOURCES[FLAT].near, room)]
    return _Site(targets, *_starts(room, targets, _FAR_IN_FLAT))


def _starts(room: Room, targets: list[Target], far: tuple[float, float]) -> tuple[Array, Array]:
    """Those that are far from the first source on foot, and those that are close and in sight."""
    ways, first = ways_in(room), targets[0]
    way, *others = (ways.lengths(*target.foot, _PASSAGE) for target in targets)
    roomy = (ways.clearance > _ROOMY) & np.isfinite(way)
    for other in others:
        roomy &= other >= _APART
    starts = np.column_stack((ways.x[roomy], ways.y[roomy], way[roomy]))
    away = np.hypot(*(starts[:, :2] - first.source).T)
    close = starts[(away >= _CLOSE[0]) & (away <= _CLOSE[1])]
    in_sight = np.array([first.is_in_sight((x, y)) for x, y, _ in close.tolist()], dtype=bool)
    return starts[(starts[:, 2] >= far[0]) & (starts[:, 2] <= far[1])], close[in_sight]
