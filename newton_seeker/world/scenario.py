"""Scenarios: a seeker, a world and a start, as YAML."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from newton_seeker.control.motion import Pose
from newton_seeker.presets import checked_section, layered, preset
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document, config_dir
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.parameters import SPECS, Parameters, period_ns
from newton_seeker.settings.schema import UNLIMITED, Spec, check, setting, specs, suggestion
from newton_seeker.world.base import QUIRKS, BaseSpec
from newton_seeker.world.field_spec import FieldSpec
from newton_seeker.world.lidar import LidarSpec
from newton_seeker.world.odometry import OdometrySpec
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.sensor import SensorSpec

MAX_STEPS = 5_000_000


@dataclass(frozen=True)
class RunSpec:
    """The top level of a scenario."""

    format: int = setting(1, "", "Version of this file format.", low=1, high=1)
    description: str = setting("", "", "One line, for people.")
    duration: float = setting(50.0, "s", "Simulated time.", above=True)
    seed: int = setting(0, "", "Seeds all noise, gain errors and radio patterns.", high=2**32)


@dataclass(frozen=True)
class StartSpec:
    """A scenario's `start` section."""

    x: float = setting(3.0, "m", "Place of the robot.", low=-UNLIMITED)
    y: float = setting(0.0, "m", "Place of the robot.", low=-UNLIMITED)
    heading: float = setting(0.0, "rad", "Its heading, left of the x axis.", low=-UNLIMITED)


SECTIONS = {
    "start": specs(StartSpec),
    "field": specs(FieldSpec),
    "sensor": specs(SensorSpec),
    "base": specs(BaseSpec),
    "room": specs(RoomSpec),
    "lidar": specs(LidarSpec),
    "odometry": specs(OdometrySpec),
}
SETTINGS: dict[str, Spec] = {
    **specs(RunSpec),
    **SPECS,
    **{f"{key}.{name}": spec for key, known in SECTIONS.items() for name, spec in known.items()},
}
"""All that a scenario can set, by the name that `--set` takes."""


class Scenario:
    """Checked settings, with everything else filled in."""

    def __init__(self, name: str, settings: Mapping[str, object]) -> None:
        self.name = name
        self.settings = check(SETTINGS, settings)
        run = RunSpec(**self._only(specs(RunSpec)))
        self.description, self.duration, self.seed = run.description, run.duration, run.seed
        self.seeker_settings = self._only(SPECS)
        self.parameters: Parameters = layered(self.seeker_settings)

        p, start = self.parameters, StartSpec(**self._section("start"))
        self.start: Pose = (start.x, start.y, start.heading)
        self.field = FieldSpec(**self._section("field"))
        self.room = self._room()
        self.lidar = LidarSpec(**self._section("lidar"))
        self.odometry = OdometrySpec(**self._section("odometry"))
        timing = {"rate": p.sensor_rate, "delay": p.sensor_delay}
        self.sensor = SensorSpec(**{**timing, **self._section("sensor")})
        if self.sensor.replay and self.field.kind != "survey":
            raise SeekerError("sensor.replay needs field.kind = survey")
        # Telling the seeker that a Burger is faster does not make it so.
        believed = {**asdict(p), **preset("robots", p.robot)}
        limits: dict[str, Any] = {name: believed[name] for name in specs(Limits)}
        self.base = BaseSpec(**{**limits, **QUIRKS[p.robot], **self._section("base")})

        self.period_ns = period_ns(p.control_rate)
        self.steps = max(round(self.duration * 1e9 / self.period_ns), 1)
        if self.steps > MAX_STEPS:
            raise SeekerError(
                f"duration = {self.duration:g} s at control_rate = {p.control_rate:g} Hz is "
                f"{self.steps:,} steps: the limit is {MAX_STEPS:,}"
            )
        self._check_places()

    def changed(self, settings: Mapping[str, object]) -> Scenario:
        """A copy with some settings replaced."""
        return Scenario(self.name, {**self.settings, **settings})

    def _room(self) -> RoomSpec:
        """With the sources' bodies. A grid brings its own building."""
        given, field = self._section("room"), self.field
        if field.kind == "grid":
            if Path(field.file).suffix.lower() != ".npz":
                raise SeekerError(f"field.file = {field.file} must end in .npz for a grid")
            if given.get("map", "") not in ("", field.file) or given.get("plan", "none") != "none":
                raise SeekerError("a grid brings its own walls: leave out room.map and room.plan")
            given["map"] = field.file
        return RoomSpec(**{**given, "walls": given.get("walls", ()) + field.body_walls})

    def _check_places(self) -> None:
        grid, field = Room(self.room).grid, self.field
        if any(math.dist(self.start[:2], source[:2]) < field.body for source in field.sources):
            raise SeekerError("the start (start.x, start.y) is inside the source's body")
        if grid is None:
            return
        places = [("the start (start.x, start.y)", self.start[:2])]
        if not field.is_from_file:
            places += [("the source (field.x, field.y)", (field.x, field.y))]
            places += [("a source in field.others", (x, y)) for x, y, _ in field.others]
            places += [("the source in field.moves", (x, y)) for _, x, y in field.moves]
        for name, (x, y) in places:
            if grid.look_up(grid.solid, x, y):
                building = self.room.map or f"the {self.room.plan} plan"
                free_x, free_y = grid.open_place_near(x, y)
                raise SeekerError(
                    f"{name} at ({x:g}, {y:g}) is inside a wall, or off the known floor, of "
                    f"{building}; there is room at ({free_x:.2f}, {free_y:.2f})"
                )

    def _only(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: self.settings[name] for name in names if name in self.settings}

    def _section(self, key: str) -> dict[str, Any]:
        found = self._only(f"{key}.{name}" for name in SECTIONS[key])
        return {name.partition(".")[2]: value for name, value in found.items()}


def shipped() -> dict[str, Path]:
    """The shipped scenarios, by name."""
    return {path.stem: path for path in sorted((config_dir() / "scenarios").glob("*.yaml"))}


def parse_assignments(assignments: Iterable[str]) -> dict[str, object]:
    """NAME=VALUE strings as settings. A table is written as in YAML: [[1, 2], [3, 4]]."""
    settings: dict[str, object] = {}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals or not name:
            raise SeekerError(f"{assignment!r} is not NAME=VALUE")
        name = name.removeprefix("seeker.")
        is_table = name in SETTINGS and SETTINGS[name].columns
        settings[name] = Document(value, name).data if is_table else value
    return settings


def load_scenario(name: str, overrides: Mapping[str, object] | None = None) -> Scenario:
    """Load a shipped scenario or a YAML file, with `overrides` on top.

    A folder stands for the scenario.yaml in it.
    """
    names = shipped()
    path = names.get(name.lower(), Path(name).expanduser())
    title = path.stem
    if (path / "scenario.yaml").is_file():
        title, path = path.resolve().name, path / "scenario.yaml"
    if not path.suffix and not path.is_file():
        raise SeekerError(
            f"scenario {name!r} is neither a file nor one of {', '.join(names)}"
            + suggestion(name, names)
        )
    document = Document.read(path)
    settings: dict[str, Any] = {}
    for key, value in document.mapping().items():
        if key == "seeker":
            settings.update(checked_section(document, (key,), SPECS))
        elif key in SECTIONS:
            section = checked_section(document, (key,), SECTIONS[key])
            settings.update({f"{key}.{item}": given for item, given in section.items()})
        else:
            settings[key] = _top_level(document, key, value)
    for key in ("field.file", "field.other_file", "room.map"):
        if settings.get(key):
            settings[key] = str((path.parent / Path(settings[key]).expanduser()).resolve())
    return Scenario(title, {**settings, **(overrides or {})})


def _top_level(document: Document, key: str, value: object) -> object:
    known = specs(RunSpec)
    if key not in known:
        hint = suggestion(key, [*known, "seeker", *SECTIONS])
        hint = "; it belongs under `seeker:`" if key in SPECS else hint
        raise document.error((key,), f"unknown name {key}{hint}")
    try:
        return known[key].convert(key, value)
    except SeekerError as error:
        raise document.error((key,), error) from None
