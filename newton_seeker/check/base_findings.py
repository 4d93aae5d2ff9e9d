"""The checklist's lines on the base: who hears the commands, and the odometry."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from newton_seeker.check.finding import FAILURE, OK, WARNING, Finding, failure, hertz, short
from newton_seeker.check.observations import Observations
from newton_seeker.check.turning import FOLLOWS, TURNS, Following, following
from newton_seeker.records.readings import mean_rate
from newton_seeker.settings.parameters import Parameters

_LEAST_RATE = 4.0  # Hz of odometry
_SAME_CLOCK = 86400.0  # s; a stamp that is nearer to the system's time is no simulator's


def measure(seen: Observations, p: Parameters) -> dict[str, Any]:
    """The base's figures. One that cannot be told is NaN."""
    turned = following(seen, p) if seen.turn_start < math.inf else Following(math.nan, math.nan)
    return {
        "listeners": seen.base.peers,
        "odom_rate": mean_rate(np.array([message.time for message in seen.odometry])),
        "odom_frame": seen.odom_frame,
        "turn_ratio": turned.pose,
        "twist_ratio": turned.twist,
    }


def judge(seen: Observations, m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    """Judge the figures `m` against the parameters with which the seeker would run."""
    topic = seen.base.topic
    if seen.base.problem:
        yield failure("cmd_vel", seen.base.problem)
    else:
        who = ", ".join(f"{node} ({short(kind)})" for node, kind in seen.base.peers.items())
        yield Finding("cmd_vel", OK, f"{topic} is heard by {who}")
    if seen.other_senders:
        text = f"{topic} is also published by {', '.join(seen.other_senders)}"
        yield Finding("other senders", WARNING, text, "keep them silent, or use twist_mux")
    if seen.stray_clock:
        yield _clock(seen)
    yield _odometry(seen, m, p)
    if math.isfinite(m["turn_ratio"]):
        yield _following(m)
    if seen.cut_short:
        yield failure("check", f"not finished, since {seen.cut_short}")


def _clock(seen: Observations) -> Finding:
    text, cure = "/clock is published, but use_sim_time is not set", "add use_sim_time:=true"
    if abs(seen.stamp_age) < _SAME_CLOCK:
        text += "; the robot's stamps follow the system's clock"
        return Finding("clock", WARNING, text, f"if this robot is simulated, {cure}")
    return Finding("clock", FAILURE, text, cure)


def _odometry(seen: Observations, m: dict[str, Any], p: Parameters) -> Finding:
    topic = seen.odom.topic
    grave = FAILURE if p.use_wheel_speeds or p.goals_only else WARNING
    if seen.odom.problem:
        return failure("odometry", seen.odom.problem)._replace(result=grave)
    if not seen.odometry:
        text = f"{topic} is silent" if seen.odom.peers else f"nobody publishes {topic}"
        cure = "start it, or set odom_topic; without it the seeker reckons from its commands"
        return Finding("odometry", grave, text, cure)
    if not np.isfinite(np.array(seen.odometry)[:, :4]).all():
        return Finding("odometry", grave, "its pose is not finite", "restart the base's driver")
    text = f"{hertz(m['odom_rate'])} on {topic}"
    if not m["odom_rate"] >= _LEAST_RATE:
        return Finding("odometry", WARNING, text, f"publish it at {_LEAST_RATE:g} Hz or more")
    if not m["odom_frame"]:
        cure = "set header.frame_id in the driver, or RViz cannot place the markers"
        return Finding("odometry", WARNING, f"{text}, in no frame", cure)
    return Finding("odometry", OK, f"{text}, in the frame {m['odom_frame']}")


def _following(m: dict[str, Any]) -> Finding:
    ratio = m["turn_ratio"]
    text = f"odometry shows {ratio:.0%} of the commanded turn"
    if abs(ratio) < TURNS:
        cure = "check the motors' power, the emergency stop, and that odom_topic is this robot's"
        return Finding("motion", FAILURE, text, cure)
    if ratio < 0:
        cure = "left and right are swapped, in the motors or in the encoders"
        return Finding("motion", FAILURE, "odometry turns against the commands", cure)
    if abs(ratio - 1.0) > FOLLOWS:
        cure = "check the wheel separation and radius in the base's driver, and max_yaw_rate"
        return Finding("motion", FAILURE, text, cure)
    if abs(m["twist_ratio"] - ratio) > FOLLOWS:
        text += f"; its twist shows {round(100 * m['twist_ratio'])}%, but only the pose is used"
    return Finding("motion", OK, text)
