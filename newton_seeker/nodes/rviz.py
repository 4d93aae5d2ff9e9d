"""The `rviz` executable: RViz with the shipped displays, and a view that frames the scene."""

from __future__ import annotations

import os
import shutil
import signal
import sys
import time
from pathlib import Path
from typing import Any

from geometry_msgs.msg import PolygonStamped
from nav_msgs.msg import Odometry
from rclpy.logging import get_logging_directory

from newton_seeker.bringup.scene import rviz_config
from newton_seeker.ros.messages import FRAME, frame_of
from newton_seeker.ros.process import ANY_PUBLISHER, LATCHED, ProcessNode, run_node
from newton_seeker.settings.files import config_dir

_PATIENCE = 5.0  # s
_DRAWING = 20.0  # s; the same, while a visualizer is running, which may take long over a world


class FrameFinder(ProcessNode):
    """Ends at the visualizer's scene, or without one. It hands over the frame and the corners."""

    def __init__(self, frames: list[str], corners: list[tuple[float, float]] | None = None) -> None:
        super().__init__("rviz_frame")
        self._frames, self._corners = frames, [] if corners is None else corners
        self._frame, self._began = "", time.monotonic()
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self._scene = self.create_subscription(
            PolygonStamped, "visualizer/scene", self._on_scene, LATCHED
        )
        self.every(_PATIENCE, self._give_up)

    def _on_odom(self, odom: Any) -> None:
        self._frame = frame_of(odom)

    def _on_scene(self, scene: Any) -> None:
        self._frames.append(frame_of(scene))
        self._corners += [(point.x, point.y) for point in scene.polygon.points]
        self.finished = True

    def _give_up(self) -> None:
        drawing = self.count_publishers(self._scene.topic_name)
        if drawing and time.monotonic() - self._began < _DRAWING:
            return
        if not self._frame:
            self.get_logger().warning(
                f"nothing on {self.resolve_topic_name('odom')}; if its frame is not {FRAME}, "
                "set RViz's Fixed Frame by hand"
            )
        self._frames.append(self._frame or FRAME)
        self.finished = True


def main() -> int:
    """Become rviz2, with this process's arguments."""
    program = shutil.which("rviz2")
    if program is None:
        print("error: rviz2 is not installed: apt install ros-$ROS_DISTRO-rviz2", file=sys.stderr)
        return 2
    frames: list[str] = []
    corners: list[tuple[float, float]] = []
    status = run_node(lambda: FrameFinder(frames, corners))
    if frames:
        _become([program, "-d", str(_config(corners)), "-f", frames[0], *sys.argv[1:]])
    return status


def _config(corners: list[tuple[float, float]]) -> Path:
    """A copy among ROS's logs that frames the scene, or else the shipped file."""
    if corners:
        path = Path(get_logging_directory(), f"rviz_{os.getpid()}", "seeker.rviz")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(rviz_config(corners), encoding="utf-8")
            return path
        except OSError as error:
            print(f"warning: the view is not framed: {path}: {error.strerror}", file=sys.stderr)
    return config_dir() / "seeker.rviz"


def _become(command: list[str]) -> None:
    # An alarm and ignored signals would outlive the exec.
    signal.alarm(0)
    for number in signal.valid_signals():
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)
    os.execv(command[0], command)


if __name__ == "__main__":
    sys.exit(main())
