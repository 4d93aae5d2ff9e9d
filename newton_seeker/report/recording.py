"""One robot's run, taken from a bag as plain arrays on one clock."""

from __future__ import annotations

import contextlib
import math
import re
from array import array
from collections.abc import Callable, Sequence
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.records.members import default_member, number_at, numeric_members, planar_pose
from newton_seeker.records.readings import Readings
from newton_seeker.records.trajectory import Array, Track
from newton_seeker.report.bag import Bag, open_bag, progress
from newton_seeker.report.decoding import decoder
from newton_seeker.report.recorded_run import Run
from newton_seeker.report.salvage import Topic
from newton_seeker.report.topics import ILLUMINANCE, Chosen, choose_topics
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import suggestion

_SAME_CLOCK = 0.5  # s by which the stamps of messages that came together may differ


class _Series(NamedTuple):
    """Times are in seconds. A stamp of 0 is none."""

    recorded: Array
    stamps: Array
    numbers: Array


def read_run(path: Path, field_topic: str = "", odom_topic: str = "", member: str = "") -> Run:
    """Read a bag. The topics and the reading's `member` are found if they are not given."""
    with open_bag(path) as bag:
        has_member = (lambda topic: _has_member(bag, topic, member)) if member else None
        try:
            topics = choose_topics(bag.counts, field_topic, odom_topic, has_member)
            reading, odometry, commands, statuses = _read(bag, topics, member)
        except SeekerError as error:
            raise SeekerError("; ".join([f"{path}: {error}", *bag.notes])) from None

    if _share_a_clock(reading, odometry):  # stamps have no jitter, and follow simulated time
        times = reading.stamps, odometry.stamps
        offsets = odometry.stamps - odometry.recorded
    else:
        times, offsets = (reading.recorded, odometry.recorded), np.zeros(len(odometry.recorded))
    start = min(each.min() for each in times)

    def on_clock(recorded: Any) -> Any:
        return recorded + np.interp(recorded, odometry.recorded, offsets) - start

    values, poses = (_in_order(t - start, s.numbers) for t, s in zip(times, (reading, odometry)))
    track = Track(*poses)
    if track.jumps:
        bag.notes.append(f"jumps in the odometry, across which the way was joined: {track.jumps}")
    says_light = bool(re.search("lux|light|illumin", topics.reading.name + member, re.I))
    return Run(
        topics={role: topic.name for role, topic in topics._asdict().items() if topic},
        readings=Readings(values[0], values[1][:, 0]),
        says_light=says_light or topics.reading.type == ILLUMINANCE,
        track=track,
        commands=np.column_stack([on_clock(commands.recorded), commands.numbers]),
        statuses=[(max(float(on_clock(t)), 0.0), text) for t, text in statuses],
        notes=bag.notes,
    )


def _read(
    bag: Bag, topics: Chosen, member: str
) -> tuple[_Series, _Series, _Series, list[tuple[float, str]]]:
    """One pass, which keeps a few numbers of each message on the chosen topics."""
    # A split bag may hold one topic with its definition and without.
    roles = {
        each: role
        for role, topic in topics._asdict().items()
        for each in bag.counts
        if topic and each[:2] == topic[:2]
    }
    decoders = {role: decoder(topic) for role, topic in topics._asdict().items() if topic}
    extract: dict[str, Callable[[Any], Sequence[float]]] = {
        "reading": lambda message: [_reading(message, topics.reading, member)],
        "odometry": _pose,
        "commands": _command,
    }
    rows = {role: array("d") for role in extract}
    statuses, spoilt = [], 0
    total = sum(bag.counts[topic] for topic in roles)
    for topic, ns, data in progress(bag.messages(roles), total=total, unit="message"):
        role = roles[topic]
        message = decoders[role](data)
        if message is None:
            spoilt += 1
        elif role == "status":
            statuses.append((ns / 1e9, message.data))
        else:
            rows[role].extend((ns / 1e9, _stamp(message), *extract[role](message)))
    if spoilt:
        bag.notes.append(f"messages that could not be decoded: {spoilt}")

    def series(role: str, width: int) -> _Series:
        table = np.asarray(rows[role]).reshape(-1, 2 + width)
        if role != "reading":
            table = table[(np.abs(table) < 1e12).all(axis=1)]
        if not len(table) and role != "commands":
            raise SeekerError(f"no message on {getattr(topics, role).name} can be used")
        recorded, table = _in_order(table[:, 0], table)
        return _Series(recorded, table[:, 1], table[:, 2:])

    return series("reading", 1), series("odometry", 3), series("commands", 2), sorted(statuses)


def _in_order(times: Array, rows: Array) -> tuple[Array, Array]:
    order = np.argsort(times, kind="stable")
    return times[order], rows[order]


def _share_a_clock(reading: _Series, odometry: _Series) -> bool:
    """Whether both are stamped, by one clock that neither sticks nor jumps."""
    for recorded, stamps, _ in (reading, odometry):
        steps, gaps = np.diff(stamps), np.diff(recorded)
        if not len(steps) or np.mean(steps > 0) < 0.99:
            return False
        pace = np.median(steps) / max(np.median(gaps), 1e-9)
        if steps.min() < -_SAME_CLOCK or np.any(steps > 3.0 * max(pace, 1.0) * gaps + 5.0):
            return False
    apart = reading.stamps - np.interp(reading.recorded, odometry.recorded, odometry.stamps)
    return bool(np.percentile(np.abs(apart), 75) < _SAME_CLOCK)


def _has_member(bag: Bag, topic: Topic, member: str) -> bool:
    try:
        decode = decoder(topic)
    except SeekerError:
        return True  # it may have; if it is chosen, the user is told what is missing
    return any(
        number_at(decode(m[2]), member) is not None for m in islice(bag.messages([topic]), 5)
    )


def _stamp(message: Any) -> float:
    stamp = getattr(getattr(message, "header", None), "stamp", None)
    return float(stamp.sec + stamp.nanosec / 1e9) if hasattr(stamp, "nanosec") and stamp else 0.0


def _reading(message: Any, topic: Topic, member: str) -> float:
    path = member or default_member(message)
    value = number_at(message, path)
    if value is not None:
        return value
    array_path = re.split(r"[.\[]\d", path)[0]
    with contextlib.suppress(AttributeError):
        if array_path != path and hasattr(attrgetter(array_path)(message), "__len__"):
            return math.nan  # the array may be short in this message alone
    names = numeric_members(message)
    raise SeekerError(
        f"{topic.name} is {topic.type}, which has no number in `{path}`; "
        f"set --reading-field to one of: {', '.join(names) or 'none'}"
        + (suggestion(member, names) if member else "")
    )


def _pose(message: Any) -> tuple[float, float, float]:
    return planar_pose(getattr(message.pose, "pose", message.pose))


def _command(message: Any) -> tuple[float, float]:
    twist = getattr(message, "twist", message)
    return twist.linear.x, twist.angular.z
