import pytest

from newton_seeker import Seeker
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace


def begin(law, shadows, duration=80):
    settings = {"law": law, "sensor.shadows": shadows, "duration": duration}
    scenario = load_scenario("burger_light", settings)
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    return seeker, trace, run(trace, seeker)


def found_after(law, shadows):
    seeker, trace, ticks = begin(law, shadows, 120)
    assert any(seeker.state == "found" for _ in ticks)
    return trace["t"][-1]


@pytest.mark.parametrize("law", ["fitted_newton", "newton"])
def test_passing_shadows_cost_no_more_than_their_own_seconds(law):
    shadows = [(t, t + 1.5, 0.3 + 0.1 * (t % 5)) for t in range(7, 120, 11)]
    shaded = found_after(law, shadows)
    own = 1.5 * sum(start < shaded for start, _, _ in shadows)
    assert shaded <= found_after(law, []) + own


def test_a_passing_shadow_does_not_undo_found_but_a_lasting_one_does():
    _, trace, ticks = begin("fitted_newton", [(48, 50, 0.7), (55, 99, 0.7)], 60)
    list(ticks)
    assert set(trace.states[trace.ticks(46) : trace.ticks(57)]) == {"found"}
    assert trace.states[-1] == "seeking"
