"""The benchmark in buildings, scored by where the robot says `found`."""

from __future__ import annotations

import math
import random
import statistics
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from newton_seeker.bench.baseline import Baseline
from newton_seeker.bench.building_worlds import DRIFT, DURATION, FIELDS, draw_building
from newton_seeker.bench.open_floor import median_interval, wilson
from newton_seeker.bench.parallel import run_all
from newton_seeker.bench.scoring import Target
from newton_seeker.bench.source_worlds import FLAT, SOURCES, draw_source, files_for
from newton_seeker.bench.steering import GAINS, Steering
from newton_seeker.bench.worlds import Settings
from newton_seeker.control.motion import placed_at
from newton_seeker.control.seeker import Seeker
from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.fields import make_field
from newton_seeker.world.loop import run
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.trace import Trace

LAWS = ("search", "fitted_newton", "steering")
_RIVALS: dict[str, Settings] = {
    "steering": {"law": "gradient", "room.lidar_rate": 0.0},
    "baseline": {"law": "search"},
}
_STOPPED = 5.0  # s in that state that end a run
_SURVEYS = ("BLE flat", FLAT)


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
    more_laws: tuple[str, ...] = ()  # beside its table's


_FAULTS = {
    "jumps": _jumps,
    "stops": _stops("outages"),
    "freezes": _stops("freezes"),
    "drifts 3 times": _drifts,
}
_MORE_LAWS = {
    "onfloor": ("fitted_newton", "newton"),
    "tablelamp": ("fitted_newton",),
    "shaded": ("fitted_newton",),
    **{name: ("baseline",) for name, source in SOURCES.items() if source.signal == "radio"},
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
    **{name: Row("sources", name, more_laws=_MORE_LAWS.get(name, ())) for name in SOURCES},
}
TABLES = {"sources": LAWS[:1], "buildings": LAWS, "odometry": LAWS[:1], "bases": LAWS[:1]}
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
    error: float = math.inf  # m from its estimate to the source, at the end
    radius: float = math.inf  # m, which it then gave for that estimate

    @property
    def time(self) -> float:
        """The time to a right `found`."""
        return self.ended_at if self.right else math.inf

    @property
    def reached(self) -> bool:
        """Whether it ever came near."""
        return self.reached_at < math.inf

    @property
    def radius_true(self) -> bool:
        """Whether it gave a radius, and that held the source."""
        return self.error <= self.radius < math.inf


class Trial:
    """One run of a row. `trace`, `seeker` and `targets` stay, for a picture."""

    def __init__(
        self,
        row: str,
        seed: int,
        law: str = "search",
        map: str | None = None,
        settings: Mapping[str, object] | None = None,
    ) -> None:
        _, field, robot, fault, _ = ROWS[row]
        chosen = {"law": law, **_RIVALS.get(law, {})}
        given = {"robot": robot, **chosen, **fault(random.Random(f"fault {seed}"))}
        given.update(settings or {})
        if field in SOURCES:
            local = chosen["law"] != "search"
            self.scenario, self.way, self.targets = draw_source(field, seed, given, map, local)
            self._reached = self.targets
        else:
            self.scenario, self.way = draw_building(field, seed, given, map)
            source = make_field(self.scenario.field, seed).peaks(0.0)[0]
            target = Target(source, source, FIELDS[field].right, Room(self.scenario.room))
            self.targets = [target]
            self._reached = [target._replace(near=FIELDS[field].reached, walls=Room(RoomSpec()))]
        p = self.scenario.parameters
        if law == "steering":
            self.seeker: Seeker = Steering(p, GAINS[FIELDS[field].rival])
        else:
            self.seeker = Baseline(p) if law == "baseline" else Seeker(p)
        self.trace = Trace(self.scenario)

    def run(self) -> Outcome:
        """Until the first `found`, until it has stayed `stopped`, or for the whole duration."""
        trace, seeker, states = self.trace, self.seeker, self.trace.states
        stopped, patience = 0, trace.ticks(_STOPPED)
        for _ in run(trace, seeker):
            stopped = stopped + 1 if states[-1] == "stopped" else 0
            if states[-1] == "found" or stopped > patience:
                break
        trace.reason = seeker.status.reason
        path, found = list(zip(trace["x"], trace["y"])), states[-1] == "found"
        right = found and any(target.is_at(path[-1]) for target in self.targets)
        reached_at = trace.first_time(any(t.is_at(at) for t in self._reached) for at in path)
        pose, estimate = (*path[-1], trace["heading"][-1]), seeker.source
        return Outcome(
            right=right,
            wrong=found and not right,
            reached_at=math.inf if reached_at is None else reached_at,
            ended_at=trace["t"][-1],
            distance=self._distance(path[-1]),
            limit=self.way / self.scenario.base.speed_range(0.0)[1],
            contacts=int(trace["collisions"][-1]),
            reason=trace.reason,
            error=self._distance(placed_at(pose, *estimate)) if estimate else math.inf,
            radius=seeker.source_radius or math.inf,
        )

    def _distance(self, place: tuple[float, float]) -> float:
        return min(math.dist(place, target.source) for target in self.targets)


def run_building(
    row: str,
    seed: int,
    law: str = "search",
    map: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> Outcome:
    """Run and score one of ROWS. `map` is a map_server file, or a folder of fields or a survey."""
    return Trial(row, seed, law, map, settings).run()


def summarise(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The figures of one row, with 95 % confidence intervals."""
    runs = len(outcomes)
    figures: dict[str, Any] = {"runs": runs}
    for name in ("right", "wrong", "reached", "radius_true"):
        count = sum(getattr(outcome, name) for outcome in outcomes)
        figures.update({name: count / runs, f"{name}_interval": wilson(count, runs)})
    for name, values in (
        ("median_time", [o.time for o in outcomes]),
        ("limit_ratio", [o.time / o.limit for o in outcomes]),
    ):
        figures.update(
            {name: statistics.median(values), f"{name}_interval": median_interval(values)}
        )
    unfound = [o.distance for o in outcomes if not (o.right or o.wrong)]
    return {
        **figures,
        "median_radius": statistics.median(o.radius for o in outcomes),
        "unfound": len(unfound),
        "unfound_median_distance": statistics.median(unfound or [0.0]),
        "unfound_greatest_distance": max(unfound, default=0.0),
        "median_reached_at": statistics.median(o.reached_at for o in outcomes),
        "median_limit": statistics.median(o.limit for o in outcomes),
        "contacts": sum(o.contacts for o in outcomes),
        "runs_with_contact": sum(o.contacts > 0 for o in outcomes),
    }


def choose(
    table: str, only: str, has_survey: bool, fields: str | None = None
) -> list[tuple[str, str]]:
    """The table's pairs of a row and a law whose name, "row, law", holds the text `only`.

    A whole name chooses that pair alone. Rows that lack their data are left out, unless no other
    is chosen.
    """
    text = only.lower()
    pairs = {
        f"{name}, {law}".lower(): (name, law)
        for name, row in ROWS.items()
        for law in TABLES[table] + row.more_laws
        if row.table == table
    }
    chosen = [pairs[text]] if text in pairs else [pairs[name] for name in pairs if text in name]
    if not chosen:
        raise SeekerError(f"--only {only} matches no row of {table}")

    def has_data(row: str) -> bool:
        return has_survey if row in _SURVEYS else row not in SOURCES or bool(files_for(row, fields))

    return [(row, law) for row, law in chosen if has_data(row)] or chosen


def _run(job: tuple[str, int, str, str | None]) -> Outcome:
    return run_building(*job)


def measure(
    rows: Sequence[tuple[str, str]], seeds: range, map: str | None, survey: str | None
) -> list[dict[str, Any]]:
    """Run each pair of a row and a law on every seed."""
    places = {row: survey if row in _SURVEYS else map for row, _ in rows}
    for row, law in rows:  # so that a bad file is reported before the long wait
        Trial(row, seeds[0], law, places[row])
    outcomes = run_all(_run, [(row, seed, law, places[row]) for row, law in rows for seed in seeds])
    size = len(seeds)
    return [
        {"row": row, "law": law, **summarise(outcomes[i * size : (i + 1) * size])}
        for i, (row, law) in enumerate(rows)
    ]
