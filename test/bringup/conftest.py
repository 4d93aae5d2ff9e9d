import shutil

import pytest

PARENT = """
from ament_index_python.packages import get_package_share_directory
from launch import LaunchDescription
from launch.actions import *
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import PushRosNamespace, SetParameter, SetParametersFromFile, SetRemap

NS = {namespace!r}

def include(name, **arguments):
    path = get_package_share_directory("newton_seeker") + f"/launch/{{name}}.launch.py"
    return IncludeLaunchDescription(path, launch_arguments=arguments.items())

def burger(**arguments):
    return include("robot", **{{"robot": "burger", "sensor": "light", **arguments}})

def generate_launch_description():
    return LaunchDescription([{actions}])
"""


@pytest.fixture
def ros2(graph, colcon_install):
    """Start the real `ros2` command, with a colcon build sourced."""
    program = shutil.which("ros2") or pytest.skip("the ros2 command is not installed")
    return lambda *words, **variables: graph.spawn(
        [program, *words], {**colcon_install[1], "PYTHONUNBUFFERED": "1", **variables}
    )


@pytest.fixture
def parent(graph, ros2):
    """Launch a file with these actions, in which NS is the test's namespace."""

    def launch(actions, *words):
        path = graph.folder / "parent.launch.py"
        path.write_text(PARENT.format(namespace=graph.namespace[1:], actions=actions))
        return ros2("launch", str(path), *words)

    return launch
