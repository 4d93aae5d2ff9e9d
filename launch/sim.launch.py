"""Run a scenario in simulation: `ros2 launch newton_seeker sim.launch.py [scenario:=paper]`.

Add --show-args for the arguments. They are defined, with the nodes to start, in nodes/plan.py.
"""

from launch import LaunchDescription

from newton_seeker.bringup.launching import describe
from newton_seeker.bringup.plan import SIM_ARGUMENTS, sim_launch


def generate_launch_description() -> LaunchDescription:
    """The entry point that launch looks for."""
    return describe(SIM_ARGUMENTS, sim_launch, __file__)
