"""What a node asks of a small computer, and of whoever reads its log."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from rosgraph_msgs.msg import Clock

from newton_seeker import make_seeker
from newton_seeker.control.status import Status
from newton_seeker.ros import reporter
from newton_seeker.ros.messages import stamp_at

THREADS = """
import json, sys, threadpoolctl
sys.modules["threadpoolctl"] = None  # as where rosdep did the installing
from newton_seeker.nodes.watchdog import WatchdogNode, run_node

def show():
    print(json.dumps([pool["num_threads"] for pool in threadpoolctl.threadpool_info()]))

class Node(WatchdogNode):
    def between_callbacks(self):
        import scipy.linalg  # its own BLAS is loaded late, as under law=search
        show()
        self.finished = True
        return 0.0

show()
run_node(Node)
"""
COUNTING = """
import time
from newton_seeker.nodes.seeker import SeekerNode, run_node

class Node(SeekerNode):
    times, began = set(), None

    def between_callbacks(self):
        now = self.get_clock().now().nanoseconds
        self.times.add(now)
        if now and not self.began:
            self.began = now, time.monotonic()
        if now and now - self.began[0] > 1e9 and not self.finished:
            print("heard", len(self.times), "in", time.monotonic() - self.began[1])
            self.finished = True
        return super().between_callbacks()

run_node(Node)
"""


@pytest.mark.skipif(os.cpu_count() < 2, reason="BLAS has one thread anyway")
def test_a_node_has_one_blas_thread_and_a_program_that_imports_it_keeps_its_own(tmp_path):
    env = {**os.environ, "OPENBLAS_NUM_THREADS": "2", "ROS_LOG_DIR": str(tmp_path)}
    pytest.importorskip("threadpoolctl", reason="threadpoolctl is not installed")
    output = subprocess.check_output([sys.executable, "-c", THREADS], env=env)
    imported, running = (set(json.loads(line)) for line in output.splitlines())
    if not imported:
        pytest.skip("this NumPy's BLAS has no threads")
    assert (imported, running) == ({2}, {1})


def test_a_clock_of_1_khz_is_heard_at_about_40_hz(graph):
    graph.publish(lambda n: Clock(clock=stamp_at(n * 1_000_000)), "clock", period=0.001)
    seeker = graph.seeker(code=COUNTING, use_sim_time=True)
    assert graph.wait_for_exit(seeker) == 0
    (line,) = (line for line in graph.log(seeker).splitlines() if line.startswith("heard"))
    count, seconds = map(float, line.split()[1::2])
    assert count < 10 + 60 * seconds


def test_a_change_of_numbers_alone_is_published_and_not_logged(graph, monkeypatch):
    now, lines = [0.0], []
    monkeypatch.setattr(reporter, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(graph.node, "get_logger", lambda: SimpleNamespace(info=lines.append))
    sender = reporter.Reporter(graph.node, make_seeker(), "base_link")
    heard = graph.listen(reporter.String, "~/status", reporter.LATCHED)
    for now[0], reason in enumerate(
        ["at 1.5 m", "at 1.5 m", "at 1.5 m", *["at -0.2 m", "at 12.0 m"] * 5]
    ):
        sender.status(Status("found", reason, True))
    graph.wait(lambda: heard and heard[-1].data == "found: at 12.0 m")
    now[0] += 1
    sender.status(Status("found", "halted", True))
    assert lines == ["found: at 1.5 m", "found: halted"]
