"""The `rviz` executable: RViz with the shipped displays, and the odometry's frame as its own."""

from __future__ import annotations

import os
import shutil
import signal
import sys
from typing import Any

from nav_msgs.msg import Odometry

from newton_seeker.ros.messages import FRAME, frame_of
from newton_seeker.ros.process import ANY_PUBLISHER, ProcessNode, run_node
from newton_seeker.settings.files import config_dir

_PATIENCE = 5.0  # s


class FrameFinder(ProcessNode):
    """Ends at the first message on `odom`, or without one, and hands over the frame."""

    def __init__(self, frames: list[str]) -> None:
        super().__init__("rviz_frame")
        self._frames = frames
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self.every(_PATIENCE, self._give_up)

    def _on_odom(self, odom: Any) -> None:
        self._frames.append(frame_of(odom))
        self.finished = True

    def _give_up(self) -> None:
        self.get_logger().warning(
            f"nothing on {self.resolve_topic_name('odom')}; if its frame is not {FRAME}, "
            "set RViz's Fixed Frame by hand"
        )
        self._frames.append(FRAME)
        self.finished = True


def main() -> int:
    """Become rviz2, with this process's arguments."""
    program = shutil.which("rviz2")
    if program is None:
        print("error: rviz2 is not installed: apt install ros-$ROS_DISTRO-rviz2", file=sys.stderr)
        return 2
    frames: list[str] = []
    status = run_node(lambda: FrameFinder(frames))
    if frames:
        config = str(config_dir() / "seeker.rviz")
        _become([program, "-d", config, "-f", frames[0], *sys.argv[1:]])
    return status


def _become(command: list[str]) -> None:
    # An alarm and ignored signals would outlive the exec.
    signal.alarm(0)
    for number in signal.valid_signals():
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)
    os.execv(command[0], command)


if __name__ == "__main__":
    sys.exit(main())
