"""A whole robot as one real node: base, odometry, lidar, sensor and clock. It publishes no TF."""

import math
import random
import time
from array import array

import pytest
from box_room import BOX, ranges_in
from geometry_msgs.msg import TransformStamped, TwistStamped
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance, LaserScan
from std_msgs.msg import Header

from newton_seeker.control.motion import along_arc
from newton_seeker.ros.messages import nanoseconds, pose_message, stamp_at
from newton_seeker.ros.process import LATCHED


def lamp_at(x, y):
    return lambda pose: 500 / (1 + math.dist(pose[:2], (x, y)) ** 2) ** 1.5


class MockRobot:
    """Its clock steps at each command, so it goes as fast as the node under test, and no faster."""

    def __init__(self, graph, field, mount=(-0.032, 0, 0, False), step=0.05, clock="clock"):
        self.field, self.mount, self.step = field, mount, step
        self.t, self.command, self.path = 100.0, (0.0, 0.0), [(0.0, 0.0, 0.0)]
        self._due, self._rng, node = 0.0, random.Random(0), graph.node
        topics = {Clock: clock, Odometry: "odom", LaserScan: "scan", Illuminance: "field"}
        self._out = {kind: node.create_publisher(kind, name, 10) for kind, name in topics.items()}
        self.timer = node.create_timer(0.02, lambda: time.monotonic() > self._due and self._step())
        self._graph = graph
        self.listen()

    def listen(self):
        self.listener = self._graph.node.create_subscription(TwistStamped, "cmd_vel", self._obey, 1)

    @property
    def pose(self):
        return self.path[-1]

    def wait_for(self, seconds):
        end = self.t + seconds
        self._graph.wait(lambda: self.t >= end)

    def _obey(self, message):
        twist, age = message.twist, self.t - nanoseconds(message.header.stamp) / 1e9
        self.command, self._due = (twist.linear.x, twist.angular.z), time.monotonic() + 0.3
        if abs(age) < 0.01 and not self.timer.is_canceled():
            self._step()

    def _step(self):
        self.t += self.step
        self.path.append(along_arc(self.pose, *self.command, self.step))
        stamp = stamp_at(round(self.t * 1e3) * 10**6)
        odom = Odometry(header=Header(stamp=stamp, frame_id="odom"), child_frame_id="base_link")
        odom.pose.pose = pose_message(self.pose)
        odom.twist.twist.linear.x, odom.twist.twist.angular.z = self.command
        messages = [odom]
        if len(self.path) % 2 == 0:
            level = self.field(self.pose) * self._rng.gauss(1, 0.001)
            header = Header(stamp=stamp, frame_id="sensor")
            messages.append(Illuminance(header=header, illuminance=level))
        if len(self.path) % 4 == 0:
            scan = LaserScan(angle_increment=math.tau / 360, range_min=0.12, range_max=8.0)
            ranges = ranges_in(BOX, self.pose, self.mount) + self._rng.gauss(0, 0.002)
            scan.header, scan.ranges = Header(stamp=stamp, frame_id="laser"), array("f", ranges)
            messages.append(scan)
        for message in (*messages, Clock(clock=stamp)):
            self._out[type(message)].publish(message)


def link(parent, child, x=0.0, y=0.0, yaw=0.0, upside_down=False):
    message = TransformStamped(header=Header(frame_id=parent), child_frame_id=child)
    shift, q = message.transform.translation, message.transform.rotation
    shift.x, shift.y = float(x), float(y)
    cos, sin = math.cos(yaw / 2), math.sin(yaw / 2)
    q.w, q.x, q.y, q.z = (0.0, cos, sin, 0.0) if upside_down else (cos, 0.0, 0.0, sin)
    return message


def publish_tf(graph, *links, topic="tf_static"):
    """Static transforms are sent once, and others ten times a second."""
    kind = pytest.importorskip("tf2_msgs.msg", reason="tf2_msgs is not installed").TFMessage
    if topic.endswith("static"):
        graph.node.create_publisher(kind, topic, LATCHED).publish(kind(transforms=links))
    else:
        graph.publish(lambda n: kind(transforms=links), topic)
