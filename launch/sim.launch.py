"""Run a scenario in simulation: `ros2 launch newton_seeker sim.launch.py [scenario:=paper]`.

--show-args describes each argument. A copy of this file works in any package.
"""

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node

from newton_seeker.bringup.including import scoped
from newton_seeker.bringup.launching import Bringup
from newton_seeker.bringup.plan import SIM_ARGUMENTS, sim_launch


def generate_launch_description() -> LaunchDescription:
    """The arguments. An empty one leaves the choice to the scenario."""
    arguments = [
        argument("scenario", "paper"),  # a shipped one, or a YAML file
        argument("law", ""),
        argument("duration", ""),
        argument("seed", ""),
        argument("set", ""),  # any other setting: "field.x=2 leash=0.5"
        argument("real_time_factor", "1.0"),  # 0 is as fast as possible
        argument("namespace", "sim"),
        argument("rviz", "false"),
        argument("target", ""),  # first or strongest
        argument("keep_out", ""),  # x1,y1,x2,y2 of each rectangle
        argument("result_dir", ""),
    ]
    return LaunchDescription(scoped(*arguments, OpaqueFunction(function=nodes)))


def argument(name: str, default: str) -> DeclareLaunchArgument:
    """An argument, with its description if it is one of the package's."""
    _, description = SIM_ARGUMENTS.get(name, ("", None))
    return DeclareLaunchArgument(name, default_value=default, description=description)


def nodes(context: LaunchContext) -> list[object]:
    """The nodes. `options` gives each its namespace, parameters and remappings."""
    bringup = Bringup(context, SIM_ARGUMENTS, sim_launch, __file__)
    options = bringup.options

    seeker = Node(package="newton_seeker", executable="seeker", **options("seeker"))
    sensor = Node(package="newton_seeker", executable="field", **options("field"))
    base = Node(package="newton_seeker", executable="unicycle", **options("unicycle"))
    visualizer = Node(package="newton_seeker", executable="visualizer", **options("visualizer"))
    rviz = Node(package="newton_seeker", executable="rviz", **options("rviz"))

    # The base ends when the scenario does, and takes the others with it.
    return bringup.together(
        [seeker, sensor, base], [visualizer], rviz if bringup.plan.rviz else None
    )
