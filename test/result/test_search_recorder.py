import math
import subprocess
import sys

import pytest

from newton_seeker import Seeker
from newton_seeker.control.status import Status
from newton_seeker.presets import layered
from newton_seeker.result import search_recorder
from newton_seeker.result.search_recorder import Recorder


class Scripted:
    """Has a Seeker's properties, which the test sets."""

    def __init__(self, **settings):
        self.parameters = layered({"robot": "burger", "sensor": "light", **settings})
        self.state, self.ended, self.reckoned_pose = "seeking", False, (5.0, 5.0, 1.0)
        self.source = self.source_radius = self.view = None
        self.peaks, self.t = [], 0.0
        self.recorder = Recorder(self)

    @property
    def status(self):
        return Status(self.state, f"it is {self.state}", True)

    def play(self, state, seconds, speed=0.0, reading=100.0):
        self.state, results = state, []
        for _ in range(round(10 * seconds)):
            x, y, heading = self.reckoned_pose
            step, self.t = 0.1 * speed, self.t + 0.1
            self.reckoned_pose = (
                x + step * math.cos(heading),
                y + step * math.sin(heading),
                heading,
            )
            self.recorder.observe(reading)
            results.append(self.recorder.tick(self.t))
        return [result for result in results if result]


def test_found_gives_one_result_in_the_frame_of_the_start():
    seeker = Scripted()
    assert seeker.play("waiting", 3) + seeker.play("seeking", 10, 0.2) == []
    seeker.source, seeker.source_radius = (0.3, 0.1), 0.2
    seeker.peaks = [(-1.0, 2.0, 900.0), (0.2, 0.1, 500.0)]
    (result,) = seeker.play("found", 5)
    assert (result.outcome, result.frame, result.radius) == ("found", "start", 0.2)
    assert (result.time, result.distance) == pytest.approx((10, 2), abs=0.11)
    assert result.source == pytest.approx((2.3, 0.1), abs=0.03)
    assert result.peaks == [pytest.approx((1.0, 2.0, 900.0), abs=0.03)]

    turned = result.in_frame("map", (10.0, 0.0, math.pi / 2))
    assert turned.source == pytest.approx((9.9, 0.3))
    assert turned.peaks == [pytest.approx((8.0, -1.0, 900.0))]
    assert turned.start == pytest.approx((10, -2, math.pi / 2), abs=0.03)
    assert turned.readings[0] == pytest.approx((10, -2, 100), abs=0.03)


def test_a_doubt_at_the_source_is_no_new_search_but_leaving_it_is():
    seeker = Scripted()
    seeker.play("seeking", 10, 0.2)
    assert len(seeker.play("found", 1)) == 1
    assert seeker.play("seeking", 2, 0.2) + seeker.play("found", 1) == []
    assert seeker.play("stopped", 20) + seeker.play("seeking", 15, 0.2, reading=7.0) == []
    (second,) = seeker.play("found", 1)
    assert set(second.readings[:-1, 2]) == {7.0}
    assert seeker.recorder.finish("shut down") is None


def test_a_pause_is_no_ending_and_a_search_that_resumes_is_covered_whole():
    seeker = Scripted()
    assert seeker.play("seeking", 5, 0.2) + seeker.play("stopped", 1) == []
    seeker.play("seeking", 5, 0.2)
    (stop,) = seeker.play("stopped", 60)
    assert (stop.outcome, stop.reason) == ("stopped", "it is stopped")
    seeker.play("seeking", 5, 0.2)
    assert seeker.play("found", 1)[0].distance == pytest.approx(3, abs=0.1)


def test_a_reset_ends_a_search_that_is_under_way_and_no_other():
    seeker = Scripted()
    assert seeker.recorder.finish("reset") is None
    seeker.play("seeking", 5, 0.2)
    assert seeker.recorder.finish("reset")[:2] == ("stopped", "reset")
    assert seeker.recorder.finish("reset") is None


def test_a_jump_of_the_frame_is_not_driven_and_readings_are_calibrated():
    seeker = Scripted(reading_gain=2.0, sensor_x=0.2)
    seeker.play("seeking", 5, 0.2, reading=-1.0)
    seeker.reckoned_pose = (-30.0, 2.0, 0.0)
    seeker.play("seeking", 5, 0.2)
    (result,) = seeker.play("found", 1)
    assert result.pose == pytest.approx((2, 0, 0), abs=0.05)
    assert result.readings[0] == pytest.approx((1.2, 0, 200), abs=0.05)


def test_memory_is_bounded_and_the_whole_way_is_kept(monkeypatch):
    monkeypatch.setattr(search_recorder, "MAX_READINGS", 64)
    seeker = Scripted()
    seeker.play("seeking", 100, 0.1)
    xs = seeker.recorder.finish("").readings[:, 0]
    assert 32 <= len(xs) < 64
    assert max(xs[1:] - xs[:-1]) == pytest.approx(min(xs[1:] - xs[:-1]))
    assert xs[0] < 0.1 and xs[-1] > 9.7


@pytest.mark.parametrize("ending", ["disabled", "time_limit"])
def test_a_real_seeker_s_endings_are_noticed(ending):
    seeker = Seeker(layered({"robot": "burger", "sensor": "light", "time_limit": 2}))
    recorder, results = Recorder(seeker), []
    for tick in range(200):
        if tick == 20 and ending == "disabled":
            seeker.disable()
        seeker.observe(tick / 20, 100 + tick % 3)
        seeker.command(tick / 20)
        results.append(recorder.tick(tick / 20))
    (result,) = filter(None, results)
    assert ending in result.reason


def test_the_node_s_side_loads_neither_the_simulator_nor_matplotlib():
    code = (
        "import sys, newton_seeker.result.search_recorder, newton_seeker.result.writer\n"
        "print([m for m in sys.modules if m in ('matplotlib', 'newton_seeker.world')])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
