import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from newton_seeker.bringup.runner import loopback_environment
from newton_seeker.cli import main

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "test"))  # Humble's pytest has no `pythonpath` setting

# Before anything can start ROS: loopback only, in a domain of this process's own.
_environment = loopback_environment()
os.environ.clear()
os.environ.update(_environment, ROS_DOMAIN_ID=str(20 + os.getpid() % 80))
# Humble checks the type of each message field. Later releases do so only on request.
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"
# A shell's `&` starts a command with SIGINT ignored, which the processes under test would inherit.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process, and return its status, output and errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def source_copy(tmp_path_factory):
    """A workspace's src/newton_seeker, so that builds leave nothing in the checkout."""
    copy = tmp_path_factory.mktemp("workspace") / "src" / "newton_seeker"
    leftovers = shutil.ignore_patterns(".*", "*.egg-info", "__pycache__", "build", "install", "log")
    return shutil.copytree(ROOT, copy, ignore=leftovers)


@pytest.fixture(scope="session")
def colcon_install(source_copy):
    """The install folder of a clean colcon build, and the environment that sourcing it gives."""
    pytest.importorskip("colcon_ros", reason="colcon is not installed")
    workspace = source_copy.parents[1]
    subprocess.run([sys.executable, "-m", "colcon", "build"], cwd=workspace, check=True)
    dump = subprocess.check_output(
        ["bash", "-c", "source install/setup.bash && env -0"], cwd=workspace, text=True
    )
    return workspace / "install", dict(item.split("=", 1) for item in dump.split("\0") if item)


@pytest.fixture
def graph(tmp_path):
    """A namespace of its own, in which to start nodes and watch them."""
    pytest.importorskip("rclpy", reason="ROS is not installed")
    from harness import Graph

    graph = Graph(tmp_path)
    yield graph
    graph.close()
