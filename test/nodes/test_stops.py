"""The robot is never left driving."""

import math
import signal

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Twist, TwistStamped, Vector3
from harness import PATIENCE, MockBase
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance
from std_srvs.srv import Trigger

from newton_seeker.ros.messages import stamp_at

FAULTY = """
import sys
from newton_seeker.ros.process import run_node
from newton_seeker.nodes.seeker import SeekerNode

class Faulty(SeekerNode):
    def tick(self):
        super().tick()
        if self._driven > 5:
            raise ZeroDivisionError("a bug")

sys.exit(run_node(Faulty))
"""
HANG = """
sys.modules[run_node.__module__]._TEARDOWN = 1
class Faulty(SeekerNode):
    def destroy_node(self):
        while True:
            pass
"""


def driving(graph, kind=Twist, **parameters):
    base, lamp, seeker = MockBase(graph, kind), graph.lamp(), graph.seeker(**parameters)
    graph.wait(base.moving)
    return base, lamp, seeker


@pytest.mark.parametrize("names", ["SIGTERM", "SIGHUP", "SIGTSTP", "SIGINT SIGINT"])
def test_the_last_command_is_zero_after_a_signal(graph, names):
    base, _, seeker = driving(graph)
    for name in names.split():
        seeker.send_signal(getattr(signal, name))
        graph.wait(base.stopped)  # so that a second signal comes during the shutdown
    assert graph.wait_for_exit(seeker) == 0
    assert base.stopped()
    assert "Traceback" not in graph.log(seeker)


def test_the_last_command_is_zero_after_an_exception_in_a_callback(graph):
    base = MockBase(graph)
    graph.lamp()
    seeker = graph.seeker(code=FAULTY)
    graph.wait(base.moving)
    assert graph.wait_for_exit(seeker) == 1
    graph.wait(base.stopped)
    assert "a bug" in graph.log(seeker)


def test_a_teardown_that_hangs_cannot_keep_the_process_alive(graph):
    hang = FAULTY.replace("class Faulty(SeekerNode):", HANG)
    base = MockBase(graph)
    graph.lamp()
    assert graph.wait_for_exit(graph.seeker(code=hang)) == -signal.SIGALRM
    assert base.stopped()


def test_a_simulated_clock_may_start_at_zero_pause_go_back_and_leap(graph):
    offset = [0]
    clock = graph.publish(
        lambda n: Clock(clock=stamp_at((n + offset[0]) * 25_000_000)), "clock", period=0.025
    )
    base = driving(graph, TwistStamped, use_sim_time=True)[0]
    assert base.messages[-1].header.stamp.sec < 100
    clock.cancel()
    graph.wait(base.stopped)
    graph.wait_for_diagnosis("/clock is not advancing")
    clock.reset()
    for seconds in (1000, 970):
        offset[0] = 40 * seconds
        graph.wait(
            lambda s=seconds: s <= base.messages[-1].header.stamp.sec < s + 29 and base.moving()
        )
    assert all(abs(linear) + 0.08 * angular <= 0.209 for linear, angular in base.commands)


def test_scans_that_come_before_the_first_clock_do_not_make_later_ones_stale(graph):
    seconds, stamps = [5.0], []

    def stamp():
        stamps.append(seconds[0])
        return seconds[0]

    def tick(n):
        seconds[0] = 5.0 + 0.025 * n
        return Clock(clock=stamp_at(round(1e9 * seconds[0])))

    base, lidar = MockBase(graph), graph.lidar(lambda: 3.0, stamp)
    graph.lamp()
    graph.seeker(use_sim_time=True, require_scan=True)
    graph.wait(lidar.publisher.get_subscription_count)
    graph.wait_for_more(stamps, 6)
    graph.publish(tick, "clock", period=0.025)
    graph.wait(lambda: seconds[0] > 6.5 and base.moving())


@pytest.mark.parametrize("kind", [Twist, TwistStamped])
def test_the_watchdog_stops_the_base_after_sigkill(graph, kind):
    watchdog = graph.start("watchdog")
    base, _, seeker = driving(graph, kind, reading_timeout=PATIENCE)  # so it never stops by itself
    graph.wait(lambda: "watching" in graph.log(watchdog))
    graph.wait_for_more(base.messages, 10)
    seeker.kill()
    graph.wait(lambda: "stopped the base" in graph.log(watchdog) and base.stopped())


def test_the_watchdog_does_not_fight_a_teleop(graph):
    base, speed = MockBase(graph), [0.1]
    watchdog = graph.start("watchdog", timeout=1)
    teleop = graph.publish(
        lambda n: Twist(linear=Vector3(x=speed[0], z=1.0)), "cmd_vel", period=0.05
    )
    graph.wait(lambda: "watching" in graph.log(watchdog))
    graph.wait_for_more(base.messages, 30)
    speed[0] = 0.0
    graph.wait_for_more(base.messages, 10)
    teleop.cancel()
    graph.lamp(topic="beat")
    graph.wait_for_more(graph.listen(Illuminance, "beat"), 15)
    assert {message.linear.z for message in base.messages} == {1.0}


def test_it_moves_only_while_valid_readings_come(graph):
    base, level = MockBase(graph), [-1.0]
    graph.publish(lambda n: Illuminance(illuminance=level[0] * (1 + 0.01 * math.sin(n))))
    graph.seeker()
    graph.wait_for_status("must be finite and not negative")
    graph.wait_for_more(base.messages, 10)
    assert set(base.commands) == {(0, 0)}
    for level[0], outcome in ((100.0, base.moving), (math.nan, base.stopped), (900.0, base.moving)):
        graph.wait(outcome)


def test_services_enable_disable_and_reset_and_the_time_limit_holds(graph):
    base = MockBase(graph)
    graph.lamp()
    graph.seeker(start_enabled=False, time_limit=1)
    graph.wait(base.stopped)
    graph.wait_for_status("stopped: disabled")
    assert set(base.commands) == {(0, 0)}
    assert graph.call(Trigger, "enable").success
    graph.wait(base.moving)
    graph.wait_for_status("time_limit")
    graph.wait(base.stopped)
    graph.call(Trigger, "reset")
    graph.wait(base.moving)
    assert "disabled" in graph.call(Trigger, "disable").message
    graph.wait(base.stopped)


def test_a_scan_is_required_blocks_and_goes_stale(graph):
    base, distance = MockBase(graph), [0.14]
    graph.lamp()
    graph.seeker(require_scan=True)
    graph.wait_for_status("no scan yet")
    assert not base.moving()
    lidar = graph.lidar(lambda: distance[0])
    graph.wait_for_diagnosis("the way is blocked")
    graph.wait_for_more(base.messages, 20)
    assert {linear for linear, _ in base.commands} == {0}
    assert any(angular for _, angular in base.commands)
    distance[0] = 3.0
    graph.wait(lambda: base.commands[-1][0])
    lidar.cancel()
    graph.wait_for_status("scan is stale")
    graph.wait(base.stopped)


def test_with_no_scan_it_warns_once_and_drives(graph):
    base, _, seeker = driving(graph)
    graph.wait(lambda: "no obstacle guard" in graph.log(seeker))
    graph.wait_for_more(base.messages, 20)
    assert graph.log(seeker).count("no obstacle guard") == 1
    graph.wait(base.moving)


def test_a_slow_clock_is_not_a_paused_one(graph):
    """At a tenth of real time, a tick comes every 0.5 s. This clock steps only that often, too."""
    clock = graph.publish(lambda n: Clock(clock=stamp_at(n * 60_000_000)), "clock", period=0.6)
    watchdog = graph.start("watchdog", use_sim_time=True)
    base = driving(graph, use_sim_time=True)[0]
    graph.wait(lambda: "watching" in graph.log(watchdog) and base.moving())
    start = len(base.messages)
    graph.wait_for_more(base.messages, 4)
    assert (0, 0) not in base.commands[start:]
    clock.cancel()
    graph.wait_for_diagnosis("/clock is not advancing")
    graph.wait(base.stopped)
