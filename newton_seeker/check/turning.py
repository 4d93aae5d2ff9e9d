"""What turning on the spot shows of the odometry, the sensor's mount and the lidar."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from newton_seeker.check.observations import Observations
from newton_seeker.records.heading import Turn, on_the_spot
from newton_seeker.records.readings import DECIBELS
from newton_seeker.records.trajectory import Array
from newton_seeker.settings.parameters import Parameters

FOLLOWS = 0.25
"""The share by which odometry may miss the commanded turn, and still follow it."""

TURNS = 0.3
"""A base whose odometry shows less than this share of the commanded turn does not turn."""


class Following(NamedTuple):
    """Odometry over what was commanded: 1 is right, and −1 the wrong way. NaN with no odometry."""

    pose: float
    twist: float


def following(seen: Observations, p: Parameters) -> Following:
    """Compare the odometry's turns with the commanded ones."""
    times, headings, yaw_rates = _odometry(seen)
    if len(times) < 5:
        return Following(math.nan, math.nan)
    commanded = np.interp(times, *_reckoned(seen, p))
    commanded -= commanded.mean()
    if np.ptp(commanded) < 1.0:
        return Following(math.nan, math.nan)
    # A TurtleBot3's twist spikes as the heading passes π.
    sane = np.where(np.abs(yaw_rates) < 10.0, yaw_rates, 0.0)
    by_twist = np.cumsum(sane * np.diff(times, prepend=times[0]))
    pose, twist = np.array([headings, by_twist]) @ commanded / (commanded @ commanded)
    return Following(float(pose), float(twist))


def sensor_turn(seen: Observations, p: Parameters) -> Turn | None:
    """The sensor's pattern, in dB unless it is raw, and its delay. None if they cannot be told."""
    ratio = following(seen, p).pose
    if abs(ratio) < TURNS:
        return None
    headings = _reckoned(seen, p) if math.isnan(ratio) else _odometry(seen)[:2]
    readings = seen.readings(p)
    readings = readings.where(np.isfinite(readings.signals(p.sensor))).fresh()
    readings = readings.where(
        (readings.times >= seen.commands[0][0]) & (readings.times < seen.test_start)
    )
    signals = DECIBELS.get(p.sensor, 1.0) * readings.signals(p.sensor)
    return on_the_spot(readings.times, signals, *headings)


def _odometry(seen: Observations) -> tuple[Array, Array, Array]:
    rows = np.array(seen.odometry).reshape(-1, 5)
    rows = rows[(rows[:, 0] >= seen.commands[0][0]) & np.isfinite(rows[:, 3])]
    return rows[:, 0], np.unwrap(rows[:, 3]), rows[:, 4]


def _reckoned(seen: Observations, p: Parameters) -> tuple[Array, Array]:
    """Times, and the headings to which the commands should have brought the base by then."""
    times, yaw_rates = np.array(seen.commands).T
    return times + p.base_lag, np.concatenate([[0.0], np.cumsum(yaw_rates[:-1] * np.diff(times))])
