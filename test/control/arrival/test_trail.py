import pytest

from newton_seeker import make_seeker
from newton_seeker.control.arrival.trail import Trail

P = make_seeker("burger", "light", dither_frequency=0.63, yaw_rate=0.3).parameters  # bins of 1 s


def filled(seconds, signal=lambda t: t, trail=None, start=0):
    trail = trail or Trail()
    for tick in range(4 * start, 4 * (start + seconds)):
        t = tick / 4
        trail.add(t, (2 * t, -t, 0.3 * t), signal(t), P)
    return trail


def test_a_bin_holds_the_means_of_its_readings():
    bins = filled(5).latest(2)
    assert [column[-1] for column in bins] == pytest.approx([3.375, 6.75, -3.375, 1.0125, 3.375, 4])
    assert len(bins.t) == 2


def test_a_repeated_value_counts_once_where_it_first_came():
    bins = filled(30, lambda t: t // 8).overview()
    assert (bins.t.tolist(), bins.readings.tolist()) == ([0, 8, 16], [1, 1, 1])


def test_an_overview_reaches_far_back_in_few_bins():
    times = filled(1000).overview().t
    assert len(times) < 100
    assert times[-1] - times[0] > 180
    assert times[-1] - times[-50] == pytest.approx(49)


def test_what_came_before_a_break_is_given_only_on_request():
    trail = filled(10)
    trail.mark_break()
    assert not len(trail.overview().t)
    filled(4, trail=trail, start=10)
    assert trail.overview().t.min() == trail.latest(50).t.min() > 10
    assert len(trail.latest(50, across_breaks=True).t) == 13
