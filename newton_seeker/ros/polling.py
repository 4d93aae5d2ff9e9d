"""Read a busy topic when its messages are wanted, in place of waking for each of them.

In rclpy, a wake-up of the executor costs many times more than taking a message does.
"""

from __future__ import annotations

from typing import Any

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node


class Gate(ReentrantCallbackGroup):  # type: ignore[misc]
    """The executor watches this group's subscriptions only while it is open."""

    is_open = False

    def can_execute(self, entity: Any) -> bool:
        return self.is_open


def polled(node: Node, kind: Any, topic: str, qos: Any) -> Any:
    """A subscription whose messages wait for `take`."""
    return node.create_subscription(kind, topic, lambda message: None, qos, callback_group=Gate())


def take(subscription: Any) -> list[Any]:
    """The messages that wait, oldest first."""
    messages: list[Any] = []
    with subscription.handle:
        while len(messages) < subscription.qos_profile.depth:
            taken = subscription.handle.take_message(subscription.msg_type, False)
            if taken is None:
                break
            messages.append(taken[0])
    return messages
