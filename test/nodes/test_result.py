"""However a search ends, its result is published, and with `result_dir` it is written."""

import json
import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from diagnostic_msgs.msg import DiagnosticArray
from harness import MockBase
from mock_robot import MockRobot, lamp_at, link, publish_tf
from std_srvs.srv import Trigger

from newton_seeker.ros.process import LATCHED


def listen(graph):
    messages = graph.listen(DiagnosticArray, "seeker/result", LATCHED)

    def next_result():
        graph.wait(lambda: messages)
        message = messages.pop(0)
        values = {pair.key: pair.value for pair in message.status[0].values}
        assert message.header.frame_id == values["frame"]
        return values

    return next_result


def test_a_search_that_finds_its_source_leaves_a_folder_that_replays(graph, cli):
    robot, folder = MockRobot(graph, lamp_at(0.9, 0.5)), graph.folder / "results"
    seeker = graph.seeker(use_sim_time=True, law="search", result_dir=folder)
    graph.wait_for_status("found")
    robot.timer.cancel()
    result = listen(graph)()  # a listener that comes late
    assert (result["outcome"], result["frame"]) == ("found", "odom")
    source = float(result["source.x"]), float(result["source.y"])
    assert math.dist(source, (0.9, 0.5)) < 0.3
    assert float(result["source.radius"]) > 0
    way = sum(map(math.dist, *([pose[:2] for pose in robot.path[n:]] for n in (0, 1))))
    assert 0.5 * way < float(result["distance"]) <= 1.1 * way
    assert 0 < float(result["time"]) < robot.t - 100

    seeker.terminate()
    assert graph.wait_for_exit(seeker) == 0
    (written,) = folder.iterdir()
    assert {path.name for path in written.iterdir()} >= {"result.png", "survey.csv", "map.yaml"}
    assert json.loads((written / "result.json").read_text())["source"]["x"] == source[0]
    assert cli("simulate", written / "scenario.yaml", "--duration", 1)[0] == 0


def test_each_other_ending_gives_one_result(graph):
    robot, next_result = MockRobot(graph, lamp_at(1.5, 1)), listen(graph)
    seeker = graph.seeker(use_sim_time=True)

    def drive():
        graph.wait(lambda: any(robot.command))
        robot.wait_for(1)

    for action, words in (("reset", "it was reset"), ("disable", "disabled")):
        drive()
        graph.call(Trigger, action)
        assert words in next_result()["reason"]
    graph.call(Trigger, "enable")
    drive()
    robot.t -= 50
    assert next_result()["reason"] == "the clock went back"
    drive()
    assert graph.set(time_limit=0.5).successful
    result = next_result()
    assert (result["outcome"], "time_limit" in result["reason"]) == ("stopped", True)
    graph.wait_for_status("time_limit")
    assert graph.set(time_limit=0).successful
    graph.wait_for_status("seeking")
    drive()
    seeker.terminate()
    assert "shut down" in next_result()["reason"]


def test_with_no_odometry_it_is_from_the_start_and_a_bad_folder_is_a_warning(graph):
    (graph.folder / "file").touch()
    base, next_result = MockBase(graph), listen(graph)
    graph.lamp()
    seeker = graph.seeker(result_dir=graph.folder / "file" / "results")
    graph.wait(base.moving)
    graph.call(Trigger, "reset")
    assert next_result()["frame"] == "start"
    graph.wait(lambda: "WARN" in graph.log(seeker) and "file/results" in graph.log(seeker))
    graph.wait_for_more(base.messages, 2)
    assert base.moving()
    seeker.kill()


def test_it_is_in_the_map_if_tf_has_that(graph):
    publish_tf(graph, link("map", "odom", 5, 7, math.pi / 2), topic="/tf")
    robot, next_result = MockRobot(graph, lamp_at(1.5, 1)), listen(graph)
    graph.seeker(use_sim_time=True, time_limit=5)
    result, (x, y, _) = next_result(), robot.pose
    assert result["frame"] == "map"
    places = [float(result[key]) for key in ("start.x", "start.y", "end.x", "end.y")]
    assert places == pytest.approx([5, 7, 5 - y, 7 + x], abs=0.03)
