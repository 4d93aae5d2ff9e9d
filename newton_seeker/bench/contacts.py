"""Does the robot ever touch anything? Random rooms, lidar faults, bases and laws."""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.worlds import Settings
from newton_seeker.presets import layered
from newton_seeker.settings.parameters import LAWS, ROBOTS
from newton_seeker.world.lidar import FAILURES
from newton_seeker.world.loop import simulate
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import Scenario

DURATION = 40.0
"""Simulated seconds in a run."""

_START_GAP = (0.05, 0.6)  # m between the robot's rim and the nearest obstacle
_MOVED = 1.0  # m of path, for a run to have put the guard to any test

Box = tuple[float, float, float, float]


class Outcome(NamedTuple):
    """One run."""

    contacts: int
    gap: float  # m, the least between the robot's rim and any obstacle
    path: float  # m driven


def draw(seed: int) -> Scenario:
    """A start close to an obstacle, and a lamp beyond it. Seeds cycle through bases and laws."""
    rng = random.Random(f"contacts {seed}")
    robot, law = ROBOTS[seed % len(ROBOTS)], LAWS[seed // len(ROBOTS) % len(LAWS)]
    radius = layered({"robot": robot}).robot_radius
    boxes, (x, y), toward = _furnish(rng, radius)
    distance, bearing = rng.uniform(1.5, 3.0), toward + rng.uniform(-0.6, 0.6)
    settings: Settings = {
        "seed": seed,
        "duration": DURATION,
        "robot": robot,
        "law": law,
        "sensor": "light",
        "use_wheel_speeds": rng.random() < 0.3,
        "start.x": x,
        "start.y": y,
        "start.heading": rng.uniform(0.0, math.tau),
        "field.kind": "lamp",
        "field.peak": 3000.0,
        "field.x": x + distance * math.cos(bearing),
        "field.y": y + distance * math.sin(bearing),
        "sensor.relative_noise": 0.01,
        "base.gain_error": 0.03,
        "odometry.fitted": rng.random() < 0.5,
        "odometry.speed_error": 0.02,
        "odometry.yaw_rate_error": 0.005,
        "room.boxes": boxes,
    }
    if rng.random() < 0.25:
        settings["yaw_rate"] = -layered({"robot": robot, "sensor": "light", "law": law}).yaw_rate
    return Scenario("contacts", {**settings, **_faults(rng)})


def _furnish(rng: random.Random, radius: float) -> tuple[list[Box], tuple[float, float], float]:
    """Boxes, a start, and the bearing from there to the middle of the nearest box."""
    half = rng.uniform(1.5, 3.0), rng.uniform(1.5, 3.0)
    furniture = []
    for _ in range(rng.randint(3, 8)):
        x, y = (rng.uniform(-side, side) for side in half)
        dx, dy = (0.5 * 0.05 * 30.0 ** rng.random() for _ in half)  # from a leg to a sofa
        furniture.append((x - dx, y - dy, x + dx, y + dy))
    boxes = furniture + ([(-half[0], -half[1], *half)] if rng.random() < 0.75 else [])
    room = Room(RoomSpec(boxes=tuple(boxes)))
    while True:
        x, y = (rng.uniform(-side, side) for side in half)
        inside = any(x1 < x < x2 and y1 < y < y2 for x1, y1, x2, y2 in furniture)
        if not inside and _START_GAP[0] < room.clearance(x, y) - radius < _START_GAP[1]:
            middles = [((x1 + x2) / 2 - x, (y1 + y2) / 2 - y) for x1, y1, x2, y2 in furniture]
            dx, dy = min(middles, key=lambda middle: math.hypot(*middle))
            return boxes, (x, y), math.atan2(dy, dx)


def _faults(rng: random.Random) -> Settings:
    """One kind of view, and each other fault by chance."""
    faults: Settings = {
        "lidar.beams": rng.choice((180, 360)),
        "lidar.no_return": rng.choice(("zero", "inf")),
        "lidar.too_near": rng.choice(("zero", "nan", "minus_inf")),
        "room.lidar_dropout": rng.choice((0.0, 0.02, 0.1)),
    }
    view = rng.choice(("round", "round", "masked", "front", "camera"))
    if view == "masked":
        faults["lidar.masks"] = [(rng.uniform(0.6, 1.4) * math.pi, rng.uniform(0.5, 2.1))]
        faults["lidar.masked"] = rng.choice(("nan", "above_max"))
    elif view == "front":
        faults["lidar.field_of_view"] = rng.uniform(1.0, 1.5) * math.pi
    elif view == "camera":
        faults.update({"lidar.field_of_view": 1.0, "lidar.beams": 120, "lidar.range_min": 0.45})
        faults["lidar.too_near"] = rng.choice(("nan", "minus_inf"))
    if view != "camera" and rng.random() < 0.3:
        bearing, distance = rng.uniform(0.5, 1.3), rng.uniform(0.09, 0.15)
        faults["lidar.own_parts"] = [(side * bearing, 0.1, distance) for side in (-1.0, 1.0)]
    if rng.random() < 0.35:
        faults["lidar.dropped_scans"] = rng.uniform(0.1, 0.6)
    if rng.random() < 0.3:
        faults["lidar.clock_offset"] = rng.uniform(1.0, 1000.0)
    if rng.random() < 0.3:
        faults["lidar.failure"] = rng.choice(FAILURES[1:])
        faults["lidar.fails_at"] = rng.uniform(0.2, 0.8) * DURATION
    return faults


def run_trial(seed: int) -> Outcome:
    """Run one seed. Any contact counts, whether or not the lidar had seen the thing."""
    scenario = draw(seed)
    trace, room = simulate(scenario), Room(scenario.room)
    places = list(zip(trace["x"], trace["y"]))[::4]
    gap = min(room.clearance(*place) for place in set(places)) - scenario.base.robot_radius
    path = sum(map(math.dist, places, places[1:]))
    return Outcome(int(trace["collisions"][-1]), gap, path)


def measure(seeds: range) -> dict[str, Any]:
    """The figures over these seeds. `moved` is the share of runs that drove a metre or more."""
    outcomes = run_all(run_trial, seeds)
    return {
        "runs": len(outcomes),
        "contacts": sum(outcome.contacts for outcome in outcomes),
        "failed_seeds": [seed for seed, outcome in zip(seeds, outcomes) if outcome.contacts],
        "moved": sum(outcome.path >= _MOVED for outcome in outcomes) / len(outcomes),
        "least_gap": min(outcome.gap for outcome in outcomes),
    }
