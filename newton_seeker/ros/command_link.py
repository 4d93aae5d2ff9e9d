"""The way to the base: `cmd_vel`, in the one type that the base listens for."""

from __future__ import annotations

import math
import time
from typing import Any

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.node import Node

from newton_seeker.ros.listeners import UNKNOWN_NODE, is_observer
from newton_seeker.settings.node import NodeSettings

_TYPES = {"geometry_msgs/msg/Twist": Twist, "geometry_msgs/msg/TwistStamped": TwistStamped}
_FIXED = {"twist": Twist, "twist_stamped": TwistStamped}
_NAMING = 2.0  # s for which a listener with no name yet is not taken for the base


class CommandLink:
    """Call `refresh` a few times a second. Until the type is known, nothing is published."""

    def __init__(self, node: Node, wiring: NodeSettings) -> None:
        self.type: Any = None
        self.problem = ""  # why the base would not hear a command
        self._node, self._settings = node, wiring
        self._publisher: Any = None
        self._seen_at: dict[bytes, float] = {}
        self._topic = node.resolve_topic_name("cmd_vel")
        self._use(_FIXED.get(wiring.cmd_vel_type))
        self.refresh()

    def wanted_type(self) -> Any:
        """The type that `refresh` would use."""
        heard = {_TYPES[name] for name in self._listeners() if name in _TYPES}
        if self._settings.cmd_vel_type == "auto" and len(heard) == 1:
            return heard.pop()
        return self.type

    def refresh(self) -> None:
        """Look at who listens."""
        self._use(self.wanted_type())
        listeners, topic = self._listeners(), self._topic
        if not listeners:
            self.problem = f"nobody listens on {topic}; start the base, or set cmd_vel_topic"
        elif self.type not in [_TYPES.get(name) for name in listeners]:
            ours = self.type.__name__ if self.type else "one of Twist and TwistStamped"
            self.problem = (
                f"the types differ on {topic}: it is read as {' and '.join(sorted(listeners))}, "
                f"and this node sends {ours}; set cmd_vel_type to the base's"
            )
        elif not self._publisher.get_subscription_count():
            self.problem = (
                f"not connected to the subscriber of {topic} yet; if this lasts, check its QoS"
            )
        else:
            self.problem = ""

    def send(self, linear: float, angular: float) -> bool:
        """Publish a command, and return whether that was done."""
        if self._publisher is None:
            return False
        message = twist = self.type()
        if self.type is TwistStamped:
            message.header.stamp = self._node.get_clock().now().to_msg()
            message.header.frame_id = self._settings.base_frame
            twist = message.twist
        twist.linear.x, twist.angular.z = linear, angular
        self._publisher.publish(message)
        return True

    def stop(self) -> None:
        """Publish zero, and wait a bounded time for it to arrive."""
        if self._publisher is None:
            return
        for _ in range(3):  # a best-effort base acknowledges nothing, and may miss one
            self.send(0.0, 0.0)
            time.sleep(0.02)
        self._publisher.wait_for_all_acked(Duration(seconds=0.5))

    def _listeners(self) -> set[str]:
        infos = self._node.get_subscriptions_info_by_topic(self._topic)
        now = time.monotonic()
        unnamed = [bytes(info.endpoint_gid) for info in infos if info.node_name == UNKNOWN_NODE]
        self._seen_at = {gid: self._seen_at.get(gid, now) for gid in unnamed}
        return {
            info.topic_type
            for info in infos
            if not is_observer(info.node_name)
            and now - self._seen_at.get(bytes(info.endpoint_gid), -math.inf) > _NAMING
        }

    def _use(self, kind: Any) -> None:
        if kind is not self.type:
            if self._publisher is not None:
                self._node.destroy_publisher(self._publisher)
            self._publisher, self.type = self._node.create_publisher(kind, "cmd_vel", 10), kind


class SimulatedCommandLink(CommandLink):
    """Holds its commands back while a stranger in their topic's namespace listens for them.

    That can only be a base that was put there by mistake. The simulator goes on without the topic.
    """

    def send(self, linear: float, angular: float) -> bool:
        namespace = self._topic.rpartition("/")[0]
        for info in self._node.get_subscriptions_info_by_topic(self._topic):
            if info.node_name == UNKNOWN_NODE:
                return False
            known = info.node_name == "unicycle" or is_observer(info.node_name)
            if info.node_namespace == namespace and not known:
                self._node.get_logger().warning(
                    f"{info.node_name} may be a real base: nothing is sent on {self._topic}",
                    once=True,
                )
                return False
        return super().send(linear, angular)


class NoCommands:
    """Stands for a CommandLink where another node drives. It leaves `cmd_vel` alone."""

    problem = ""

    def refresh(self) -> None:
        """There is no base to look for."""

    def send(self, linear: float, angular: float) -> bool:
        """Drop a command."""
        return False

    def stop(self) -> None:
        """Stopping is the other node's task."""
