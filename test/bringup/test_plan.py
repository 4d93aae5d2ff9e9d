"""What the launch files would start."""

import pytest

from newton_seeker import SeekerError
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, SIM_ARGUMENTS, robot_launch, sim_launch


def defaults(arguments):
    return {name: default for name, (default, _) in arguments.items()}


def robot(**arguments):
    return robot_launch({**defaults(ROBOT_ARGUMENTS), **arguments})


def test_a_simulation_has_its_own_namespace_and_takes_its_arguments():
    plan = sim_launch({**defaults(SIM_ARGUMENTS), "law": "gradient", "set": "alpha=3 field.x=2"})
    assert plan.namespace == "sim"
    assert (
        plan.nodes["seeker"].items()
        >= {"law": "gradient", "alpha": 3, "use_sim_time": True}.items()
    )
    assert '"field.x": 2.0' in plan.nodes["field"]["settings"]
    with pytest.raises(SeekerError, match="real robot"):
        sim_launch({**defaults(SIM_ARGUMENTS), "namespace": "/"})


@pytest.mark.parametrize(
    ("name", "watchdog", "topic"),
    [
        ("burger", True, "cmd_vel"),
        ("waffle_pi", True, "cmd_vel"),
        ("turtlebot4", False, "cmd_vel"),
        ("kobuki", False, "commands/velocity"),
    ],
)
def test_only_a_base_with_no_time_out_gets_the_watchdog(name, watchdog, topic):
    plan = robot(robot=name, sensor="light")
    assert ("watchdog" in plan.nodes, plan.remappings["cmd_vel"]) == (watchdog, topic)


def test_arguments_win_over_the_file_in_a_namespace(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("seeker:\n  ros__parameters: {robot: kobuki, time_limit: 5, leash: 1}\n")
    seeker = robot(params_file=str(path), namespace="tb1", time_limit="9").nodes["seeker"]
    assert seeker == {"robot": "kobuki", "time_limit": 9, "leash": 1}


@pytest.mark.parametrize(
    ("driver", "node", "sensor"), [("iio", "light_sensor", "light"), ("wifi", "wifi_sensor", "rf")]
)
def test_a_driver_starts_its_node_at_the_seekers_rate(driver, node, sensor):
    nodes = robot(robot="burger", driver=driver, device="x", set="sensor_rate=4").nodes
    assert (nodes[node], nodes["seeker"]["sensor"]) == ({"rate": 4, "device": "x"}, sensor)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "no speed limit"),
        ({"robot": "burger", "driver": "wifi", "sensor": "light"}, "needs sensor = rf"),
        ({"robot": "burger", "rviz": "maybe"}, "true or false"),
    ],
)
def test_a_bad_launch_is_refused_before_anything_starts(arguments, words):
    with pytest.raises(SeekerError, match=words):
        robot(**arguments)
