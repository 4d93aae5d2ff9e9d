"""A lamp that the robot can only stand beside, and a box with the lamp beyond it."""

import math

import numpy as np
import pytest

from newton_seeker import Seeker
from newton_seeker.control.motion import placed_at
from newton_seeker.control.status import Cause
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

LAWS = ["fitted_newton", "newton", "gradient"]
ROOM = [-3, -0.3, 3, 3]
ON_THE_FLOOR = {"field.body": 0.1, "field.height": 0.3, "field.ambient": 30}
ON_A_CABINET = {"room.boxes": [ROOM, [-0.4, -0.3, 0.4, 0.22]], "field.height": 0.9}


def begin(law, settings):
    start = {"start.x": 0.2, "start.y": 1.4, "duration": 100}
    scenario = load_scenario("burger_light", {"law": law, **start, **settings})
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    return seeker, trace, run(trace, seeker)


def error(seeker, trace):
    """Of the estimate."""
    pose = [trace[name][-1] for name in ("x", "y", "heading")]
    return math.hypot(*placed_at(pose, *seeker.source))


@pytest.mark.parametrize(
    ("law", "lamp"),
    [*((law, ON_THE_FLOOR) for law in LAWS), ("fitted_newton", ON_A_CABINET)],
)
def test_it_says_found_beside_the_lamp_and_knows_where_that_is(law, lamp):
    seeker, trace, ticks = begin(law, lamp)
    assert any(seeker.state == "found" for _ in ticks)
    assert seeker.status == Cause.BESIDE.value
    assert trace.distances()[-1] < 0.75
    assert error(seeker, trace) < seeker.source_radius < 0.75
    assert [peak[:2] for peak in seeker.peaks] == [seeker.source]
    assert trace["collisions"][-1] == 0


@pytest.mark.parametrize("shadow", [0.45, 0.6])
def test_it_says_found_in_the_ring_of_light_round_a_table_lamp(tmp_path, shadow):
    x, y = np.mgrid[-40:41, -6:50] * 0.05
    aside, r = np.maximum(abs(x), abs(y)), np.hypot(x, y)
    direct = 60 * (aside > shadow) * np.where(r < 1.1, 1.0, 0.3) / (r**2 + 0.8) ** 1.5
    grid = {"solid": (aside < 0.24) | (y < -0.24), "value": direct + 25 / (1 + 0.2 * r**2)}
    np.savez(tmp_path / "ring.npz", source=(0, 0, 1.1), origin=(-2, -0.3), **grid)
    ring = {"field.kind": "grid", "field.file": str(tmp_path / "ring.npz"), "duration": 150}
    seeker, trace, ticks = begin("fitted_newton", ring)
    assert any(seeker.state == "found" for _ in ticks)
    assert trace.distances()[-1] < shadow + 0.35
    assert error(seeker, trace) < seeker.source_radius


@pytest.mark.parametrize("law", LAWS[:2])
def test_a_box_with_the_lamp_beyond_it_is_not_the_lamp(law):
    _, trace, ticks = begin(law, {"room.boxes": [[-2.5, 0.4, 2.5, 0.75]], "duration": 70})
    list(ticks)
    assert min(trace["y"]) == pytest.approx(0.96, abs=0.05)
    assert "found" not in trace.states
    assert len(set(trace["angular"][trace.ticks(55) :])) == 1  # one look has ruled the box out


def test_it_stays_found_as_the_reckoning_drifts_and_until_the_lamp_is_taken_away():
    away = [(130, 0, 0), (150, 0, -1.5)]
    settings = {"field.moves": away, "duration": 180, "base.gain_error": 0.05}
    seeker, trace, ticks = begin("fitted_newton", {**ON_A_CABINET, **settings})
    any(seeker.state == "found" for _ in ticks)
    assert all(seeker.state == "found" for _, _ in zip(range(trace.ticks(130) - len(trace)), ticks))
    assert error(seeker, trace) < seeker.source_radius
    assert any(seeker.state == "seeking" for _ in ticks)
    assert seeker.peaks == []
