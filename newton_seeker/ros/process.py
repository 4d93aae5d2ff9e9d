"""The life of a node's process: start, spin, and shut down in order however it ends."""

from __future__ import annotations

import math
import os
import signal
import sys
from collections.abc import Callable
from typing import Any

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions
from rclpy.time_source import TimeSource

from newton_seeker._moved import alias_renamed_methods
from newton_seeker.ros.arguments import with_uniform_lists
from newton_seeker.ros.blas import use_one_thread
from newton_seeker.ros.clock_sampler import ClockSampler
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import PARENT_VARIABLE

try:
    from rclpy.event_handler import PublisherEventCallbacks, SubscriptionEventCallbacks
except ImportError:  # Humble
    from rclpy.qos_event import PublisherEventCallbacks, SubscriptionEventCallbacks

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
ANY_PUBLISHER = QoSProfile(depth=20, reliability=ReliabilityPolicy.BEST_EFFORT)
"""A best-effort subscription hears reliable and best-effort publishers alike."""

_TEARDOWN = 4  # s; less than launch waits before it escalates

# Ctrl-Z ends a node too: frozen, it would leave the base on its last command.
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGTSTP)


class ProcessNode(Node):
    """A node that `run_node` runs."""

    finished = False
    clock_grain = 0.025  # s; a finer /clock is sampled at about this step, and 0 takes every step
    _sampler: ClockSampler | None = None

    def __init_subclass__(cls) -> None:
        alias_renamed_methods(cls)

    def every(self, period: float, callback: Callable[[], None]) -> None:
        """Add a timer that neither simulated time nor a step of the system clock can hold up."""
        self.create_timer(period, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def create_publisher(self, *args: Any, **kwargs: Any) -> Any:
        """As in Node, less the QoS event handlers, which rclpy would poll at every wake-up."""
        kwargs.setdefault("event_callbacks", PublisherEventCallbacks(use_default_callbacks=False))
        return super().create_publisher(*args, **kwargs)

    def create_subscription(
        self, msg_type: Any, topic: str, callback: Any, *args: Any, **kwargs: Any
    ) -> Any:
        """As in Node. The one that rclpy makes for `use_sim_time` is sampled."""
        if ANY_PUBLISHER in args:  # no QoS is incompatible with it, so there is no event to poll
            kwargs["event_callbacks"] = SubscriptionEventCallbacks(use_default_callbacks=False)
        if not isinstance(getattr(callback, "__self__", None), TimeSource):
            return super().create_subscription(msg_type, topic, callback, *args, **kwargs)
        self._sampler = sampler = ClockSampler(callback)
        sampler.subscription = super().create_subscription(
            msg_type, topic, sampler.receive, *args, **kwargs, callback_group=sampler.gate
        )
        return sampler.subscription

    def destroy_subscription(self, subscription: Any) -> Any:
        """As in Node."""
        if self._sampler and subscription is self._sampler.subscription:
            self._sampler = None
        return super().destroy_subscription(subscription)

    def follow_clock(self) -> float:
        """Read `/clock` if that is due, and return the most seconds until the next call."""
        return self._sampler.poll(self.clock_grain) if self._sampler else math.inf

    def between_callbacks(self) -> float:
        """Do what is due, and return the most seconds that may pass before the next call."""
        return 0.05

    def on_shutdown(self) -> None:
        """Called once before the process ends, while publishing still works."""


alias_renamed_methods(ProcessNode)


class _Timeout(float):
    """A time-out that equals any other.

    Given a new one, rclpy drops the callbacks that it has found ready and starts again with the
    timers, so a busy node would never get to its subscriptions.
    """

    __hash__ = float.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Timeout)


def run_node(make: Callable[[], ProcessNode], args: list[str] | None = None) -> int:
    """Run a node until a signal, an error, its own end, or the death of what launched it.

    `args` stands in for the command line.
    rclpy's own signal handler would close the context before the node could publish a stop.
    """
    signalled: list[int] = []
    for number in _SIGNALS:
        signal.signal(number, lambda received, _: signalled.append(received))
    orphaned = _orphan_test()
    use_one_thread()
    try:
        with with_uniform_lists(sys.argv if args is None else args) as words:
            rclpy.init(args=words, signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        print(f"error: bad ROS arguments: {' '.join(str(error).split())}", file=sys.stderr)
        return 2
    try:
        node = make()
        executor = SingleThreadedExecutor()
        try:
            executor.add_node(node)
            while not (signalled or node.finished or orphaned()):
                executor.spin_once(_Timeout(min(node.follow_clock(), node.between_callbacks())))
        finally:
            node.on_shutdown()
            # Fast DDS can spin for ever in destroy_node when its peers leave at the same moment.
            # It holds the interpreter meanwhile, so only the kernel can end the process.
            signal.alarm(_TEARDOWN)
            executor.shutdown()  # left to the garbage collector, it may print a traceback
            node.destroy_node()
    except SeekerError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    finally:
        for number in _SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        rclpy.try_shutdown()
    return 0


def _orphan_test() -> Callable[[], bool]:
    """`ros2 launch` leaves its nodes running when it is killed, so they watch for that."""
    launcher = int(os.environ.get(PARENT_VARIABLE, "0"))
    if not launcher:
        return lambda: False
    if os.getppid() == launcher:
        return lambda: os.getppid() != launcher

    def is_gone() -> bool:  # there is a wrapper in between, or the launcher has died already
        try:
            os.kill(launcher, 0)
        except ProcessLookupError:
            return True
        except PermissionError:
            pass
        return False

    return is_gone
