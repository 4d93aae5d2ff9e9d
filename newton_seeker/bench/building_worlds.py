"""The buildings benchmark's worlds. Each draws a scenario from a seed."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.bench.worlds import WORLDS, Settings
from newton_seeker.presets import preset
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import check
from newton_seeker.world.field_spec import FieldSpec
from newton_seeker.world.fields import make_field
from newton_seeker.world.grid import Mask
from newton_seeker.world.room import PLANS, Room, RoomSpec
from newton_seeker.world.scenario import SETTINGS, Scenario
from newton_seeker.world.survey_file import read_outline, value_columns
from newton_seeker.world.ways import Ways, ways_in

DURATION = 600.0  # s
DRIFT = {"odometry.speed_error": 0.02, "odometry.yaw_rate_error": 0.005, "odometry.yaw_bias": 3e-4}
SURVEY_FILES = ("calibration_df.csv", "layout.csv")
"""In a survey's folder: the readings, with a column for each radio, and the walls' corners."""

_ROOMY = 0.5  # m from anything solid, for the source and the start
_APART = (5.0, 10.0)  # m on foot
_APART_IN_SURVEY = (3.0, 1e6)
_PASSAGE = 0.25  # m; the way on foot keeps this far from walls, or more for a wide base


def _radio(rng: random.Random) -> Settings:
    return {**WORLDS["radio"].draw(rng), "field.wall_loss": 4.0, **antenna(rng)}


def antenna(rng: random.Random) -> Settings:
    """A receiver's noise, and how its gain changes as it turns."""
    return {
        "sensor.noise": 2.5,
        "sensor.correlation": 0.7,
        "sensor.pattern": rng.uniform(0.0, 5.0),
        "sensor.pattern_angle": rng.uniform(0.0, math.tau),
        "sensor.pattern_2": rng.uniform(0.0, 2.0),
        "sensor.pattern_2_angle": rng.uniform(0.0, math.tau),
    }


def _lamp(rng: random.Random, bounce: float = 0.05, ambient: float = 0.005) -> Settings:
    peak = 10 ** rng.uniform(2.5, 4.0)
    return {
        **WORLDS["lamp"].draw(rng),
        "field.peak": peak,
        "field.line_of_sight": True,
        "field.bounce": bounce,
        "field.ambient": ambient * peak,
    }


def _survey(rng: random.Random) -> Settings:
    return {
        "sensor": "rf",
        "sensor_rate": 3.0,
        "sensor.rate": 3.0,
        "sensor.replay": True,
        "field.kind": "survey",
        "field.smoothing": 0.3,
        "field.peak_smoothing": 0.5,
    }


class BuildingField(NamedTuple):
    """A kind of source."""

    draw: Callable[[random.Random], Settings]
    right: float  # m within which `found` is right
    reached: float  # m
    rival: str  # the open-floor world whose gains the steering rival uses


FIELDS = {
    "radio": BuildingField(_radio, 1.5, 1.0, "radio"),
    "lamp": BuildingField(_lamp, 0.75, 0.5, "lamp"),
    "hidden lamp": BuildingField(lambda rng: _lamp(rng, 0.0, 0.055), 0.75, 0.5, "lamp"),
    "BLE flat": BuildingField(_survey, 1.5, 1.0, "radio"),
}


def robot_and_odometry(rng: random.Random, seed: int) -> Settings:
    """What every run in a building has."""
    return {
        "robot": "burger",
        "seed": seed,
        "duration": DURATION,
        "start.heading": rng.uniform(0.0, math.tau),
        "sensor.rate": 1.0 / 0.15,
        "sensor.delay": 0.1,
        "lidar.model": "lds02",
        **DRIFT,
        "odometry.x": rng.uniform(-20.0, 20.0),
        "odometry.y": rng.uniform(-20.0, 20.0),
        "odometry.heading": rng.uniform(0.0, math.tau),
    }


def draw_building(
    field: str, seed: int, settings: Mapping[str, object], map: str | None = None
) -> tuple[Scenario, float]:
    """A run on a Burger unless `settings` say otherwise, and its way on foot in metres.

    Each seed has a plan of its own, unless `map` names a map_server file. For the BLE flat, `map`
    is the survey's folder.
    """
    rng = random.Random(f"building {seed}")
    drawn = {**robot_and_odometry(rng, seed), **FIELDS[field].draw(rng)}
    if field == "BLE flat":
        drawn.update(surveyed(map, seed))
    elif map:
        drawn["room.map"] = map
    else:
        drawn.update({"room.plan": PLANS[seed % len(PLANS)], "room.plan_seed": seed})
    known = check(SETTINGS, {**drawn, **settings})

    def section(name: str) -> dict[str, Any]:
        return {k.removeprefix(name): v for k, v in known.items() if k.startswith(name)}

    room = Room(RoomSpec(**section("room.")))
    passage = max(_PASSAGE, preset("robots", known["robot"]).get("robot_radius", 0.0) + 0.05)
    peak = (
        make_field(FieldSpec(**section("field.")), 0).peaks(0.0)[0]
        if "field.file" in known
        else None
    )
    places, way = _places(random.Random(f"places {seed}"), room, passage, peak)
    return Scenario(field, {**places, **known}), way


def surveyed(folder: str | None, seed: int) -> Settings:
    """The walls of a survey's folder, and each of its radios in turn."""
    if not folder:
        raise SeekerError(f"the BLE flat needs --survey-dir, with {' and '.join(SURVEY_FILES)}")
    readings, layout = (Path(folder).expanduser() / name for name in SURVEY_FILES)
    radios, corners = value_columns(readings), read_outline(layout)
    return {
        "field.file": str(readings),
        "field.column": radios[seed % len(radios)],
        "room.walls": [(*a, *b) for a, b in zip(corners, corners[1:] + corners[:1]) if a != b],
    }


def _places(
    rng: random.Random, room: Room, passage: float, peak: tuple[float, float] | None
) -> tuple[Settings, float]:
    """The source, unless the field has its own peak, the start, and the way between them."""
    ways = ways_in(room)
    roomy = ways.clearance >= _ROOMY + 1e-3
    if room.grid is not None:
        roomy &= ~room.grid.look_up(room.grid.doubtful, ways.x, ways.y)
    low, high = _APART if peak is None else _APART_IN_SURVEY
    for _ in range(50 if roomy.any() else 0):
        x, y = peak or _pick(rng, ways, roomy)[:2]
        lengths = ways.lengths(x, y, passage)
        starts = roomy & (lengths >= low) & (lengths <= high)
        if starts.any():
            start_x, start_y, node = _pick(rng, ways, starts)
            places = {"field.x": x, "field.y": y, "start.x": start_x, "start.y": start_y}
            return dict(places), float(lengths.flat[node])
    raise SeekerError(
        f"{room.spec.map or 'the building'} is too small for the benchmark: it has no two places "
        f"that are {low:g} m apart on foot and {_ROOMY:g} m from anything solid"
    )


def _pick(rng: random.Random, ways: Ways, among: Mask) -> tuple[float, float, int]:
    nodes = np.flatnonzero(among)
    node = int(nodes[rng.randrange(len(nodes))])
    return float(ways.x.flat[node]), float(ways.y.flat[node]), node
