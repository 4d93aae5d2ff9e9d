"""Copies of a simulator's topics, under names that a real robot might use too.

A simulation's loop runs on topics of its own. A remapping such as `copy/odom:=odom` asks for a copy
of one of them, for people and tools. The copy gives way to anything real.
"""

from __future__ import annotations

from typing import Any

from rclpy.node import Node

from newton_seeker.ros.listeners import UNKNOWN_NODE
from newton_seeker.ros.process import ProcessNode


class SimulatorNode(ProcessNode):
    """A node whose topics can be copied."""

    def create_publisher(self, kind: Any, topic: str, *args: Any, **kwargs: Any) -> Any:
        """As in Node. If `copy/TOPIC` is remapped, what is published goes there too."""
        publisher = super().create_publisher(kind, topic, *args, **kwargs)
        name = f"copy/{topic.lstrip('/~')}"
        if self.resolve_topic_name(name) == self.resolve_topic_name(name, only_expand=True):
            return publisher
        return _Copying(
            self, publisher, super().create_publisher(kind, name, *args, **kwargs), name
        )


class _Copying:
    """Looks at the graph before each copy."""

    def __init__(self, node: Node, publisher: Any, copy: Any, name: str) -> None:
        self._node, self._publisher, self._copy = node, publisher, copy
        self._name, self._topic = name, copy.topic_name

    def publish(self, message: Any) -> None:
        self._publisher.publish(message)
        if self._copy is None:
            return
        rivalled = self._node.count_publishers(self._topic) > 1
        if self._topic == "/clock":  # the other simulation may end, and then this one is alone
            if not rivalled:
                self._copy.publish(message)
            return
        # Unlike count_publishers, this call remaps the name that it is given.
        listeners = {i.node_name for i in self._node.get_subscriptions_info_by_topic(self._name)}
        if rivalled or "seeker" in listeners:
            self._node.destroy_publisher(self._copy)
            self._copy = None
            self._node.get_logger().warning(
                f"a robot uses {self._topic}, so the simulation leaves it; "
                f"its own is {self._publisher.topic_name}"
            )
        elif UNKNOWN_NODE not in listeners:
            self._copy.publish(message)
