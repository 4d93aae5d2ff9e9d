"""The benchmark in buildings, scored by where the robot says `found`."""

from __future__ import annotations

import math
import random
import statistics
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from newton_seeker.bench.building_worlds import DRIFT, DURATION, FIELDS, draw_building
from newton_seeker.bench.open_floor import median_interval, wilson
from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.steering import GAINS, Steering
from newton_seeker.bench.worlds import Settings
from newton_seeker.control.seeker import Seeker
from newton_seeker.control.status import Cause
from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.loop import run
from newton_seeker.world.room import Room
from newton_seeker.world.trace import Trace

LAWS = ("search", "fitted_newton", "steering")
_GAVE_UP = (Cause.UNREACHABLE.value.reason, Cause.LOOKED_EVERYWHERE.value.reason)


def _sound(rng: random.Random) -> Settings:
    return {}


def _jumps(rng: random.Random) -> Settings:
    """Every 10 to 40 s, by 3 cm to 7 m and by up to a radian for each metre."""
    jumps, t = [], 0.0
    while (t := t + rng.uniform(10.0, 40.0)) < DURATION:
        size, bearing = 10 ** rng.uniform(-1.5, 0.85), rng.uniform(0.0, math.tau)
        turn = min(size, math.pi) * rng.uniform(-1.0, 1.0)
        jumps.append((t, size * math.cos(bearing), size * math.sin(bearing), turn))
    return {"odometry.jumps": jumps}


def _stops(how: str) -> Callable[[random.Random], Settings]:
    return lambda rng: {f"odometry.{how}": [(rng.uniform(5.0, 40.0), 2.0 * DURATION)]}


def _drifts(rng: random.Random) -> Settings:
    return {name: 3.0 * deviation for name, deviation in DRIFT.items()}


class Row(NamedTuple):
    """A field, a base, and what is wrong with its odometry."""

    table: str
    field: str
    robot: str = "burger"
    fault: Callable[[random.Random], Settings] = _sound


_FAULTS = {
    "jumps": _jumps,
    "stops": _stops("outages"),
    "freezes": _stops("freezes"),
    "drifts 3 times": _drifts,
}
ROWS = {
    "radio": Row("buildings", "radio"),
    "radio, turtlebot4": Row("buildings", "radio", "turtlebot4"),
    "lamp": Row("buildings", "lamp"),
    "hidden lamp": Row("buildings", "hidden lamp"),
    "BLE flat": Row("buildings", "BLE flat"),
    **{
        f"{field}, odometry {name}": Row("odometry", field, fault=fault)
        for field in ("radio", "lamp")
        for name, fault in _FAULTS.items()
    },
    **{f"radio, {robot}": Row("bases", "radio", robot) for robot in ("waffle_pi", "kobuki")},
    **{f"lamp, {r}": Row("bases", "lamp", r) for r in ("waffle_pi", "turtlebot4", "kobuki")},
}
TABLES = {"buildings": LAWS, "odometry": LAWS[:1], "bases": LAWS[:1]}
"""The laws that each table runs."""


class Outcome(NamedTuple):
    """One run. Infinite means never."""

    right: bool  # it said `found` near the source, with nothing solid in between
    wrong: bool  # it said so elsewhere
    reached_at: float  # s
    ended_at: float  # s
    distance: float  # m from the source, at the end
    limit: float  # s that the way on foot takes at top speed
    contacts: int
    reason: str  # for the last state

    @property
    def time(self) -> float:
        """The time to a right `found`."""
        return self.ended_at if self.right else math.inf

    @property
    def reached(self) -> bool:
        """Whether it ever came near."""
        return self.reached_at < math.inf


class Trial:
    """One run of a row. `trace` and `seeker` stay, for a picture."""

    def __init__(
        self,
        row: str,
        seed: int,
        law: str = "search",
        map: str | None = None,
        settings: Mapping[str, object] | None = None,
    ) -> None:
        _, field, robot, fault = ROWS[row]
        self._field, steering = FIELDS[field], law == "steering"
        chosen = {"law": "gradient", "room.lidar_rate": 0.0} if steering else {"law": law}
        given = {"robot": robot, **chosen, **fault(random.Random(f"fault {seed}"))}
        self.scenario, self.way = draw_building(field, seed, {**given, **(settings or {})}, map)
        p = self.scenario.parameters
        self.seeker = Steering(p, GAINS[self._field.rival]) if steering else Seeker(p)
        self.trace = Trace(self.scenario)

    def run(self) -> Outcome:
        """Until the first `found`, until the seeker gives up, or for the whole duration."""
        trace, seeker, states = self.trace, self.seeker, self.trace.states
        for _ in run(trace, seeker):
            if states[-1] == "found" or (
                states[-1] == "stopped" and seeker.status.reason in _GAVE_UP
            ):
                break
        trace.reason = seeker.status.reason
        times, distances, found = trace["t"], trace.distances(), states[-1] == "found"
        x, y, *source = (trace[name][-1] for name in ("x", "y", "source_x", "source_y"))
        hidden = Room(self.scenario.room).walls_between((x, y), (source[0], source[1]))
        right = found and distances[-1] <= self._field.right and not hidden
        reached_at = trace.first_time(r <= self._field.reached for r in distances)
        return Outcome(
            right=right,
            wrong=found and not right,
            reached_at=math.inf if reached_at is None else reached_at,
            ended_at=times[-1],
            distance=distances[-1],
            limit=self.way / self.scenario.base.speed_range(0.0)[1],
            contacts=int(trace["collisions"][-1]),
            reason=trace.reason,
        )


def run_building(
    row: str,
    seed: int,
    law: str = "search",
    map: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> Outcome:
    """Run and score one of ROWS. `map` is a map_server file, or the BLE flat's folder."""
    return Trial(row, seed, law, map, settings).run()


def summarise(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The figures of one row, with 95 % confidence intervals."""
    runs = len(outcomes)
    figures: dict[str, Any] = {"runs": runs}
    for name in ("right", "wrong", "reached"):
        count = sum(getattr(outcome, name) for outcome in outcomes)
        figures.update({name: count / runs, f"{name}_interval": wilson(count, runs)})
    for name, values in (
        ("median_time", [o.time for o in outcomes]),
        ("limit_ratio", [o.time / o.limit for o in outcomes]),
    ):
        figures.update(
            {name: statistics.median(values), f"{name}_interval": median_interval(values)}
        )
    return {
        **figures,
        "median_reached_at": statistics.median(o.reached_at for o in outcomes),
        "median_limit": statistics.median(o.limit for o in outcomes),
        "contacts": sum(o.contacts for o in outcomes),
        "runs_with_contact": sum(o.contacts > 0 for o in outcomes),
    }


def choose(table: str, only: str, has_survey: bool) -> list[tuple[str, str]]:
    """The table's pairs of a row and a law whose name, "row, law", holds the text `only`.

    A whole name chooses that pair alone.
    """
    text = only.lower()
    pairs = {
        f"{name}, {law}".lower(): (name, law)
        for name, row in ROWS.items()
        for law in TABLES[table]
        if row.table == table and (has_survey or row.field != "BLE flat" or text.startswith("ble"))
    }
    chosen = [pairs[text]] if text in pairs else [pairs[name] for name in pairs if text in name]
    if not chosen:
        raise SeekerError(f"--only {only} matches no row of {table}")
    return chosen


def _run(job: tuple[str, int, str, str | None]) -> Outcome:
    return run_building(*job)


def measure(
    rows: Sequence[tuple[str, str]], seeds: range, map: str | None, survey: str | None
) -> list[dict[str, Any]]:
    """Run each pair of a row and a law on every seed."""
    places = {row: survey if ROWS[row].field == "BLE flat" else map for row, _ in rows}
    for row, law in rows:  # so that a bad file is reported before the long wait
        Trial(row, seeds[0], law, places[row])
    outcomes = run_all(_run, [(row, seed, law, places[row]) for row, law in rows for seed in seeds])
    size = len(seeds)
    return [
        {"row": row, "law": law, **summarise(outcomes[i * size : (i + 1) * size])}
        for i, (row, law) in enumerate(rows)
    ]
