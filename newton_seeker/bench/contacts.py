"""Does the robot touch what it sees, or lean on what it cannot? Random rooms, faults and laws."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping
from typing import Any, NamedTuple

from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.worlds import Settings
from newton_seeker.control.seeker import Seeker
from newton_seeker.presets import layered
from newton_seeker.settings.parameters import LAWS, ROBOTS
from newton_seeker.world.lidar import FAILURES, MODELS
from newton_seeker.world.loop import run
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace

DURATION = 40.0
"""Simulated seconds in a run."""

LONG_PUSH = 3.0
"""Seconds for which a robot may push against anything."""

_TOUCHING = 0.05  # m; a robot that is told to move, and rests this near to a thing, pushes it
_RECENT = 3.0  # s after a touch, within which a belief in it is right
_START_GAP = (0.05, 0.6)  # m between the robot's rim and the nearest obstacle
_MOVED = 1.0  # m of path, for a run to have put the guard to any test

Box = tuple[float, float, float, float]


class Outcome(NamedTuple):
    """One run."""

    contacts: int  # with things that reach up to the lidar
    gap: float  # m, the least between the robot's rim and any of those
    path: float  # m driven
    bumps: int = 0  # with things that lie below the lidar
    push: float = 0.0  # s, the longest for which it pushed against anything
    wrong_beliefs: int = 0  # that it had hit something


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
    settings.update(_faults(rng))
    return Scenario("contacts", {**settings, **_hazards(rng, settings, radius, bearing)})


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


def _hazards(rng: random.Random, drawn: Mapping[str, Any], radius: float, way: float) -> Settings:
    """Today's lidars, sunlight, slip, and low boxes about the `way` from the start to the lamp."""
    robot = drawn["robot"]
    hazards: Settings = {
        "odometry.spins": rng.random() < 0.5,
        "odometry.slip": rng.choice((0.0, 0.0, 0.0, rng.uniform(0.1, 0.4))),
        "lidar.false_returns": rng.choice((0.0, 0.0, 0.0, 0.03)),
        "base.on_contact": "back_off" if robot == "turtlebot4" else "hold",
        "base.bumper": robot in ("turtlebot4", "kobuki") and rng.random() < 0.5,
    }
    if "lidar.field_of_view" not in drawn:
        hazards["lidar.model"] = rng.choice(("custom", *MODELS))
    low = []
    for _ in range(rng.choice((0, 0, 2, 3))):
        dx, dy = rng.uniform(0.02, 0.5), rng.uniform(0.02, 0.5)
        distance = radius + math.hypot(dx, dy) + rng.uniform(0.02, 0.4)
        bearing = way + rng.uniform(-1.5, 1.5)
        x = drawn["start.x"] + distance * math.cos(bearing)
        y = drawn["start.y"] + distance * math.sin(bearing)
        low.append((x - dx, y - dy, x + dx, y + dy))
    return {**hazards, "room.low_boxes": low}


def run_trial(seed: int) -> Outcome:
    """Run one seed."""
    return score(draw(seed))


def score(scenario: Scenario) -> Outcome:
    """Any touch of a thing that is tall enough counts, whether or not the lidar had seen it."""
    trace, seeker = Trace(scenario), Seeker(scenario.parameters)
    beliefs = [seeker.contacts for _ in run(trace, seeker)]
    room, low = Room(scenario.room), Room(RoomSpec(boxes=scenario.room.low_boxes))
    places, radius = list(zip(trace["x"], trace["y"])), scenario.base.robot_radius
    collisions, speeds = trace["collisions"], trace["linear"]
    contacts = bumps = wrong = pushed = longest = 0
    touched_at = -math.inf
    for tick in range(1, len(places)):
        place, t = places[tick], trace["t"][tick]
        if collisions[tick] > collisions[tick - 1]:
            tall = room.clearance(*place) < low.clearance(*place)
            contacts, bumps, touched_at = contacts + tall, bumps + (not tall), t
        rests = speeds[tick - 1] and place == places[tick - 1]
        if rests and min(room.clearance(*place), low.clearance(*place)) < radius + _TOUCHING:
            pushed, touched_at = pushed + 1, t
        else:
            pushed = 0
        longest = max(longest, pushed)
        wrong += beliefs[tick] > beliefs[tick - 1] and t - touched_at > _RECENT
    gap = min(room.clearance(*place) for place in set(places[::4])) - radius
    path = sum(map(math.dist, places[::4], places[4::4]))
    return Outcome(contacts, gap, path, bumps, longest * scenario.period_ns / 1e9, wrong)


def measure(seeds: range) -> dict[str, Any]:
    """The figures over these seeds. `moved` is the share of runs that drove a metre or more."""
    outcomes = run_all(run_trial, seeds)
    runs = list(zip(seeds, outcomes))
    return {
        "runs": len(outcomes),
        "contacts": sum(outcome.contacts for outcome in outcomes),
        "failed_seeds": [seed for seed, outcome in runs if outcome.contacts],
        "moved": sum(outcome.path >= _MOVED for outcome in outcomes) / len(outcomes),
        "least_gap": min(outcome.gap for outcome in outcomes),
        "bumped_runs": sum(outcome.bumps > 0 for outcome in outcomes),
        "longest_push": max(outcome.push for outcome in outcomes),
        "long_push_seeds": [seed for seed, outcome in runs if outcome.push > LONG_PUSH],
        "wrong_beliefs": sum(outcome.wrong_beliefs for outcome in outcomes),
        "wrong_belief_seeds": [seed for seed, outcome in runs if outcome.wrong_beliefs],
    }


def describe(figures: Mapping[str, Any]) -> str:
    """The figures of `measure`, for people."""

    def listed(key: str) -> str:
        return f" (seeds {', '.join(map(str, figures[key]))})" if figures[key] else ""

    return (
        f"{figures['runs']} runs of {DURATION:g} s, of which {figures['moved']:.0%} drove "
        f"{_MOVED:g} m or more.\n"
        f"{figures['contacts']} contacts with things that the lidar can see"
        f"{listed('failed_seeds')}; the least gap was {figures['least_gap']:.3f} m.\n"
        f"{figures['bumped_runs']} runs hit a thing below the lidar. The longest push took "
        f"{figures['longest_push']:.1f} s, and {len(figures['long_push_seeds'])} runs pushed for "
        f"over {LONG_PUSH:g} s{listed('long_push_seeds')}.\n"
        f"{figures['wrong_beliefs']} wrong beliefs of contact{listed('wrong_belief_seeds')}."
    )
