import pytest

from newton_seeker.bench.contacts import LONG_PUSH, draw, run_trial
from newton_seeker.control.guard.contact import Contact
from newton_seeker.control.guard.speed_limit import Guard
from newton_seeker.settings.parameters import LAWS, ROBOTS

SEEDS = range(len(LAWS) * len(ROBOTS))
# Blank scans with slip, a camera too near a wall, dropped scans, and a camera that fails unnoticed.
HARD = (227, 278, 515, 967, 1497)


def test_the_seeds_cover_every_base_and_law():
    drawn = (draw(seed).parameters for seed in SEEDS)
    assert len({(p.robot, p.law) for p in drawn}) == len(SEEDS)


@pytest.mark.parametrize("seed", [*SEEDS[::3], *HARD])
def test_the_robot_touches_nothing_that_it_sees_and_leans_on_nothing(seed):
    outcome = run_trial(seed)
    assert (outcome.contacts, outcome.wrong_beliefs) == (0, 0)
    assert outcome.push <= LONG_PUSH


def test_without_the_guard_it_would(monkeypatch):
    monkeypatch.setattr(Guard, "top_speed", lambda *_: 1.0)
    monkeypatch.setattr(Contact, "touch", lambda *_: None)
    assert any(run_trial(seed).contacts for seed in SEEDS)
    assert any(run_trial(seed).push > LONG_PUSH for seed in reversed(SEEDS))
