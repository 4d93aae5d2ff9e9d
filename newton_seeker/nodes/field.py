"""The `field` node: the simulated sensor, which turns the true pose into readings."""

from __future__ import annotations

import sys
from typing import Any

from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance

from newton_seeker.ros.body import truth_topic
from newton_seeker.ros.copies import SimulatorNode
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.lockstep import note_sender
from newton_seeker.ros.messages import nanoseconds, planar_pose
from newton_seeker.ros.process import ANY_PUBLISHER, run_node
from newton_seeker.ros.scenario_options import ScenarioOptions
from newton_seeker.world.loop import World


class FieldNode(SimulatorNode):
    """Publishes Illuminance whatever the unit, as it is the one stamped scalar in common use.

    Like most drivers, it stamps a reading when it sends it, which hides the sensor's delay.
    """

    def __init__(self) -> None:
        super().__init__("field")
        scenario = read_options(self, ScenarioOptions).load()
        self._sensor, self._period_ns = World(scenario).sensor, scenario.period_ns
        self._mount = scenario.base.sensor_pose
        self._origin: int | None = None
        self._stamp = -1
        self._reading: float | None = None
        self._note = note_sender(self)
        self._publisher = self.create_publisher(Illuminance, "field", 10)
        topic = truth_topic(scenario.odometry)
        self.create_subscription(Odometry, topic, self._on_odom, ANY_PUBLISHER)

    def _on_odom(self, odom: Any) -> None:
        stamp, pose = nanoseconds(odom.header.stamp), planar_pose(odom.pose.pose)
        if self._origin is None:
            self._origin = stamp - self._period_ns
        if stamp != self._stamp:
            self._stamp = stamp
            self._reading = self._sensor.read((stamp - self._origin) / 1e9, *self._mount(pose))
        if self._reading is not None:
            message = Illuminance(illuminance=self._reading)
            message.header.stamp, message.header.frame_id = odom.header.stamp, odom.child_frame_id
            self._publisher.publish(message)
        self._note("field", stamp, self._reading)


def main() -> int:
    """Run the node."""
    return run_node(FieldNode)


if __name__ == "__main__":
    sys.exit(main())
