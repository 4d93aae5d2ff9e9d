"""Drive a base: `ros2 launch newton_seeker robot.launch.py robot:=burger sensor:=light`.

Add --show-args for the arguments. They are defined, with the nodes to start, in nodes/plan.py.
"""

from launch import LaunchDescription

from newton_seeker.bringup.launching import describe
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, robot_launch


def generate_launch_description() -> LaunchDescription:
    """The entry point that launch looks for."""
    return describe(ROBOT_ARGUMENTS, robot_launch, __file__)
