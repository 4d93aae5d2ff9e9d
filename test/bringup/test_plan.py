"""What the launch files would start."""

import math
import re
from pathlib import Path

import pytest

from newton_seeker import SeekerError
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, SIM_ARGUMENTS, robot_launch, sim_launch
from newton_seeker.bringup.recorder import check_recorder, record_command
from newton_seeker.bringup.sim_driver import SimOptions
from newton_seeker.settings.parameter_file import full_name
from newton_seeker.world.loop import World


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
        ({"robot": "burger", "driver": "wifi", "set": "adapter=hci1"}, "needs driver = ble"),
        ({"robot": "burger", "driver": "ble", "set": "adaptor=hci1"}, "did you mean adapter"),
        ({"robot": "burger", "driver": "wifi", "set": "rate=0"}, "rate = '0' is not allowed"),
        ({"robot": "burger", "driver": "wifi", "set": "access_point=home"}, "not an address"),
        ({"robot": "burger", "source": "1,2"}, "source needs driver = sim"),
        ({"robot": "burger", "driver": "sim", "source": "1,2,3"}, "not X,Y"),
        ({"robot": "burger", "driver": "sim", "source": "nan,2"}, "not X,Y"),
        ({"robot": "burger", "driver": "sim", "map": "absent.yaml"}, "absent.yaml"),
        ({"robot": "burger", "keep_out": "1,2,3"}, "4 numbers each"),
    ],
)
def test_a_bad_launch_is_refused_before_anything_starts(arguments, words):
    with pytest.raises(SeekerError, match=words):
        robot(**arguments)


@pytest.mark.parametrize(("name", "known"), [("sim", SIM_ARGUMENTS), ("robot", ROBOT_ARGUMENTS)])
def test_a_launch_file_shows_the_arguments_that_the_plan_takes(name, known):
    text = (Path(__file__).parents[2] / "launch" / f"{name}.launch.py").read_text()
    assert re.findall(r'argument\("(\w+)", "(.*?)"\)', text) == list(defaults(known).items())


@pytest.mark.parametrize("namespace", ["sim", "tb1", "/tb1/sim", "sim/tb1", "simon", "a_sim"])
def test_what_a_robot_acts_on_stays_in_a_namespace_called_sim(namespace):
    plan = sim_launch({**defaults(SIM_ARGUMENTS), "namespace": namespace})
    for topic in ("cmd_vel", "seeker/goal", "field", "odom", "scan", "tf", "/tf", "/clock"):
        resolved = full_name(namespace, plan.remappings.get(topic, topic))
        assert resolved.endswith(f"/sim/{topic.lstrip('/')}")
    assert not {"copy/cmd_vel", "copy/seeker/goal"} & set(plan.remappings)


def test_each_node_gets_its_section_and_the_particular_one_wins(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text(
        "/tb1/seeker: {ros__parameters: {max_speed: 0.1}}\n"
        "/tb2/seeker: {ros__parameters: {max_speed: 0.15}}\n"
        "/**/seeker: {ros__parameters: {leash: 1}}\n"
        "/**: {ros__parameters: {sensor: light, max_speed: 0.2, leash: 2, map_frame: map}}\n"
        "watchdog: {ros__parameters: {timeout: 0.3}}\n"
    )
    plan = robot(robot="burger", params_file=str(path), namespace="/tb1")
    expected = {"robot": "burger", "sensor": "light", "max_speed": 0.1, "leash": 1}
    assert (plan.nodes["seeker"], plan.nodes["watchdog"]["timeout"]) == (expected, "0.3")
    assert "line 4: unknown name map_frame" in plan.warnings[0]
    path.write_text("/**: {ros__parameters: {max_sped: 0.1}}\n")
    with pytest.raises(SeekerError, match="did you mean max_speed"):
        robot(robot="burger", params_file=str(path))


def test_a_file_for_others_is_skipped_only_if_it_may_be_a_parents(tmp_path):
    path = tmp_path / "nav2.yaml"
    path.write_text("local_costmap:\n  local_costmap:\n    ros__parameters: {robot_radius: 9}\n")
    arguments = {**defaults(ROBOT_ARGUMENTS), "params_file": str(path), "time_limit": "9"}
    plan = robot_launch(arguments, {"robot": "kobuki", "time_limit": 5})
    assert plan.nodes["seeker"] == {"robot": "kobuki", "time_limit": 9}
    assert "skipped" in plan.warnings[0]
    with pytest.raises(SeekerError, match="no section"):
        robot_launch(arguments)


def test_a_driver_takes_its_settings_from_set_and_from_a_file_with_only_its_section(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("ble_sensor: {ros__parameters: {adapter: hci2, device: Tag}}\n")
    plan = robot(robot="burger", driver="ble", params_file=str(path))
    assert (plan.nodes["ble_sensor"], plan.warnings) == ({"adapter": "hci2", "device": "Tag"}, ())
    plan = robot(robot="burger", driver="ble", params_file=str(path), set="adapter=hci1 leash=1")
    assert plan.nodes["seeker"] == {"robot": "burger", "sensor": "rf", "leash": 1}
    assert plan.given == {"ble_sensor": {"adapter": "hci1", "device": "Tag"}}
    assert plan.nodes["ble_sensor"] == plan.given["ble_sensor"]


@pytest.mark.parametrize("zone", ["1,-1,2,1", "[1, -1, 2, 1]", "[[1, -1, 2, 1]]"])
def test_both_files_take_the_target_the_zones_and_the_results_folder(zone):
    given = {"law": "search", "target": "strongest", "keep_out": zone, "result_dir": "my runs"}
    simulated = sim_launch({**defaults(SIM_ARGUMENTS), **given, "scenario": "burger_light"})
    for plan in (robot(robot="burger", **given), simulated):
        assert plan.nodes["seeker"].items() >= {**given, "keep_out": (1, -1, 2, 1)}.items()


def imagined(**arguments):
    return SimOptions(**robot(robot="burger", driver="sim", **arguments).nodes["sim_sensor"])


def test_the_imagined_source_is_near_the_start_unless_it_is_placed():
    lamp = imagined().scenario((10.0, 0.0, math.pi / 2)).field
    assert (lamp.kind, lamp.x, lamp.y) == ("lamp", pytest.approx(9), pytest.approx(2.5))
    for place in ("-1,2", "[-1, 2]", "-1 2"):
        radio = imagined(sensor="rf", source=place, set="field.peak=-30").scenario().field
        assert (radio.kind, radio.x, radio.y, radio.peak) == ("radio", -1, 2, -30)


def test_a_map_shades_the_imagined_source_and_keeps_it_out_of_walls(tmp_path):
    rows = [[0 if 32 <= column < 38 else 254 for column in range(60)]] * 40  # a wall at x = 2.5
    (tmp_path / "map.pgm").write_bytes(b"P5 60 40 255\n" + bytes(v for row in rows for v in row))
    path = tmp_path / "map.yaml"
    path.write_text(
        "{image: map.pgm, resolution: 0.1, origin: [-1, -1, 0], negate: 0,"
        " occupied_thresh: 0.65, free_thresh: 0.196}"
    )
    world = World(imagined(map=str(path)).scenario())
    assert world.room.clearance(*world.field.peaks(0)[0]) > 0.4
    field = World(imagined(map=str(path), source="1.8,1").scenario()).field
    assert field.value(3.2, 1, 0) < 0.2 * field.value(0.4, 1, 0)
    with pytest.raises(SeekerError, match=r"the start .* off the known floor"):
        imagined(map=str(path), set="start.x=-5")
    assert imagined(map=str(path), set="start.x=-5", truth_topic="amcl_pose").truth_topic


def test_a_parents_map_is_no_concern_of_a_real_driver():
    arguments = {**defaults(ROBOT_ARGUMENTS), "robot": "burger", "driver": "wifi", "map": "x.yaml"}
    assert "map" not in robot_launch(arguments, {}).nodes["wifi_sensor"]


def test_a_beacon_has_no_rate_and_goals_only_no_watchdog():
    settings = {"law": "search", "set": "goals_only=true", "goal_topic": "goal_pose"}
    plan = robot(robot="burger", driver="ble", device="1234", **settings)
    assert list(plan.nodes) == ["seeker", "visualizer", "ble_sensor"]
    assert plan.nodes["ble_sensor"] == {"device": "1234"}
    assert plan.remappings["seeker/goal"] == "goal_pose"


@pytest.mark.parametrize(("distro", "flag"), [("humble", []), ("jazzy", ["--topics"])])
def test_the_recorded_topics_have_their_final_names(monkeypatch, distro, flag):
    monkeypatch.setenv("ROS_DISTRO", distro)
    assert not robot(robot="kobuki").recorded
    plan = robot(robot="kobuki", record="true", namespace="tb1", field_topic="/lux")
    command = record_command(plan, [("/tb1/odom", "wheels/odom")])
    assert command[4].startswith("tb1_seeker_")
    ours = ["wheels/odom", "commands/velocity", "scan", "seeker/state", "seeker/status"]
    assert command[5:] == [*flag, "/lux", *(f"/tb1/{name}" for name in ours)]


def test_recording_without_rosbag2_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SeekerError, match=r"apt install ros-.*-rosbag2"):
        check_recorder()
