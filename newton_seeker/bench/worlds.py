"""The benchmark's worlds. Each draws a scenario from a seed."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping
from typing import NamedTuple

from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import Scenario, load_scenario

Settings = dict[str, object]

MOVE_TIME = 90.0
"""When the lamp of the `moved lamp` world is moved."""


def _lamp(rng: random.Random) -> Settings:
    peak = 10 ** rng.uniform(2.5, 4.5)
    return {
        "sensor": "light",
        "field.kind": "lamp",
        "field.peak": peak,
        "field.height": rng.uniform(0.7, 2.0),
        "field.ambient": rng.uniform(0.0, 0.2) * peak,
        "sensor.relative_noise": 0.01,
        "sensor.step": 0.83,
    }


def _dim_lamp(rng: random.Random) -> Settings:
    return {**_lamp(rng), "field.peak": 200.0, "field.height": 0.7, "field.ambient": 300.0}


def _odd_lamp(rng: random.Random) -> Settings:
    return {
        **_lamp(rng),
        "field.falloff": rng.uniform(2.0, 5.0),
        "field.aspect": rng.uniform(1.0, 2.0),
        "field.angle": rng.uniform(0.0, math.pi),
        "field.drift": rng.uniform(0.0, 0.3),
        "field.drift_period": rng.uniform(60.0, 240.0),
        "sensor.delay": rng.uniform(0.1, 0.4),
    }


def _moved_lamp(rng: random.Random) -> Settings:
    lamp, bearing = _lamp(rng), rng.uniform(0.0, math.tau)
    there = (2.0 * math.cos(bearing), 2.0 * math.sin(bearing))
    return {**lamp, "field.moves": [(MOVE_TIME, 0.0, 0.0), (MOVE_TIME, *there)]}


def _flat(rng: random.Random) -> Settings:
    return {**_dim_lamp(rng), "field.peak": 0.0}


def _flat_drifting(rng: random.Random) -> Settings:
    return {**_flat(rng), "field.drift": 0.1, "field.drift_period": rng.uniform(120.0, 600.0)}


def _bowl(rng: random.Random) -> Settings:
    return {"sensor": "raw", "field.kind": "quadratic", "field.peak": 5.0, "field.hessian": 1.0}


def _radio(rng: random.Random) -> Settings:
    return {
        "sensor": "rf",
        "field.kind": "radio",
        "field.peak": rng.uniform(-60.0, -30.0),
        "field.falloff": rng.uniform(1.8, 3.0),
        "field.height": 0.5,
        "sensor.noise": 2.0,
        "sensor.step": 1.0,
    }


def _furnished(rng: random.Random) -> Settings:
    boxes = load_scenario("furnished_room").room.boxes
    room = Room(RoomSpec(boxes=boxes))
    while True:
        bearing = rng.uniform(0.0, math.tau)
        x, y = 3.0 * math.cos(bearing), 3.0 * math.sin(bearing)
        inside = sum(x1 < x < x2 and y1 < y < y2 for x1, y1, x2, y2 in boxes)
        if inside == 1 and room.clearance(x, y) > 0.35:  # in the room, and in no furniture
            return {**_lamp(rng), "room.boxes": boxes, "start.x": x, "start.y": y}


class BenchWorld(NamedTuple):
    """The source is at the origin."""

    draw: Callable[[random.Random], Settings]
    start: float  # m from the source
    radius: float  # m within which the source is reached
    duration: float  # s


WORLDS = {
    "lamp": BenchWorld(_lamp, 3.0, 0.3, 180.0),
    "dim lamp": BenchWorld(_dim_lamp, 3.0, 0.3, 400.0),
    "odd lamp": BenchWorld(_odd_lamp, 3.0, 0.3, 180.0),
    "moved lamp": BenchWorld(_moved_lamp, 3.0, 0.3, 240.0),
    "furnished room": BenchWorld(_furnished, 3.0, 0.3, 240.0),
    "flat": BenchWorld(_flat, 0.0, 1.0, 300.0),
    "flat, drifting": BenchWorld(_flat_drifting, 0.0, 1.0, 300.0),
    "bowl": BenchWorld(_bowl, 3.0, 0.3, 180.0),
    "radio": BenchWorld(_radio, 5.0, 1.0, 600.0),
}


def draw(name: str, seed: int, settings: Mapping[str, object]) -> Scenario:
    """One run in a world, on a Burger unless `settings` say otherwise."""
    world, rng = WORLDS[name], random.Random(f"world {seed}")
    bearing = rng.uniform(0.0, math.tau)
    common = {
        "robot": "burger",
        "seed": seed,
        "duration": world.duration,
        "start.x": world.start * math.cos(bearing),
        "start.y": world.start * math.sin(bearing),
        "start.heading": rng.uniform(0.0, math.tau),
        "sensor.rate": 1.0 / 0.15,
        "sensor.delay": 0.1,
        "odometry.fitted": settings.get("use_wheel_speeds", False),
    }
    return Scenario(name, {**common, **world.draw(rng), **settings})
