"""A lamp that the robot can only stand beside, and a box with the lamp beyond it."""

import math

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


@pytest.mark.parametrize("law", LAWS[:2])
def test_a_box_with_the_lamp_beyond_it_is_not_the_lamp(law):
    _, trace, ticks = begin(law, {"room.boxes": [[-2.5, 0.4, 2.5, 0.75]], "duration": 70})
    list(ticks)
    assert min(trace["y"]) == pytest.approx(0.96, abs=0.05)
    assert "found" not in trace.states


def test_it_stays_found_as_the_reckoning_drifts_and_until_the_lamp_is_taken_away():
    away = [(130, 0, 0), (150, 0, -1.5)]
    settings = {"field.moves": away, "duration": 180, "base.gain_error": 0.05}
    seeker, trace, ticks = begin("fitted_newton", {**ON_A_CABINET, **settings})
    any(seeker.state == "found" for _ in ticks)
    assert all(seeker.state == "found" for _, _ in zip(range(trace.ticks(130) - len(trace)), ticks))
    assert error(seeker, trace) < seeker.source_radius
    assert any(seeker.state == "seeking" for _ in ticks)
    assert seeker.peaks == []
