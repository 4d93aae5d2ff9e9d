"""The checklist's lines on the scan."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from newton_seeker.check.finding import FAILURE, OK, WARNING, Finding, failure, hertz
from newton_seeker.check.observations import Observations, Sweep
from newton_seeker.check.turning import TURNS, following
from newton_seeker.control.guard.scan import beams_of
from newton_seeker.records.readings import mean_rate
from newton_seeker.records.trajectory import Array
from newton_seeker.settings.parameters import Parameters

_LATE = 0.5  # s
_AHEAD = 15  # degrees either side of the nose


def measure(seen: Observations, p: Parameters) -> dict[str, Any]:
    """The lidar's figures, with angles in degrees, left of the nose; none with no scan."""
    if not seen.sweeps:
        return {}
    times, ages = np.array([sweep[:2] for sweep in seen.sweeps]).T
    ages, third = ages[np.isfinite(ages)], max(np.isfinite(ages).sum() // 3, 1)
    scans = [sweep.scan for sweep in seen.sweeps]
    ranges = [np.array(scan.ranges, dtype=float) for scan in scans]
    returns = [
        ((each > 0) & (each >= scan.range_min) & (each <= scan.range_max)) | (each == -math.inf)
        for scan, each in zip(scans, ranges)
    ]
    least = [each <= scan.range_min + 1e-3 for scan, each in zip(scans, ranges)]
    blocked = [np.mean(hit & near) if len(hit) else 0.0 for hit, near in zip(returns, least)]
    covered = np.sum(~np.isnan(_by_degree(seen.sweeps, p)), axis=0) > 0
    figures: dict[str, Any] = {
        "scan_rate": mean_rate(times),
        "scan_coverage": int(covered.sum()),
        "scan_sees_ahead": bool(covered[np.arange(-_AHEAD, _AHEAD + 1)].mean() > 0.5),
        "empty_beams": 1.0 - sum(hit.sum() for hit in returns) / max(sum(map(len, returns)), 1),
        "empty_scans": float(np.mean([not hit.any() for hit in returns])),
        "blocked_beams": float(np.mean(blocked)),
        "scan_age": float(np.median(ages)) if len(ages) else math.nan,
        "scan_age_growth": float(ages[-third:].min() - ages[:third].min()) if len(ages) else 0.0,
    }
    turning = [sweep for sweep in seen.sweeps if seen.turn_start <= sweep.time < seen.test_start]
    if len(turning) >= 5 and not seen.cut_short and not abs(following(seen, p).pose) < TURNS:
        figures["own_sectors"] = _own_sectors(_by_degree(turning, p), p)
    return figures


def _by_degree(sweeps: list[Sweep], p: Parameters) -> Array:
    """For each sweep and whole degree, the nearest beam's range: inf for none, NaN if unseen."""
    table = np.full((len(sweeps), 360), math.nan)
    for row, (_, _, scan) in zip(table, sweeps):
        if not len(scan.ranges) or not math.isfinite(scan.angle_min + scan.angle_increment):
            continue
        beams = beams_of(scan, p)
        bearings = np.degrees(beams.bearings) % 360
        order = np.argsort(bearings)
        round_trip = np.concatenate([bearings[order] + turn for turn in (-360, 0, 360)])
        degrees = np.arange(360)
        nearest = np.rint(np.interp(degrees, round_trip, np.arange(len(round_trip)))).astype(int)
        half_width = max(0.5, 0.51 * abs(math.degrees(scan.angle_increment)))
        within = np.abs(round_trip[nearest] - degrees) <= half_width
        row[within] = beams.ranges[order[nearest[within] % len(order)]]
    return table


def _own_sectors(table: Array, p: Parameters) -> list[list[int]]:
    """From and to, in degrees, of the returns that stayed close by throughout the turn."""
    near = p.robot_radius + math.hypot(p.lidar_x, p.lidar_y) + p.obstacle_margin
    own = np.mean(table <= near, axis=0) > 0.8
    if own.all():
        return [[-180, 180]]
    starts, ends = (np.flatnonzero(own & ~np.roll(own, shift)) for shift in (1, -1))
    if len(starts) and ends[0] < starts[0]:
        ends = np.roll(ends, -1)
    return sorted(
        [(int(degree) + 180) % 360 - 180 for degree in pair] for pair in zip(starts, ends)
    )


def judge(seen: Observations, m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    """Judge the figures `m` against the parameters with which the seeker would run."""
    topic = seen.lidar.topic
    if seen.lidar.problem:
        yield failure("scan", seen.lidar.problem)
    elif seen.sweeps:
        yield from (each(m, p) for each in (_rate, _coverage, _beams, _stamps))
        if "own_sectors" in m:
            yield _own_parts(m)
    elif seen.lidar.peers:
        cure = "start the lidar; a TurtleBot 4 stops it while docked"
        yield Finding("scan", FAILURE, f"{topic} has a publisher, but it is silent", cure)
    else:
        text = f"nobody publishes {topic}, so nothing guards against obstacles"
        cure = "start the lidar, or set scan_topic"
        yield Finding("scan", FAILURE if p.require_scan else WARNING, text, cure)


def _rate(m: dict[str, Any], p: Parameters) -> Finding:
    text = hertz(m["scan_rate"])
    if m["scan_rate"] * p.scan_timeout > 1.0:
        return Finding("scan rate", OK, text)
    text += f", too slow for scan_timeout = {p.scan_timeout:g} s"
    return Finding("scan rate", FAILURE, text, "check the lidar, or raise scan_timeout")


def _coverage(m: dict[str, Any], p: Parameters) -> Finding:
    text = f"{m['scan_coverage']}°"
    if not m["scan_sees_ahead"]:
        cure = f"check the scan's filter, and lidar_yaw, which is {p.lidar_yaw:g}"
        return Finding("scan coverage", FAILURE, f"{text}, and not the way ahead", cure)
    if m["scan_coverage"] < 170:
        cure = "it drives only where it has looked, so allow more time, or fit a wider lidar"
        return Finding("scan coverage", WARNING, text, cure)
    return Finding("scan coverage", OK, text)


def _beams(m: dict[str, Any], p: Parameters) -> Finding:
    if m["blocked_beams"] > 0.9:
        text = "nearly every beam is at the lidar's least range"
        return Finding("scan beams", FAILURE, text, "uncover the lidar, and check its driver")
    if m["empty_scans"] == 1.0:
        cure = "unless this is a large hall, check that the lidar spins"
        return Finding("scan beams", WARNING, "no beam ever returned", cure)
    if m["empty_scans"] > 0.1:
        text = f"{m['empty_scans']:.0%} of the scans are wholly empty"
        return Finding("scan beams", WARNING, text, "check the lidar's cable and power")
    return Finding("scan beams", OK, f"{m['empty_beams']:.0%} are empty")


def _stamps(m: dict[str, Any], p: Parameters) -> Finding:
    age, growth = m["scan_age"], m["scan_age_growth"]
    if growth > _LATE:
        cure = "run on the robot, not over Wi-Fi; in a simulator, set use_sim_time:=true"
        return Finding("scan stamps", FAILURE, f"they fell {growth:.1f} s further behind", cure)
    if abs(age) > _LATE:
        text = f"steadily {abs(age):.3g} s {'old' if age > 0 else 'ahead'}"
        cure = "harmless if the clocks differ; if they agree, the scans are late"
        return Finding("scan stamps", WARNING, text, cure)
    return Finding("scan stamps", OK, "none" if math.isnan(age) else f"{max(age, 0):.2f} s old")


def _own_parts(m: dict[str, Any]) -> Finding:
    if not m["own_sectors"]:
        return Finding("own parts", OK, "no beam hits the robot itself")
    sectors = ", ".join(f"{start}° to {end}°" for start, end in m["own_sectors"])
    cure = "the guard is blind behind them; move what is in the way, if you can"
    return Finding("own parts", WARNING, f"the lidar sees the robot itself at {sectors}", cure)
