"""The bumpers, cliff sensors and wheel-drop switches of a Create 3 or a Kobuki.

Each is read wherever its maker's messages are installed. Bearings are radians left of the nose.
"""

from __future__ import annotations

import importlib
import math
from typing import Any

from rclpy.node import Node
from rclpy.qos import QoSProfile

from newton_seeker.ros.polling import polled, take
from newton_seeker.ros.process import ANY_PUBLISHER

# The middles of the bumper's zones, and the places of the cliff sensors, in iRobot's simulator.
_CREATE_3 = {
    "bump_left": 1.26,
    "bump_front_left": 0.63,
    "bump_front_center": 0.0,
    "bump_front_right": -0.63,
    "bump_right": -1.26,
    "cliff_side_left": 1.18,
    "cliff_front_left": 0.27,
    "cliff_front_right": -0.27,
    "cliff_side_right": -1.18,
}
_KOBUKI = (1.0, 0.0, -1.0)  # left, centre and right, where its URDF has the cliff sensors
_EVENTS = QoSProfile(depth=100)  # reliable, since each is sent only once
_DROPPED = math.inf  # stands for the bearing of a dropped wheel


class Bumpers:
    """Call `read` before each command."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._active: dict[Any, dict[object, float]] = {}  # by subscription and then by switch
        self._readers: dict[Any, Any] = {}
        create_3, kobuki = "irobot_create_msgs", "kobuki_ros_interfaces"
        for package, name, topic, qos, reader in (
            (create_3, "HazardDetectionVector", "hazard_detection", ANY_PUBLISHER, _hazards),
            (kobuki, "BumperEvent", "events/bumper", _EVENTS, _event),
            (kobuki, "CliffEvent", "events/cliff", _EVENTS, _event),
            (kobuki, "WheelDropEvent", "events/wheel_drop", _EVENTS, _event),
        ):
            try:
                kind = getattr(importlib.import_module(f"{package}.msg"), name)
            except ImportError:
                continue
            subscription = polled(node, kind, topic, qos)
            self._readers[subscription], self._active[subscription] = reader, {}

    @property
    def problem(self) -> str:
        """Why the robot must stand still, if it must."""
        dropped = any(_DROPPED in switches.values() for switches in self._active.values())
        return "a wheel has dropped; put the robot back on the floor" if dropped else ""

    def read(self) -> list[float]:
        """The bearings of whatever has fired since the last call."""
        fired: set[float] = set()
        for subscription, reader in self._readers.items():
            switches = self._active[subscription]
            for message in take(subscription):
                fired.update(reader(message, switches))
            if switches and not self._node.count_publishers(subscription.topic_name):
                switches.clear()  # a driver that has ended will never say that they are released
        return sorted(fired - {_DROPPED})


def _hazards(message: Any, switches: dict[object, float]) -> list[float]:
    """A Create 3 lists all its present hazards, many times a second. A frame names each sensor."""
    switches.clear()
    for hazard in message.detections:
        sensor = hazard.header.frame_id.rpartition("/")[2]
        if hazard.type == hazard.WHEEL_DROP:
            switches[sensor] = _DROPPED
        elif hazard.type in (hazard.BUMP, hazard.CLIFF, hazard.STALL):
            switches[sensor] = _CREATE_3.get(sensor, 0.0)
    return list(switches.values())


def _event(message: Any, switches: dict[object, float]) -> list[float]:
    """A Kobuki says when one switch changes. State 1 is pressed, cliff or dropped."""
    if hasattr(message, "wheel"):
        switch, bearing = message.wheel, _DROPPED
    else:
        switch = message.bumper if hasattr(message, "bumper") else message.sensor
        bearing = _KOBUKI[switch] if switch < len(_KOBUKI) else 0.0
    if not message.state:
        switches.pop(switch, None)
        return []
    switches[switch] = bearing
    return [bearing]
