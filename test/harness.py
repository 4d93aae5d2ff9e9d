"""Real rclpy nodes that stand in for a robot, and real processes under test."""

import atexit
import contextlib
import functools
import itertools
import math
import os
import re
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

import pytest
import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Twist
from rcl_interfaces.srv import GetParameters, ListParameters, SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.qos import QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import Illuminance, LaserScan
from std_msgs.msg import String

from newton_seeker.ros.messages import stamp_at
from newton_seeker.ros.process import LATCHED

BEST_EFFORT = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)
PATIENCE = 60  # s; only a failing test waits this long
_ENDING = []


def wait_until(condition, step=lambda: time.sleep(0.02), explain=lambda: ""):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"the condition never held\n{explain()}")
        step()
    return result


def _command(message):
    twist = getattr(message, "twist", message)
    return twist.linear.x, twist.angular.z


class MockBase:
    """Like a TurtleBot3, it holds its last command for ever."""

    def __init__(self, graph, kind=Twist, qos=100, topic="cmd_vel"):
        self.messages = graph.listen(kind, topic, qos)

    @property
    def commands(self):
        return list(map(_command, self.messages))

    def moving(self):
        return bool(self.messages) and _command(self.messages[-1]) != (0, 0)

    def stopped(self):
        return bool(self.messages) and not self.moving()


@functools.cache
def shared_context():
    """Fast DDS can crash as a participant ends while its peers leave, so this one never ends.

    A context keeps its participant for as long as it has a node.
    """
    context = rclpy.Context()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(
            "FASTRTPS_DEFAULT_PROFILES_FILE", str(Path(__file__).with_name("fast_dds.xml"))
        )
        context.init()
        return context, rclpy.create_node("tests", context=context, start_parameter_services=False)


@atexit.register
def _reap():
    while _ENDING:
        process = _ENDING.pop()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(10)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


class Graph:
    def __init__(self, folder):
        self.folder, self.namespace = folder, f"/t{uuid.uuid4().hex[:8]}"
        self.context = shared_context()[0]
        self.executor = SingleThreadedExecutor(context=self.context)
        self.node = self.other_node("probe")
        self.logs, self._clients = {}, {}
        self._statuses = self.listen(String, "seeker/status", LATCHED)
        self._diagnostics = self.listen(DiagnosticArray, "/diagnostics")

    def close(self):
        """The processes end while the next test begins."""
        _reap()
        for process in self.logs:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
                _ENDING.append(process)
        nodes = self.executor.get_nodes()
        self.executor.shutdown()
        for node in nodes:
            node.destroy_node()

    def other_node(self, name, namespace=None):
        node = rclpy.create_node(
            name,
            namespace=namespace or self.namespace,
            context=self.context,
            start_parameter_services=False,
        )
        self.executor.add_node(node)
        return node

    def spawn(self, command, env=None):
        path = self.folder / f"{len(self.logs)}.log"
        with path.open("w") as log:
            process = subprocess.Popen(
                command,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env={**(env or os.environ), "ROS_LOG_DIR": str(self.folder)},
                start_new_session=True,
            )
        self.logs[process] = path
        return process

    def start(self, name, *extra, code=None, **parameters):
        program = ["-c", code] if code else ["-m", f"newton_seeker.nodes.{name}"]
        words = ["--ros-args", "-r", f"__ns:={self.namespace}", "-r", "/clock:=clock", *extra]
        for key, value in parameters.items():
            words += ["-p", f"{key}:={value}"]
        return self.spawn([sys.executable, *program, *words])

    def seeker(self, *extra, **parameters):
        return self.start("seeker", *extra, **{"robot": "burger", "sensor": "light", **parameters})

    def log(self, process):
        return self.logs[process].read_text()

    def pid(self, launch, name):
        """Of the first process of that name in a launch."""
        started = re.findall(rf"{name}-(\d+)\]: process started with pid \[(\d+)", self.log(launch))
        return min((int(number), int(pid)) for number, pid in started)[1]

    def wait(self, condition):
        return wait_until(
            condition,
            lambda: self.executor.spin_once(timeout_sec=0.02),
            lambda: "\n".join(map(self.log, self.logs)),
        )

    def wait_for_exit(self, process):
        self.wait(lambda: process.poll() is not None)
        return process.returncode

    def wait_for_more(self, messages, count):
        start = len(messages)
        self.wait(lambda: len(messages) >= start + count)

    def wait_for_status(self, words):
        return self.wait(lambda: words in self.status and self.status)

    def wait_for_diagnosis(self, words):
        def found():
            entries = [entry for array in self._diagnostics for entry in array.status]
            ours = [entry for entry in entries if entry.name == f"{self.namespace}/seeker"]
            return ours and words in ours[-1].message and ours[-1]

        return self.wait(found)

    @property
    def status(self):
        return self._statuses[-1].data if self._statuses else ""

    def listen(self, kind, topic, qos=100):
        messages = []
        self.node.create_subscription(kind, topic, messages.append, qos)
        return messages

    def publish(self, make, topic="field", qos=10, period=0.1):
        """Publish `make(n)` for n = 0, 1, ... until the returned timer is cancelled."""
        publisher, count = self.node.create_publisher(type(make(0)), topic, qos), itertools.count()
        timer = self.node.create_timer(period, lambda: publisher.publish(make(next(count))))
        timer.publisher = publisher
        return timer

    def unpublish(self, timer):
        timer.cancel()
        self.node.destroy_publisher(timer.publisher)

    def lamp(self, **options):
        return self.publish(lambda n: Illuminance(illuminance=100 + math.sin(n)), **options)

    def lidar(self, distance, seconds=lambda: 0):
        def scan(n):
            ranges = [distance()] * 360
            message = LaserScan(
                ranges=ranges, angle_increment=math.tau / 360, range_min=0.12, range_max=3.5
            )
            message.header.stamp = stamp_at(round(1e9 * seconds()))
            return message

        return self.publish(scan, "scan", BEST_EFFORT)

    def call(self, kind, name, node="seeker", **fields):
        service = f"{node}/{name}"
        if service not in self._clients:
            self._clients[service] = self.node.create_client(kind, service)
        client = self._clients[service]
        self.wait(client.service_is_ready)
        future = client.call_async(kind.Request(**fields))
        self.wait(future.done)
        return future.result()

    def get(self, name, node="seeker"):
        (value,) = self.call(GetParameters, "get_parameters", node, names=[name]).values
        return parameter_value_to_python(value)

    def dump(self):
        names = self.call(ListParameters, "list_parameters").result.names
        values = self.call(GetParameters, "get_parameters", names=names).values
        return dict(zip(names, map(parameter_value_to_python, values)))

    def set(self, **values):
        changes = [
            Parameter(name, value=value).to_parameter_msg() for name, value in values.items()
        ]
        return self.call(
            SetParametersAtomically, "set_parameters_atomically", parameters=changes
        ).result
