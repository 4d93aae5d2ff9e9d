"""Which of a bag's topics are the reading, the odometry, the commands and the seeker's status."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from newton_seeker.report.salvage import Topic
from newton_seeker.settings.errors import SeekerError

ILLUMINANCE = "sensor_msgs/msg/Illuminance"
_ODOMETRY = "nav_msgs/msg/Odometry"
_POSES = (_ODOMETRY, "geometry_msgs/msg/PoseStamped", "geometry_msgs/msg/PoseWithCovarianceStamped")
_TWISTS = ("geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped")
_NUMBER = re.compile(r"std_msgs/msg/(Float|U?Int)\d+")
_SIGNAL = re.compile(r"rssi|dbm|signal|wifi|beacon|lux|light|illumin", re.I)
_NO_SIGNAL = re.compile(r"/seeker/(inverse_hessian|washout|hessian)$|batter|volt|temperat", re.I)


class Chosen(NamedTuple):
    """The topics of one robot."""

    reading: Topic
    odometry: Topic
    commands: Topic | None
    status: Topic | None


def choose_topics(
    counts: Counter[Topic], field: str, odom: str, has_member: Callable[[Topic], bool] | None
) -> Chosen:
    """`field` and `odom` are the user's choices, or empty. So is the test for `reading_field`."""
    topics = [topic for topic, _ in counts.most_common()]
    listing = ", ".join(sorted({f"{topic.name} ({topic.type})" for topic in topics}))
    has = f"it has {listing}" if topics else "it has no messages at all"

    def named(name: str, flag: str) -> list[Topic]:
        ending = f"/{name.strip('/')}"
        found = [topic for topic in topics if topic.name == ending]
        found = found or [topic for topic in topics if f"/{topic.name}".endswith(ending)]
        if not found:
            raise SeekerError(f"{flag} {name}: the bag has no message on that topic; {has}")
        return found

    readings = named(field, "--field-topic") if field else _readings(topics, has_member)
    poses = named(odom, "--odom-topic") if odom else [t for t in topics if t.type == _ODOMETRY]
    missing = {"reading": readings, "odometry": poses}
    if not (readings and poses):
        what = " and no ".join(name for name, found in missing.items() if not found)
        flags = "--odom-topic" if readings else "--field-topic and --reading-field"
        raise SeekerError(f"the bag has no {what}, unless you name it with {flags}; {has}")
    if not any(topic.type in _POSES for topic in poses):
        raise SeekerError(f"{poses[0].name} is {poses[0].type}, not one of {', '.join(_POSES)}")
    poses = [topic for topic in poses if topic.type in _POSES]

    reading = _only(_nearest(readings, poses[0]) if odom else readings, "reading", "--field-topic")
    poses = _nearest(poses, reading)
    beside = [topic for topic in poses if topic.name == f"{_namespace(reading)}/odom"]
    odometry = _only(beside or _called(poses, "/odom") or poses, "odometry", "--odom-topic")

    def of_this_robot(types: Sequence[str], *endings: str) -> Topic | None:
        for ending in endings:
            for topic in _nearest(_called(topics, ending), odometry):
                root = topic.name.removesuffix(ending) + "/"
                if topic.type in types and any(
                    t.name.startswith(root) for t in (reading, odometry)
                ):
                    return topic
        return None

    commands = of_this_robot(_TWISTS, "/cmd_vel", "/commands/velocity", "/cmd_vel_seeker")
    if commands is None:  # a topic of the user's own naming
        others = [t for t in topics if t.type in _TWISTS and _namespace(t) == _namespace(odometry)]
        commands = next(iter(others), None)
    status = of_this_robot(["std_msgs/msg/String"], "/seeker/status", "/seeker/state")
    return Chosen(reading, odometry, commands, status)


def _readings(topics: Sequence[Topic], has_member: Callable[[Topic], bool] | None) -> list[Topic]:
    """The topics that look most like a reading."""
    if has_member:
        possible = [topic for topic in topics if has_member(topic)]
    else:
        possible = [t for t in topics if t.type == ILLUMINANCE or _NUMBER.fullmatch(t.type)]
        possible += [t for t in _called(topics, "/field") if t not in possible]
    possible = [topic for topic in possible if not _NO_SIGNAL.search(topic.name)]
    likely = [t for t in possible if t.type == ILLUMINANCE or _SIGNAL.search(t.name)]
    return _called(possible, "/field") or likely or possible


def _namespace(topic: Topic) -> str:
    return topic.name.rpartition("/")[0]


def _called(topics: Sequence[Topic], ending: str) -> list[Topic]:
    return [topic for topic in topics if f"/{topic.name}".endswith(ending)]


def _nearest(topics: Sequence[Topic], other: Topic) -> list[Topic]:
    """Those that share the most of its namespace."""

    def shared(topic: Topic) -> int:
        ours, theirs = (_namespace(each).split("/") for each in (topic, other))
        return max(n for n in range(len(ours) + 1) if ours[:n] == theirs[:n])

    most = max(map(shared, topics), default=0)
    return [topic for topic in topics if shared(topic) == most]


def _only(topics: Sequence[Topic], what: str, flag: str) -> Topic:
    names = sorted({topic.name for topic in topics})
    if len(names) > 1:
        raise SeekerError(f"the {what} could be {' or '.join(names)}; choose with {flag}")
    return topics[0]
