import pytest

from newton_seeker.bench.contacts import draw, run_trial
from newton_seeker.control.guard.speed_limit import Guard
from newton_seeker.settings.parameters import LAWS, ROBOTS

SEEDS = range(len(LAWS) * len(ROBOTS))
HARD = (278, 515, 967)  # a camera that starts too near to a wall, and scans dropped at the start


def test_the_seeds_cover_every_base_and_law():
    drawn = (draw(seed).parameters for seed in SEEDS)
    assert len({(p.robot, p.law) for p in drawn}) == len(SEEDS)


@pytest.mark.parametrize("seed", [*SEEDS, *HARD])
def test_the_robot_touches_nothing(seed):
    assert run_trial(seed).contacts == 0


def test_without_the_guard_it_would(monkeypatch):
    monkeypatch.setattr(Guard, "top_speed", lambda *_: 1.0)
    assert any(run_trial(seed).contacts for seed in SEEDS)
