"""Drive a base: `ros2 launch newton_seeker robot.launch.py robot:=burger sensor:=light`.

--show-args describes each argument. A copy of this file works in any package.
"""

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, ExecuteProcess, OpaqueFunction
from launch_ros.actions import Node

from newton_seeker.bringup.including import scoped
from newton_seeker.bringup.launching import Bringup
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, robot_launch


def generate_launch_description() -> LaunchDescription:
    """The arguments. An empty one leaves the choice to `params_file` and the presets."""
    arguments = [
        argument("robot", ""),  # burger, waffle_pi, turtlebot4 or kobuki
        argument("sensor", ""),  # light, rf or raw
        argument("law", ""),
        argument("on_found", ""),  # track, halt or return
        argument("time_limit", ""),
        argument("start_enabled", ""),
        argument("require_scan", ""),
        argument("reading_field", ""),
        argument("cmd_vel_type", ""),  # auto, twist or twist_stamped
        argument("use_sim_time", ""),
        argument("params_file", ""),
        argument("set", ""),  # any other parameter: "max_speed=0.1 leash=0.5"
        argument("driver", "none"),  # or iio, wifi, ble or sim
        argument("device", ""),
        argument("field_topic", "field"),
        argument("cmd_vel_topic", ""),  # cmd_vel, or commands/velocity on a Kobuki
        argument("scan_topic", "scan"),
        argument("odom_topic", "odom"),
        argument("namespace", ""),
        argument("rviz", "false"),
        argument("goal_topic", ""),  # seeker/goal
        argument("record", "false"),
        argument("target", ""),  # first or strongest
        argument("keep_out", ""),  # x1,y1,x2,y2 of each rectangle
        argument("result_dir", ""),
        argument("source", ""),  # for driver:=sim, as are the next two
        argument("map", ""),
        argument("truth_topic", ""),
    ]
    return LaunchDescription(scoped(*arguments, OpaqueFunction(function=nodes)))


def argument(name: str, default: str) -> DeclareLaunchArgument:
    """An argument, with its description if it is one of the package's."""
    _, description = ROBOT_ARGUMENTS.get(name, ("", None))
    return DeclareLaunchArgument(name, default_value=default, description=description)


def nodes(context: LaunchContext) -> list[object]:
    """The nodes. `options` gives each its namespace, parameters and remappings."""
    bringup = Bringup(context, ROBOT_ARGUMENTS, robot_launch, __file__)
    plan, options = bringup.plan, bringup.options

    # If one of these ends, so does everything that this file has started.
    needed = [Node(package="newton_seeker", executable="seeker", **options("seeker"))]
    if "watchdog" in plan.nodes:  # the base has no time-out of its own
        needed.append(Node(package="newton_seeker", executable="watchdog", **options("watchdog")))
    for driver in ("light_sensor", "wifi_sensor", "ble_sensor", "sim_sensor"):
        if driver in plan.nodes:
            needed.append(Node(package="newton_seeker", executable=driver, **options(driver)))

    # The robot drives on without these.
    helpers = [Node(package="newton_seeker", executable="visualizer", **options("visualizer"))]
    if plan.recorded:
        helpers.append(ExecuteProcess(cmd=bringup.record_command(), output="screen"))
    if plan.rviz:
        helpers.append(Node(package="newton_seeker", executable="rviz", **options("rviz")))
    return bringup.together(needed, helpers)
