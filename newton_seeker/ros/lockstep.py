"""Notes that keep the simulator in step with the field and the seeker.

For each tick, the simulator publishes `odom` and perhaps `scan`, and waits until the field has
answered and the seeker has heard all that was sent. Only then does it publish `/clock`, and wait
for the command. It repeats whatever is not answered, and the others ignore a repeat. So a busy
machine changes how long a run takes, and nothing else.

A note is a JSON list of a kind, a time in nanoseconds and a payload, on a hidden topic:

    ["field", t, reading or null]     the field has handled odom
    ["heard field", t, null]          the seeker has that reading; likewise scan and odom
    ["tick", t, record]               the seeker has ticked
    ["ready", 0, sent]                the seeker waits for the clock, and has sent a zero, or not
"""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from std_msgs.msg import String

_TOPIC = "_lockstep"


class Inbox:
    """Holds a tick's messages, which arrive in any order, to hand them over in the offline one."""

    _ORDER = ("odom", "scan", "field")

    def __init__(self) -> None:
        self._held: dict[str, Callable[[float], None]] = {}
        self._last: dict[str, object] = {}

    def hold(self, topic: str, identity: object, deliver: Callable[[float], None]) -> None:
        """Keep a message, unless its `identity` shows that it is the last one again."""
        if identity != self._last.get(topic):
            self._last[topic], self._held[topic] = identity, deliver

    def deliver(self, t: float) -> None:
        """Hand over all that is held, as having arrived at time `t`."""
        for topic in self._ORDER:
            if topic in self._held:
                self._held.pop(topic)(t)


def note_sender(node: Node) -> Callable[[str, int, object], None]:
    """A function that sends a note."""
    publisher = node.create_publisher(String, _TOPIC, 20)
    return lambda kind, ns, payload: publisher.publish(String(data=json.dumps([kind, ns, payload])))


def receive_notes(node: Node, receive: Callable[[str, int, Any], None]) -> None:
    """Call `receive` with each note."""
    node.create_subscription(String, _TOPIC, lambda message: receive(*json.loads(message.data)), 20)
