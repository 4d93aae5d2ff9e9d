"""ROS 2 nodes. They translate messages and hold no mathematics."""

import sys
from types import TracebackType

_report = sys.excepthook


def _report_unless_interrupt(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """Keep a Ctrl-C quiet while rclpy is still loading, before a node can handle signals."""
    if not issubclass(kind, KeyboardInterrupt):
        _report(kind, error, trace)


sys.excepthook = _report_unless_interrupt
