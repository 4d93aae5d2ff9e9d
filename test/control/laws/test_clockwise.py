import numpy as np
import pytest

from newton_seeker import make_seeker
from newton_seeker.bench.worlds import draw
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.foray import Forays
from newton_seeker.world.loop import simulate


def mirrored_runs(settings):
    """Both ways round from one place on the x axis, in a field that is symmetric about it."""
    settings = {"start.x": 3, "start.y": 0, "duration": 100, **settings}
    yaw_rate = draw("lamp", 0, settings).parameters.yaw_rate
    return [
        simulate(draw("lamp", 0, {**settings, "yaw_rate": way * yaw_rate, "start.heading": way}))
        for way in (1, -1)
    ]


@pytest.mark.parametrize(
    "settings",
    [{"law": "fitted_newton"}, {"law": "newton"}, {"law": "gradient"}, {"robot": "turtlebot4"}],
)
def test_a_clockwise_run_is_the_mirror_image_and_finds_the_lamp_as_soon(settings):
    left, right = mirrored_runs(settings)
    assert max(right["angular"]) <= 0 > min(right["angular"])
    assert np.array(right["x"]) == pytest.approx(left["x"], abs=1e-3)
    assert -np.array(right["y"]) == pytest.approx(left["y"], abs=1e-3)
    assert right.states.index("found") == pytest.approx(left.states.index("found"), abs=40)


def test_forays_are_mirrored_too():
    def goals(yaw_rate):
        p = make_seeker("burger", "rf", yaw_rate=yaw_rate).parameters
        forays, fit = Forays(), LocalFit()
        fit.evidence = p.min_evidence  # a weak peak, at which it stays
        return list(dict.fromkeys(filter(None, (forays.goal(1, fit, 0, p) for _ in range(600)))))

    assert len(goals(0.15)) == 4
    assert goals(-0.15) == [(x, -y) for x, y in goals(0.15)]
