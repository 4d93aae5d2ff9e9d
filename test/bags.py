"""Write bags as rosbag2 would, from plain numbers."""

import math

import numpy as np
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

STORE = get_typestore(Stores.ROS2_JAZZY)
EPOCH = 1.7e9


def message(kind, *values, **fields):
    package, name = kind.split("/")
    return STORE.types[f"{package}/msg/{name}"](*values, **fields)


def header(stamp):
    seconds, ns = divmod(round(stamp * 1e9), 10**9)
    return message("std_msgs/Header", message("builtin_interfaces/Time", seconds, ns), "odom")


def twist(speed, yaw_rate):
    linear, angular = (
        message("geometry_msgs/Vector3", *v) for v in ((speed, 0, 0), (0, 0, yaw_rate))
    )
    return message("geometry_msgs/Twist", linear, angular)


def odometry(stamp, x, y, heading):
    turn = message("geometry_msgs/Quaternion", 0, 0, math.sin(heading / 2), math.cos(heading / 2))
    pose = message("geometry_msgs/Pose", message("geometry_msgs/Point", x, y, 0), turn)
    return message(
        "nav_msgs/Odometry",
        header(stamp),
        "base_link",
        message("geometry_msgs/PoseWithCovariance", pose, np.zeros(36)),
        message("geometry_msgs/TwistWithCovariance", twist(0, 0), np.zeros(36)),
    )


def illuminance(stamp, value):
    return message("sensor_msgs/Illuminance", header(stamp), value, 0.0)


def scan(stamp, ranges):
    ranges, step = np.asarray(ranges, np.float32), math.tau / len(ranges)
    fields = (0, math.tau - step, step, 0, 0.2, 0.12, 3.5, ranges, ranges)
    return message("sensor_msgs/LaserScan", header(stamp), *fields)


def write_bag(path, rows, storage="mcap", compression=None, store=STORE):
    """`rows` are (seconds since EPOCH, topic, message)."""
    writer = Writer(path, version=9, storage_plugin=StoragePlugin[storage.upper()])
    if compression:
        writer.set_compression(CompressionMode[compression.upper()], CompressionFormat.ZSTD)
    connections = {}
    with writer:
        for t, topic, each in rows:
            kind = each.__msgtype__
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, kind, typestore=store)
            ns = round(EPOCH * 1e9) + round(t * 1e9)
            writer.write(connections[topic], ns, store.serialize_cdr(each, kind))
    return path
